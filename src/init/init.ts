// The conductor of `init`: a first configuration, a pack on trial, and a first workflow.
import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pack } from '../pack/pack.js';
import type { Description } from '../pack/pyz/metadata.js';
import { isIgnored, readGitView } from '../pack/select/git-view.js';
import { type Candidate, usualScript } from '../project/code/programs.js';
import { programNamedBy } from '../project/code/study.js';
import { type Lacking, lackingSettings } from '../project/lacking-settings.js';
import { loadSource } from '../project/load.js';
import type { IsIgnored } from '../project/offers.js';
import type { Exec } from '../project/settings/schema.js';
import { hasTarget, type LoadedSource } from '../project/source.js';
import { displayPath } from '../system/paths.js';
import { type Reporter, UserError, warnOfFirst } from '../system/problems.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { indent, shellWord } from '../system/text.js';
import { type FirstConfig, firstConfigFor } from './first-config.js';
import { firstWorkflow } from './first-workflow.js';
import { describeHabits } from './habits.js';
import { releaseAdvice, statedVersion } from './release-advice.js';
import { adviceOn, describeFirstConfig, describeTrial } from './report.js';
import { isOurs, readRepository, type Repository } from './repository.js';
import { dependenciesDeclaredIn, selfDescribingSource } from './self-description.js';
import { chooseWorkflow, findObstacle, findPackingWorkflow, type WorkflowChoices } from './workflow-choices.js';

const COMMENT_OR_BLANK = /^\s*(#|$)/;

/** Prints, unless the command is to be quiet. */
type Say = (text: string) => void;

/** Even by a link that leads nowhere. */
function isTaken(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

function refusal(file: string, advice = ''): UserError {
  return new UserError(`${displayPath(file)} exists already, and is left as it is.${advice}`);
}

function create(file: string, text: string, say: Say): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { flag: 'wx' });
  say(`Wrote ${displayPath(file)}`);
}

/** What a pack on trial has shown. */
interface Findings {
  /** What the project is, or that it does not pack. */
  summary: string;
  advice: string[];
  name?: string;
  /** Absent unless the settings name one of the project's files. */
  program?: Candidate;
  statedVersion?: string;
}

/** git's faults are reported by the pack on trial, which asks it again. */
async function ignoredIn(folder: string, reporter: Reporter): Promise<IsIgnored> {
  const git = await readGitView(folder, { ...reporter, warn: () => undefined });
  return (name) => isIgnored(name, git);
}

async function findLacking(source: LoadedSource, description: Description, reporter: Reporter): Promise<Lacking> {
  const statesPython = description['minimum-python'].length > 0;
  const ignored = await ignoredIn(source.basedir, reporter);
  const lacking = lackingSettings(source, description.systems.linux.exec, statesPython, ignored);
  warnOfFirst(lacking.doubts, reporter);
  return lacking;
}

/** A package runs its command. */
function startOf({ systems, package: info }: Description): Exec {
  const { exec } = systems.linux;
  return hasTarget(exec) ? exec : { function: Object.values(info?.scripts ?? {})[0] };
}

/** An application often has a setup.py or a [build-system] that was never meant to give a wheel. */
async function wayAroundTheBuild({ basedir, kind }: LoadedSource, reporter: Reporter): Promise<string[]> {
  if (kind !== 'package' || !usualScript(basedir)) return [];
  const { text } = firstConfigFor(basedir, await ignoredIn(basedir, reporter), dependenciesDeclaredIn(basedir));
  const file = displayPath(path.join(basedir, 'pyempaq.yaml'));
  const lines = text.split('\n').filter((line) => !COMMENT_OR_BLANK.test(line));
  return [
    `If this application is no package, save this as ${file}. It is then packed as it lies, by that file alone:\n${indent(lines.join('\n'))}`,
  ];
}

/**
 * Only a real pack can tell what a package runs. A project that does not pack yet is told why.
 * `hasFirstConfig` says that `init` wrote the settings, so they already hold all that it can suggest.
 */
async function tryPacking(
  folder: string,
  target: string,
  hasFirstConfig: boolean,
  repository: Repository,
  reporter: Reporter,
): Promise<Findings> {
  let loaded: LoadedSource | undefined;
  try {
    const source = loadSource(target, reporter);
    loaded = source;
    const result = await withTemporaryFolder((output) => pack(source, output, reporter, { isTrial: true }));
    const { description } = result;
    const lacking = hasFirstConfig ? { needed: [], offers: [] } : await findLacking(source, description, reporter);
    return {
      summary: describeTrial(source, result),
      advice: adviceOn(source, description, lacking, repository.name),
      name: description.name,
      program: source.basedir === folder ? programNamedBy(folder, startOf(description)) : undefined,
      statedVersion: statedVersion(source, description.version),
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    warnOfFirst(error.problems, reporter);
    const otherWays = loaded ? await wayAroundTheBuild(loaded, reporter) : [];
    return { summary: 'The project does not pack yet. Mend what the warning names.', advice: otherWays };
  }
}

async function writeFirstConfig(folder: string, say: Say, reporter: Reporter): Promise<FirstConfig> {
  const firstConfig = firstConfigFor(folder, await ignoredIn(folder, reporter));
  create(path.join(folder, 'pyempaq.yaml'), firstConfig.text, say);
  warnOfFirst(firstConfig.doubts, reporter);
  return firstConfig;
}

function warnOfUnreadWorkflows({ workflows }: Repository, reporter: Reporter): void {
  for (const { file, data } of workflows) {
    if (data !== undefined) continue;
    reporter.warn({ file, message: 'this cannot be read as YAML, so the new workflow is not fitted to it.' });
  }
}

function writeFirstWorkflow(repository: Repository, choices: WorkflowChoices, say: Say): void {
  const file = path.join(repository.root, choices.file);
  if (isTaken(file)) throw refusal(file);
  create(file, firstWorkflow(repository, choices), say);
}

export async function initialise(folder: string, withWorkflow: boolean, say: Say, reporter: Reporter): Promise<void> {
  const repository = await readRepository(folder);
  const config = ['pyempaq.yaml', 'pyempaq.yml'].map((name) => path.join(folder, name)).find(isTaken);
  const described = config === undefined ? selfDescribingSource(folder) : folder;
  const source = described ?? folder;
  const obstacle = findObstacle(repository, source);
  if (withWorkflow && obstacle) {
    const advice = isOurs(obstacle)
      ? ' To get a workflow that also makes releases in its place, delete it and run this again.'
      : ' Give it another name, and run this again.';
    throw refusal(path.join(repository.root, obstacle.file), advice);
  }
  if (config && !withWorkflow) throw refusal(config, ' To add the workflow, run "pyempaq init --workflow".');

  let firstConfig: FirstConfig | undefined;
  if (described) say('No configuration file is written, since the project describes itself.');
  else firstConfig = await writeFirstConfig(folder, say, reporter);
  const findings = await tryPacking(folder, source, firstConfig !== undefined, repository, reporter);
  const paragraphs = [findings.summary, ...describeHabits(folder, findings.program)];
  if (firstConfig) paragraphs.push(describeFirstConfig(firstConfig));
  paragraphs.push(...findings.advice);

  const argument = source === process.cwd() ? '' : ` ${shellWord(displayPath(source))}`;
  const steps = [`To test the pack here, run "pyempaq smoke${argument}".`];
  if (withWorkflow) {
    warnOfUnreadWorkflows(repository, reporter);
    const earlier = findPackingWorkflow(repository, source);
    if (earlier) steps.push(`${earlier.file} packs this project too. Delete it, unless you want both.`);
    const choices = chooseWorkflow(repository, source, findings.name);
    writeFirstWorkflow(repository, choices, say);
    if (firstConfig) steps.push('The workflow needs pyempaq.yaml, so commit that too.');
    steps.push(...releaseAdvice(repository, choices, findings.statedVersion));
  } else if (!findPackingWorkflow(repository, source)) {
    steps.push('To test and release it on GitHub, run this command again with --workflow.');
  }
  paragraphs.push(steps.join('\n'));
  for (const paragraph of paragraphs) say(`\n${paragraph}`);
}
