// The case that would say what a default trial has found, for the maintainer to paste.
import type { Metadata } from '../../pack/pyz/metadata.js';
import { tomlLine, yamlLines } from '../../project/setting-lines.js';
import type { SmokeCase } from '../../project/settings/smoke-schema.js';
import { crashOf, stoppedAtPrompt } from '../cases/causes.js';
import { errorTitleOf, STAYS_UP_SECONDS } from '../cases/default-cases.js';
import type { Trial } from '../cases/judge.js';
import type { Advice } from '../results.js';
import type { Capture } from '../watch/capture.js';
import { isServerError } from '../watch/expectations.js';
import { asToml, caseToPaste, configurationName } from './paste.js';

const UNCHECKED = 'The program starts, but nothing has checked that it does its job.';
const WAITS_SECONDS = 5;

/** Such as "usage:". Undefined if the output starts with anything but a plain word. */
function firstWord({ text }: Capture): string | undefined {
  return /^\s*([a-z][\w-]{1,40}:?)\s/i.exec(text)?.[1];
}

function startedCase({ testCase: { args, terminal }, outcome }: Trial): SmokeCase {
  const seconds = Math.ceil(outcome.milliseconds / 1000);
  if (stoppedAtPrompt(outcome)) {
    return { args, terminal: true, 'keeps-running': seconds + WAITS_SECONDS, stdout: firstWord(outcome.stdout) };
  }
  // What a whole screen starts with, such as the machine's name, may differ from run to run.
  if (outcome.ending === 'running') return { args, terminal, 'keeps-running': seconds };
  return { args, terminal, stdout: firstWord(outcome.stdout) };
}

export function adviceToServe(pack: Metadata): Advice {
  const settings = pack['serving-settings'];
  return {
    text: `This is a web app, but nothing starts its server. Set this in ${configurationName(pack)}, in place of any "script" or "module":`,
    lines: pack.syntax === 'yaml' ? yamlLines(settings).join('\n') : asToml(pack, settings.map(tomlLine)),
  };
}

export function adviceForStart(trial: Trial, pack: Metadata): Advice {
  const testCase = startedCase(trial);
  if (errorTitleOf(trial.outcome)) {
    const text = 'The program shows a window that may report an error. If that window is right, add this case:';
    return { text, lines: caseToPaste(pack, testCase) };
  }
  const next = testCase.terminal ? 'one that types its answers, with "stdin"' : 'one that does real work';
  return { text: `${UNCHECKED} Add this case, then ${next}:`, lines: caseToPaste(pack, testCase) };
}

/** For a default trial that failed for no cause that we know. */
export function adviceForFailure({ testCase: { args, terminal }, outcome }: Trial, pack: Metadata): Advice {
  const addTo = `to ${configurationName(pack)}`;
  const { ending } = outcome;
  const isSignal = ending !== 'running' && typeof ending !== 'number';
  if (outcome.answers?.some(isServerError)) {
    return {
      text: `Mend the error. If the front page needs more than a new user has, add a case for another page ${addTo}:`,
      lines: caseToPaste(pack, { args, serves: { path: '/PAGE' } }),
    };
  }
  if (isSignal || crashOf(outcome)) {
    return {
      text: `Mend the crash. If it only comes of a start that no user would make, add a case with a real start's arguments ${addTo}:`,
      lines: caseToPaste(pack, { args: args ? ['ARGUMENT'] : ['--help'] }),
    };
  }
  if (ending === 'running') {
    return {
      text: `If the program is meant to run on with no window and no port, add this ${addTo}:`,
      lines: caseToPaste(pack, { args, terminal, 'keeps-running': STAYS_UP_SECONDS }),
    };
  }
  return {
    text: `If that ending is right for this program, add this ${addTo}, then a case that does real work:`,
    lines: caseToPaste(pack, { args, terminal, 'exit-code': ending, stderr: firstWord(outcome.stderr) }),
  };
}
