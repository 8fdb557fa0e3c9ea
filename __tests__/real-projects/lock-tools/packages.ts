// The situations that a package can be in. A project is put together from several, so each has names of its own.
import { USUAL_PYTHON } from '../../support/host.js';
import type { Choices } from './choices.js';
import type { Dependency } from './declarations.js';
import { fileUrl, type Host, type Wheel } from './indexes.js';

export interface Situation {
  dependencies: Dependency[];
  wheels: Wheel[];
}

export const FITS_HERE = 'py3-none-any';
export const FITS_ELSEWHERE = 'py3-none-win_amd64';

const HERE = USUAL_PYTHON.version;
/** Opposites, of which the first holds on this machine. */
const MARKERS = [
  ["sys_platform == 'linux'", "sys_platform != 'linux'"],
  ["sys_platform != 'win32'", "sys_platform == 'win32'"],
  ["os_name == 'posix'", "os_name != 'posix'"],
  ["platform_system != 'Darwin'", "platform_system == 'Darwin'"],
  [`python_version >= '${HERE}'`, `python_version < '${HERE}'`],
  [`python_version <= '${HERE}'`, `python_version > '${HERE}'`],
];

/** Its wheel for this machine, and one for another. */
export function release(host: Host, name: string, version: string, requires?: string[]): Wheel[] {
  return [FITS_HERE, FITS_ELSEWHERE].map((tag) => ({ host, name, version, tag, requires }));
}

/** All are 1.x, so 0.1 is older and 2.0 is newer. */
function someVersion(choices: Choices): string {
  return choices.oneOf(['1.0', '1.2.3', '1.10', '1.4.post1']);
}

/** The older release is there for a resolver to fall back on. */
export function onlyPublic(choices: Choices): Situation {
  const name = 'only-public';
  return {
    dependencies: [{ name, specifier: choices.oneOf([undefined, '>=0.1', '<9']) }],
    wheels: [...release('public', name, '0.1'), ...release('public', name, someVersion(choices))],
  };
}

/** Two private packages with a public namesake: one of the same version, and one of a higher. */
export function withNamesakes(prefix: string, choices: Choices): Situation {
  const [same, higher, version] = [`${prefix}-same`, `${prefix}-higher`, someVersion(choices)];
  return {
    dependencies: [{ name: same }, { name: higher }],
    wheels: [
      ...[...release('private', same, version), ...release('public', same, version)],
      ...[...release('private', higher, version), ...release('public', higher, '2.0')],
    ],
  };
}

export function tiedTo(host: Host, { dependencies, wheels }: Situation): Situation {
  return { dependencies: dependencies.map((item) => ({ ...item, ties: [{ host }] })), wheels };
}

export function behindUrl(choices: Choices): Situation {
  const wheel: Wheel = { host: 'downloads', name: 'direct', version: someVersion(choices), tag: FITS_HERE };
  return {
    dependencies: [{ name: 'direct', url: fileUrl(wheel) }],
    wheels: [wheel, ...release('public', 'direct', wheel.version)],
  };
}

/** A package that needs another. Only the private index has them. */
export function transitive(choices: Choices): Situation {
  return {
    dependencies: [{ name: 'parent' }],
    wheels: [
      ...release('private', 'parent', someVersion(choices), ['child']),
      ...release('private', 'child', someVersion(choices)),
    ],
  };
}

/**
 * Two packages that every index has. They come from one host on machines like this one, and from the other elsewhere.
 * Their ties are written in opposite orders, since a reader that keeps only one tie is right for one order.
 */
export function tiedByMarker(here: Host, elsewhere: Host, choices: Choices): Situation {
  const [first, last] = [`${here}-else-${elsewhere}`, `${elsewhere}-unless-${here}`];
  const [holds, fails] = choices.oneOf(MARKERS);
  const ties = [
    { host: here, marker: holds },
    { host: elsewhere, marker: fails },
  ];
  const version = someVersion(choices);
  return {
    dependencies: [
      { name: first, ties },
      { name: last, ties: ties.toReversed() },
    ],
    wheels: [first, last].flatMap((name) => [
      ...release('private', name, version),
      ...release('partner', name, version),
      ...release('public', name, choices.oneOf([version, '2.0'])),
    ]),
  };
}

/** Two tied packages, of which this machine needs only one. */
export function neededByMarker(choices: Choices): Situation {
  const [holds, fails] = choices.oneOf(MARKERS);
  const [names, version] = [['needed-here', 'needed-elsewhere'], someVersion(choices)];
  return {
    dependencies: [
      { name: 'needed-here', marker: holds, ties: [{ host: 'private' }] },
      { name: 'needed-elsewhere', marker: fails, ties: [{ host: 'private' }] },
    ],
    wheels: names.flatMap((name) => [...release('private', name, version), ...release('public', name, '2.0')]),
  };
}

/** Older Pythons get an older release, and so another release of what that needs. `firstNew` is as "3.11". */
export function forkedAt(firstNew: string): Situation {
  const name = `fork-${firstNew.replace('.', '')}`;
  const child = `${name}-child`;
  return {
    dependencies: [
      { name, specifier: '<2', marker: `python_version < '${firstNew}'` },
      { name, specifier: '>=2', marker: `python_version >= '${firstNew}'` },
    ],
    wheels: [
      ...[...release('public', name, '1.0', [`${child}<2`]), ...release('public', child, '1.0')],
      ...[...release('public', name, '2.0', [`${child}>=2`]), ...release('public', child, '2.0')],
    ],
  };
}

/** Poetry's `python = "3.11"`, which means every 3.11. */
export function onlyForPython(python: string): Situation {
  const name = `for-${python.replace('.', '')}`;
  return { dependencies: [{ name, python }], wheels: release('public', name, '1.0') };
}
