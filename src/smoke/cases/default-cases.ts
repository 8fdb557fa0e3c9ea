// What is tried when a pack states no case. docs/smoke.md gives the rules.
import type { Metadata } from '../../pack/pyz/metadata.js';
import { hasTarget } from '../../project/source.js';
import { hostSystem } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import { skippedCase } from '../results.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { describeAnswer, isServerError, speaksHttp } from '../watch/expectations.js';
import type { Outcome } from '../watch/run-pack.js';
import { type Attempt, describeAttempt } from '../watch/waiting.js';
import { crashOf, describeEnding, failedImportOf, gistOf, needsOpenGl, stoppedAtPrompt } from './causes.js';
import { asUntested, checkEnding, hasFailed, hasPassed, toCheck, type Trial } from './judge.js';

export const STAYS_UP_SECONDS = 15;
const READY_SECONDS = 5;
const FLAGS = ['--help', '--version'];
// A program that is merely named so loses its full pass, and stays green.
const TITLE_OF_ERROR = /\b(error|exception|traceback|fatal|crash|fehler|erreur|errore?|erro)\b|ошибка|错误|エラー/i;
const WITH_WINDOW: Attempt = { enough: { runningSeconds: STAYS_UP_SECONDS, readySeconds: READY_SECONDS } };

export type Runner = Pick<Sandbox, 'runCase'>;

/** False for a pack whose first argument picks one of its commands. */
export function hasDefaultCommand({ systems }: Metadata): boolean {
  return hasTarget(systems[hostSystem()].exec);
}

function isDesktopProgram({ desktop, package: info }: Metadata): boolean {
  if (desktop) return true;
  return info?.gui.includes(info.command) ?? false;
}

export function errorTitleOf({ titles = [] }: Outcome): string | undefined {
  return titles.find((title) => TITLE_OF_ERROR.test(title));
}

/** Undefined if the run neither passed nor crashed, as when a program prints its usage and exits with 2. */
function problemsOf(attempt: Attempt, outcome: Outcome): string[] | undefined {
  if (stoppedAtPrompt(outcome)) return [];
  const crash = crashOf(outcome);
  if (crash) return [`the program crashed: ${crash}`];
  if (outcome.ending === 0) return [];
  if (outcome.ending !== 'running') return undefined;
  const serverError = outcome.answers?.find(isServerError);
  if (serverError) return [describeAnswer(attempt, serverError)];
  const isRightToStayUp = outcome.ready !== undefined || attempt['keeps-running'] !== undefined;
  return isRightToStayUp ? [] : undefined;
}

function noteOfPorts(attempt: Attempt, { answers = [] }: Outcome): string {
  const answer = answers.find(speaksHttp) ?? answers[0];
  return `it stayed up, and ${answer ? describeAnswer(attempt, answer) : 'listens where loopback does not reach it'}.`;
}

function noteOf(attempt: Attempt, outcome: Outcome): string | undefined {
  const errorTitle = errorTitleOf(outcome);
  if (errorTitle) return `it stayed up, but with a window named ${quote(errorTitle)}.`;
  if (stoppedAtPrompt(outcome)) return 'it waits for a person, at a prompt.';
  if (outcome.ready === 'keyboard') return 'it waits for a person, on a terminal.';
  if (outcome.ready === 'window') return 'it stayed up, with a window.';
  if (outcome.ready === 'port') return noteOfPorts(attempt, outcome);
  if (outcome.ending !== 'running') return undefined;
  if (outcome.whyBlind) return `it stayed up, but no window was seen (${outcome.whyBlind}).`;
  return 'it stayed up, but no window was seen.';
}

function trialOf(attempt: Attempt, outcome: Outcome, problems: string[]): Trial {
  const judge = (again: Outcome): string[] => problemsOf(attempt, again) ?? checkEnding(again, 0);
  const note = problems.length === 0 ? noteOf(attempt, outcome) : undefined;
  const check = { ...toCheck(describeAttempt(attempt), 'case', outcome, problems), note };
  return { testCase: attempt, judge, outcome, check };
}

/** Undefined if the run decides nothing. */
function decide(attempt: Attempt, outcome: Outcome): Trial | undefined {
  const problems = problemsOf(attempt, outcome);
  // Many a game says that it has no OpenGL, and then exits with 0.
  const hasGoneOn = problems?.length === 0 && outcome.ready !== undefined && !errorTitleOf(outcome);
  if (needsOpenGl(outcome) && !hasGoneOn) return asUntested(trialOf(attempt, outcome, []), 'OpenGL');
  if (problems === undefined) return undefined;
  return trialOf(attempt, outcome, problems);
}

/** Whether a default trial that passed has shown no more than that the program starts. */
export function hasOnlyStarted({ testCase, outcome }: Trial): boolean {
  if (testCase.args !== undefined || testCase.terminal === true) return true;
  if (stoppedAtPrompt(outcome) || errorTitleOf(outcome)) return true;
  // A desktop program passes by staying up, whatever its port is for.
  const isOnlyServer = outcome.ready === 'port' && testCase['keeps-running'] === undefined;
  return isOnlyServer && !outcome.answers?.some(speaksHttp);
}

/** With no default command, no one start stands for the program. A command that only refuses `--help` is passed over. */
async function tryEachCommand(sandbox: Runner, commands: string[]): Promise<Trial[]> {
  const decided: Trial[] = [];
  const undecided: Trial[] = [];
  for (const command of commands) {
    const attempt = { ...WITH_WINDOW, args: [command, '--help'] };
    const outcome = await sandbox.runCase(attempt);
    const verdict = decide(attempt, outcome);
    if (verdict) decided.push(verdict);
    else undecided.push(trialOf(attempt, outcome, checkEnding(outcome, 0)));
  }
  if (decided.length === 0) return undecided;
  const skipped = undecided.map((trial) => ({ ...trial, check: skippedCase(trial.check.name) }));
  return [...decided, ...skipped];
}

async function tryOnTerminal(sandbox: Runner, plain: Outcome): Promise<Trial | undefined> {
  const startSeconds = plain.ending === 'running' ? 0 : Math.ceil(plain.milliseconds / 1000);
  const enough = { runningSeconds: 0, readySeconds: READY_SECONDS };
  const attempt: Attempt = { terminal: true, timeout: startSeconds + STAYS_UP_SECONDS, enough };
  const outcome = await sandbox.runCase(attempt);
  // All that the program says arrives as stdout. Words on stderr alone are our script's, which could open no terminal.
  const hasNoTerminal = outcome.stdout.text === '' && outcome.stderr.text !== '' && outcome.ending !== 'running';
  return hasNoTerminal ? undefined : decide(attempt, outcome);
}

/** A crash stands, unless it comes without a terminal and only then. */
async function retryAfterCrash(sandbox: Runner, crashed: Trial): Promise<Trial> {
  const { outcome } = crashed;
  if (outcome.hadWindow || outcome.ready === 'port' || failedImportOf(outcome)) return crashed;
  const onTerminal = await tryOnTerminal(sandbox, outcome);
  if (!onTerminal) return crashed;
  const failsAlike = hasFailed(onTerminal) && gistOf(onTerminal.outcome) === gistOf(outcome);
  if (failsAlike) return crashed;
  // It may have been the first start, and not the lack of a terminal, that the program could not bear.
  const control = await sandbox.runCase(crashed.testCase);
  return crashOf(control) ? onTerminal : crashed;
}

function describeFlagEnding(flag: string, { ending }: Outcome): string {
  return ending === 'running' ? `${flag} timed out` : `${flag} gave ${describeEnding(ending)}`;
}

/** For a program of which no start has decided anything. */
function describeAllTried(first: Outcome, flagEndings: string[]): string {
  const tried: string[] = [];
  if (first.ending === 'running') {
    tried.push(first.whyBlind ? `no window could be seen (${first.whyBlind})` : 'it showed no window');
    tried.push('it opened no port');
  }
  tried.push('on a terminal it took no key', flagEndings.join(', and '));
  return `${tried.join('; ')}.`;
}

/** The one trial that decides. */
async function tryProgram(sandbox: Runner, metadata: Metadata): Promise<Trial> {
  const plain = isDesktopProgram(metadata) ? { ...WITH_WINDOW, 'keeps-running': STAYS_UP_SECONDS } : WITH_WINDOW;
  const first = await sandbox.runCase(plain);
  const verdict = decide(plain, first);
  if (verdict) return hasFailed(verdict) ? retryAfterCrash(sandbox, verdict) : verdict;

  // A program that has hung would probably ignore the flags too, and each would cost another minute.
  const hasHung = first.ending === 'running';
  const earlyOnTerminal = hasHung ? await tryOnTerminal(sandbox, first) : undefined;
  if (earlyOnTerminal && hasPassed(earlyOnTerminal)) return earlyOnTerminal;
  const flagEndings: string[] = [];
  for (const flag of FLAGS) {
    const attempt = { ...WITH_WINDOW, args: [flag] };
    const outcome = await sandbox.runCase(attempt);
    const withFlag = decide(attempt, outcome);
    if (withFlag) return withFlag;
    flagEndings.push(describeFlagEnding(flag, outcome));
  }
  const onTerminal = hasHung ? earlyOnTerminal : await tryOnTerminal(sandbox, first);
  if (onTerminal) return onTerminal;
  return trialOf(plain, first, [...checkEnding(first, 0), describeAllTried(first, flagEndings)]);
}

export async function tryByDefault(sandbox: Runner, metadata: Metadata): Promise<Trial[]> {
  if (hasDefaultCommand(metadata)) return [await tryProgram(sandbox, metadata)];
  return tryEachCommand(sandbox, metadata.package?.commands ?? []);
}
