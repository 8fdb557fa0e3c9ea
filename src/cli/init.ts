import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readRepository, type Repository, sourcesIn } from '../github/repository.js';
import { findObstacle, planStarter, sourceWithin } from '../github/starter-plan.js';
import { starterWorkflow } from '../github/starter-workflow.js';
import { pack } from '../pack.js';
import { describeSystemError, type Reporter, systemErrorCode, UserError, warnOfFirst } from '../problems.js';
import { loadSource } from '../source/load.js';
import { describesItself, selfDescribingScript, starterFor } from '../source/starter.js';
import { displayPath, statOf } from '../system/paths.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { shellWord } from '../text.js';
import type { Options } from './command-line.js';
import { describeTrial, publishingAdvice } from './init-report.js';
import { releaseAdvice, statedVersion } from './release-advice.js';
import { print } from './terminal.js';

function isTaken(file: string): boolean {
  return lstatSync(file, { throwIfNoEntry: false }) !== undefined;
}

function refusal(file: string, advice = ''): UserError {
  return new UserError(`${displayPath(file)} exists already, and is left as it is.${advice}`);
}

/** What a pack on trial has shown. */
interface Findings {
  paragraphs: string[];
  name?: string;
  statedVersion?: string;
}

/** Only a real pack can tell what a package runs. A project that does not pack yet is told why. */
async function tryPacking(target: string, repository: Repository, reporter: Reporter): Promise<Findings> {
  try {
    const source = loadSource(target, reporter);
    const result = await withTemporaryFolder((output) => pack(source, output, reporter));
    const { description } = result;
    const advice = description.publish ? [] : [publishingAdvice(source, description, repository.name)];
    return {
      paragraphs: [describeTrial(source, result), ...advice],
      name: description.name,
      statedVersion: statedVersion(source, description.version),
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    warnOfFirst(error.problems, reporter);
    return { paragraphs: ['The project does not pack yet. Mend what the warning names.'] };
  }
}

async function initialise(folder: string, options: Options, reporter: Reporter): Promise<void> {
  const say = (text: string): unknown => options.quiet || print(text);
  const create = (file: string, text: string): void => {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: 'wx' });
    say(`Wrote ${displayPath(file)}`);
  };
  const repository = await readRepository(folder);
  const config = ['pyempaq.yaml', 'pyempaq.yml'].map((name) => path.join(folder, name)).find(isTaken);
  const isDescribed = config !== undefined || describesItself(folder);
  const script = isDescribed ? undefined : selfDescribingScript(folder);
  const source = script ?? folder;
  const obstacle = findObstacle(repository, source);
  if (options.workflow && obstacle) throw refusal(path.join(repository.root, obstacle));
  if (config && !options.workflow) throw refusal(config, ' To add the workflow, run "pyempaq init --workflow".');

  if (isDescribed || script) say('No configuration file is written, since the project describes itself.');
  else create(path.join(folder, 'pyempaq.yaml'), starterFor(folder));
  const findings = await tryPacking(source, repository, reporter);

  const argument = source === process.cwd() ? '' : ` ${shellWord(displayPath(source))}`;
  const steps = [`To test the pack here, run "pyempaq smoke${argument}".`];
  if (options.workflow) {
    for (const { file } of repository.workflows.filter(({ data }) => data === undefined)) {
      reporter.warn({ file, message: 'this cannot be read as YAML, so the new workflow is not fitted to it.' });
    }
    const plan = planStarter(repository, source, findings.name);
    const file = path.join(repository.root, plan.file);
    if (isTaken(file)) throw refusal(file);
    create(file, starterWorkflow(repository, plan));
    steps.push(...releaseAdvice(repository, plan, findings.statedVersion));
  } else if (!repository.workflows.some((workflow) => sourcesIn(workflow).includes(sourceWithin(repository, source)))) {
    steps.push('To test and release it on GitHub, run this command again with --workflow.');
  }
  for (const paragraph of [...findings.paragraphs, steps.join('\n')]) say(`\n${paragraph}`);
}

export async function initCommand(target: string, options: Options, reporter: Reporter): Promise<number> {
  if (!statOf(target)?.isDirectory()) throw new UserError(`${target} is not a folder.`);
  try {
    await initialise(path.resolve(target), options, reporter);
    return 0;
  } catch (error) {
    throw systemErrorCode(error) ? new UserError(`cannot set the project up: ${describeSystemError(error)}`) : error;
  }
}
