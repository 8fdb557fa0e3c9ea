// The usual mistakes in a list of dependencies. `init`, packing and the smoke test all take their advice from here.
import type { Item } from '../../formats/requirements/line.js';
import { formatRequirement, parseRequirement } from '../../formats/requirements/requirement.js';
import type { System } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import { packageForNormalized } from './package-names.js';
import { isInEveryPython } from './standard-modules.js';

// These packages bear a module's name, and rightly so.
const RIGHTLY_NAMED = [
  ...[
    'argparse',
    'asyncio',
    'configparser',
    'contextvars',
    'dataclasses',
    'ipaddress',
    'pathlib',
    'readline',
    'typing',
  ],
  ...['bs4', 'dotenv', 'jwt', 'pyray'],
];
const PARTS_OF_PYTHON = ['python', 'sqlite', 'tk'];

interface OfSomeSystems {
  names: RegExp;
  systems: System[];
  words: string;
  marker: string;
}

// Elsewhere, these cannot be installed.
const OF_SOME_SYSTEMS: OfSomeSystems[] = [
  {
    names: /^(pywin32|pypiwin32|windows-curses|pywinpty|win10toast|wmi|winsdk|winrt(-.*)?)$/,
    systems: ['windows'],
    words: 'Windows',
    marker: 'sys_platform == "win32"',
  },
  { names: /^(pyobjc(-.*)?|rumps)$/, systems: ['macos'], words: 'macOS', marker: 'sys_platform == "darwin"' },
  {
    names: /^(evdev(-binary)?|dbus-python|systemd-python|python-prctl|triton|nvidia-nccl-.*)$/,
    systems: ['linux'],
    words: 'Linux',
    marker: 'sys_platform == "linux"',
  },
  { names: /^uvloop$/, systems: ['linux', 'macos'], words: 'Linux and macOS', marker: 'sys_platform != "win32"' },
];

/**
 * Packages with no wheel, whose own makers publish the wheels under another name. Where wheels are needed, such a package
 * drags the one that asks for it to an older version, as evdev does pynput.
 */
export const STAND_INS = new Map<string, { name: string; system: System }>([
  ['evdev', { name: 'evdev-binary', system: 'linux' }],
]);

/** The tools that build executables, by their packages, with the module of each. */
export const FREEZERS = new Map([
  ['pyinstaller', 'PyInstaller'],
  ['auto-py-to-exe', 'auto_py_to_exe'],
  ['nuitka', 'nuitka'],
  ['cx-freeze', 'cx_Freeze'],
  ['py2exe', 'py2exe'],
  ['py2app', 'py2app'],
]);
/** `pip freeze` lists these beside PyInstaller, and nothing else is likely to use them. */
export const HELPERS_OF_FREEZERS = ['pyinstaller-hooks-contrib', 'altgraph', 'macholib'];

export interface Mistake {
  /** A sentence. */
  fault: string;
  /** The right line. Absent if the line has to go. */
  instead?: string;
}

/** In a line that is installed on `system`. One with a marker or a URL is taken to be meant. */
export function mistakeIn({ requirement, marker }: Item, system: System): Mistake | undefined {
  if (!requirement || requirement.url || marker) return undefined;
  const { name } = requirement;
  const restricted = OF_SOME_SYSTEMS.find(({ names }) => names.test(name));
  if (restricted && !restricted.systems.includes(system)) {
    const fault = `${quote(name)} is only for ${restricted.words}, and cannot be installed elsewhere.`;
    return { fault, instead: `${formatRequirement(requirement)}; ${restricted.marker}` };
  }
  if (RIGHTLY_NAMED.includes(name)) return undefined;
  const known = packageForNormalized(name);
  if (known && parseRequirement(known)?.name !== name) {
    return { fault: `${quote(name)} is the name of a module, and its package has another.`, instead: known };
  }
  if (isInEveryPython(name) || PARTS_OF_PYTHON.includes(name)) {
    return { fault: `${quote(name)} is part of Python, so no package is needed for it.` };
  }
  return undefined;
}
