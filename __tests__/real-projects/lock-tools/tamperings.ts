// What can happen to the indexes after a project is locked.
import type { Host, Indexes, Wheel } from './indexes.js';
import { FITS_ELSEWHERE, FITS_HERE, release } from './packages.js';

export interface Tampering {
  title: string;
  /** `taken` is what the tool installs on this machine while nothing is changed. */
  apply(indexes: Indexes, taken: Wheel[]): Indexes;
  /** What the tool must do, or else the case does not test what it is meant to. */
  toolMust?: 'install' | 'refuse';
  /** Some tools refuse here, though the listed files are sound and in their place. We may install those. */
  mayInstallAnyway?: boolean;
  /** The usual run also tries this on a pack that was made before. A long run does so with every tampering. */
  alsoAfterPacking?: boolean;
}

function takenOf(name: string, taken: Wheel[]): Wheel {
  const wheel = taken.find((item) => item.name === name);
  if (!wheel) throw new Error(`the tool did not install ${name}`);
  return wheel;
}

function isSameRelease(a: Wheel, b: Wheel): boolean {
  return a.host === b.host && a.name === b.name && a.version === b.version;
}

function replacing(indexes: Indexes, isChosen: (wheel: Wheel) => boolean): Indexes {
  return { ...indexes, wheels: indexes.wheels.map((item) => (isChosen(item) ? { ...item, isReplaced: true } : item)) };
}

function adding(indexes: Indexes, wheels: Wheel[]): Indexes {
  return { ...indexes, wheels: [...indexes.wheels, ...wheels] };
}

function fromIndexes(taken: Wheel[]): Wheel[] {
  return taken.filter(({ host }) => host !== 'downloads');
}

// These should do no harm, so they happen to every package at once.

export const OTHER_PLATFORM_REPLACED: Tampering = {
  title: "only another platform's wheels are replaced",
  apply: (indexes) => replacing(indexes, ({ tag }) => tag === FITS_ELSEWHERE),
  toolMust: 'install',
};

export const NEWER_RELEASES: Tampering = {
  title: 'newer releases appear',
  apply(indexes, taken) {
    const newer = (wheel: Wheel) => release(wheel.host, wheel.name, `${wheel.version[0]}.99`, wheel.requires);
    return adding(indexes, fromIndexes(taken).flatMap(newer));
  },
  toolMust: 'install',
};

export const BETTER_WHEELS: Tampering = {
  title: 'better-fitting wheels and higher builds are added',
  apply(indexes, taken) {
    const tag = `py3-none-linux_${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}`;
    const better = fromIndexes(taken).map((wheel, position) =>
      position % 2 === 0 ? { ...wheel, tag } : { ...wheel, build: 1 },
    );
    return adding(indexes, better);
  },
};

export const HARMLESS_CHANGES: Tampering = {
  title: "newer releases, better wheels and higher builds appear, and another platform's wheels are replaced",
  apply(indexes, taken) {
    const steps = [OTHER_PLATFORM_REPLACED, NEWER_RELEASES, BETTER_WHEELS];
    return steps.reduce((changed, step) => step.apply(changed, taken), indexes);
  },
  // If the tool refused for one of them, that would hide the others.
  toolMust: 'install',
};

export const WEAK_FRAGMENTS: Tampering = {
  title: 'one index turns to md5, and the other to no hashes',
  apply: (indexes) => ({ ...indexes, fragments: { public: 'none', private: 'md5' } }),
};

export const WRONG_FRAGMENTS: Tampering = {
  title: 'the indexes give wrong hashes for sound files',
  apply: (indexes) => ({ ...indexes, fragments: { public: 'wrong', private: 'wrong' } }),
  mayInstallAnyway: true,
};

// These happen to one package, since one refusal would hide whether there is another.

export function wheelReplaced(name: string): Tampering {
  return {
    title: `this machine's wheel of ${name} is replaced`,
    apply: (indexes, taken) =>
      replacing(indexes, (wheel) => isSameRelease(wheel, takenOf(name, taken)) && wheel.tag === FITS_HERE),
  };
}

export function releaseReplaced(name: string): Tampering {
  return {
    title: `every wheel of ${name} is replaced`,
    apply: (indexes, taken) => replacing(indexes, (wheel) => isSameRelease(wheel, takenOf(name, taken))),
    toolMust: 'refuse',
  };
}

export function replacedUnder(fragment: 'original' | 'none', name: string): Tampering {
  return {
    title: `${name} is replaced, and its index gives ${fragment === 'none' ? 'no hashes' : 'the old hashes'}`,
    apply(indexes, taken) {
      const fragments = { [takenOf(name, taken).host]: fragment };
      return { ...wheelReplaced(name).apply(indexes, taken), fragments };
    },
  };
}

export const URL_REPLACED: Tampering = { ...wheelReplaced('direct'), title: 'the file behind a URL is replaced' };

export function releaseGone(name: string): Tampering {
  return {
    title: `the locked release of ${name} is gone`,
    apply: (indexes, taken) => ({
      ...indexes,
      wheels: indexes.wheels.filter((wheel) => !isSameRelease(wheel, takenOf(name, taken))),
    }),
    toolMust: 'refuse',
  };
}

/** No index has the package any more, except that the public one has the locked version. */
function leftToPublic(locked: Wheel, indexes: Indexes, copiedFrom?: Host): Indexes {
  const others = indexes.wheels.filter(({ name }) => name !== locked.name);
  const lost = indexes.wheels.filter((wheel) => isSameRelease(wheel, locked));
  return { ...indexes, wheels: [...others, ...lost.map((wheel): Wheel => ({ ...wheel, host: 'public', copiedFrom }))] };
}

export function leftToNamesake(name: string): Tampering {
  return {
    title: `only a public namesake of ${name} is left, of the same version`,
    apply: (indexes, taken) => leftToPublic(takenOf(name, taken), indexes),
  };
}

/** The hashes fit, so only a tie keeps this out. */
export function leftToCopy(name: string): Tampering {
  return {
    title: `only a public copy of ${name} is left, byte for byte`,
    apply: (indexes, taken) => leftToPublic(takenOf(name, taken), indexes, takenOf(name, taken).host),
    alsoAfterPacking: true,
  };
}
