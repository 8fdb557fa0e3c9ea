// We install what a project's own tool installs from its lock, and refuse what it refuses.
//
// The real tool locks a generated project, and its indexes are then tampered with. For a long run, with many more
// tamperings, set PYEMPAQ_TEST_LOCK_SEEDS to a list such as "1,2,3". Each seed takes about eight minutes on two cores.
import { expect, test } from '@jest/globals';
import { supportedPythons } from '../support/extras.js';
import { needing, USUAL_PYTHON } from '../support/host.js';
import { needingUv } from '../support/locking.js';
import { installWithPack, lockOf, type Outcome, pack } from './lock-tools/outcomes.js';
import { projectsFrom } from './lock-tools/projects.js';
import { type Trial, trialOf } from './lock-tools/trial.js';
import { needingIsolation } from './pypi.js';

const GIVEN_SEEDS = process.env.PYEMPAQ_TEST_LOCK_SEEDS;
if (GIVEN_SEEDS && !/^\d+(,\d+)*$/.test(GIVEN_SEEDS)) {
  throw new Error(`PYEMPAQ_TEST_LOCK_SEEDS is "${GIVEN_SEEDS}". It must be a list such as "1,2,3".`);
}
const IS_LONG_RUN = Boolean(GIVEN_SEEDS);
const SEEDS = GIVEN_SEEDS ? GIVEN_SEEDS.split(',').map(Number) : [1];

// The pinned pip needs 3.10.
const OTHER_PYTHON = supportedPythons().findLast(({ minor }) => minor >= 10 && minor !== USUAL_PYTHON.minor);

/** A difference alone does not say why, so this adds what both sides printed. */
function expectInstalled(ours: Outcome, expected: Outcome['installed'], theirs: Outcome): void {
  try {
    expect(ours.installed).toEqual(expected);
  } catch (error) {
    const message = `${(error as Error).message}\n\nWe printed:\n${ours.log}\nThe tool printed:\n${theirs.log}`;
    throw new Error(message, { cause: error });
  }
}

function testUntouched({ project, untouched, earlierPack, unlistedIn }: Trial): void {
  test.concurrent(`${project.title}: nothing is changed`, async () => {
    const theirs = await untouched();
    const ours = await installWithPack(await earlierPack(), project.indexes);
    expectInstalled(ours, theirs.installed, theirs);
    expect(await unlistedIn(ours, project.indexes)).toEqual([]);
  });
}

function testTamperingBeforePacking({ project, source, untouched, verdicts, unlistedIn }: Trial): void {
  for (const [tampering, verdict] of verdicts) {
    test.concurrent(`${project.title}: ${tampering.title}`, async () => {
      const { indexes, theirs, isLax } = await verdict();
      const ours = await installWithPack(await pack(await source(), indexes), indexes);
      const didInstall = ours.installed !== 'refused';
      if (isLax) {
        // We may refuse. If we do not, we leave no package out, and run only what is listed.
        if (didInstall) expect(ours.installed).toHaveLength(theirs.installed.length);
      } else if (tampering.mayInstallAnyway && didInstall) {
        expectInstalled(ours, (await untouched()).installed, theirs);
      } else {
        expectInstalled(ours, theirs.installed, theirs);
      }
      expect(await unlistedIn(ours, indexes)).toEqual([]);
    });
  }
}

function testTamperingAfterPacking({ project, untouched, earlierPack, verdicts }: Trial): void {
  for (const [tampering, verdict] of verdicts) {
    if (!IS_LONG_RUN && !tampering.alsoAfterPacking) continue;
    test.concurrent(`${project.title}: after packing, ${tampering.title}`, async () => {
      const { indexes, theirs, isLax } = await verdict();
      const ours = await installWithPack(await earlierPack(), indexes);
      if (isLax) {
        // The pack has hashes of its own, so it never follows the tool to a new file.
        if (ours.installed !== 'refused') expectInstalled(ours, (await untouched()).installed, theirs);
      } else if (tampering.mayInstallAnyway && ours.installed !== 'refused') {
        expectInstalled(ours, (await untouched()).installed, theirs);
      } else {
        expectInstalled(ours, theirs.installed, theirs);
      }
    });
  }
}

function testOutages({ project, source, earlierPack }: Trial): void {
  for (const down of project.outages) {
    test.concurrent(`${project.title}: while "${down}" answers 503, packing fails or locks the same`, async () => {
      const usual = await lockOf((await earlierPack()).pyz);
      expect(usual['lock.txt']).toContain('--hash=');
      const { pyz } = await pack(await source(), { ...project.indexes, down });
      if (pyz) expect(await lockOf(pyz)).toEqual(usual);
    });
  }
}

function testOtherPython({ project, untouched, installUntouched, earlierPack }: Trial): void {
  test.concurrent(`${project.title}: nothing is changed`, async () => {
    const theirs = await installUntouched(OTHER_PYTHON?.executable);
    expect(theirs.installed).not.toEqual((await untouched()).installed);
    const ours = await installWithPack(await earlierPack(), project.indexes, OTHER_PYTHON?.executable);
    expectInstalled(ours, theirs.installed, theirs);
  });
}

needingUv('lock files', () => {
  needingIsolation('against their tools', () => {
    const trials = SEEDS.flatMap((seed) => projectsFrom(seed, IS_LONG_RUN)).map(trialOf);
    // Jest runs tests at once only within one block. The untouched come first, so that the rest wait for no lock.
    for (const trial of trials) testUntouched(trial);
    for (const trial of trials) {
      // These mostly wait between retries, so they are spread among the others.
      testOutages(trial);
      testTamperingBeforePacking(trial);
      testTamperingAfterPacking(trial);
    }
    needing('a second Python from 3.10 on', OTHER_PYTHON)('under another Python', () => {
      for (const trial of trials.filter(({ project }) => project.hasForks)) testOtherPython(trial);
    });
  });
});
