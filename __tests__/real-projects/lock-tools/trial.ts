// What the tests of one project share. Each part is made by the first test that asks, so any test can be run alone.
import { isDeepStrictEqual } from 'node:util';
import { read } from '../../support/files.js';
import { type Indexes, labelOf, type Wheel } from './indexes.js';
import { hasHashOf, lists } from './listed.js';
import { installWithTool, lock, type Outcome, pack, type Packed } from './outcomes.js';
import type { Project } from './projects.js';
import type { Tampering } from './tamperings.js';

interface Verdict {
  /** As the tampering left them. */
  indexes: Indexes;
  theirs: Outcome;
  /** The tool now runs a new file, whose hash its lock does not have. */
  isLax: boolean;
}

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

function wheelsIn({ installed }: Outcome, { wheels }: Indexes): Wheel[] {
  return installed === 'refused' ? [] : wheels.filter((wheel) => installed.includes(labelOf(wheel)));
}

export function trialOf(project: Project) {
  const source = once(() => lock(project));
  const lockText = async () => read(await source(), project.tool.lockFile);
  const untouched = once(() => installUntouched());
  const earlierPack = once(packUntouched);
  const verdicts = new Map(project.tamperings.map((tampering) => [tampering, once(() => askTool(tampering))]));

  async function installUntouched(python?: string): Promise<Outcome> {
    const theirs = await installWithTool(project, await source(), project.indexes, python);
    if (wheelsIn(theirs, project.indexes).length === 0) throw new Error(`the tool installs nothing:\n${theirs.log}`);
    return theirs;
  }

  async function packUntouched(): Promise<Required<Packed>> {
    const { pyz, ...result } = await pack(await source(), project.indexes);
    if (!pyz) throw new Error(`the untouched project does not pack:\n${result.stderr}`);
    return { ...result, pyz };
  }

  async function askTool({ apply, toolMust }: Tampering): Promise<Verdict> {
    const taken = wheelsIn(await untouched(), project.indexes);
    const indexes = apply(project.indexes, taken);
    if (isDeepStrictEqual(indexes, project.indexes)) throw new Error('this tests nothing, since no index is changed');
    const theirs = await installWithTool(project, await source(), indexes);
    const toolDoes = theirs.installed === 'refused' ? 'refuse' : 'install';
    if (toolMust && toolMust !== toolDoes) {
      throw new Error(`this tests nothing, since the tool does not ${toolMust}:\n${theirs.log}`);
    }
    let isLax = false;
    for (const wheel of wheelsIn(theirs, indexes)) {
      const isNew = !taken.map(labelOf).includes(labelOf(wheel));
      if (isNew && !(await hasHashOf(await lockText(), wheel))) isLax = true;
    }
    return { indexes, theirs, isLax };
  }

  /** The labels of what was installed though the lock does not list it. */
  async function unlistedIn(outcome: Outcome, indexes: Indexes): Promise<string[]> {
    const unlisted: string[] = [];
    for (const wheel of wheelsIn(outcome, indexes)) {
      if (!(await lists(await lockText(), wheel))) unlisted.push(labelOf(wheel));
    }
    return unlisted;
  }

  return { project, source, untouched, installUntouched, earlierPack, verdicts, unlistedIn };
}

export type Trial = ReturnType<typeof trialOf>;
