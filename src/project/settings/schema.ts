import * as z from 'zod/mini';
import { whyNotPortable } from '../../system/file-names.js';
import { PLATFORMS } from '../../system/targets.js';
import { desktopSchema } from './desktop-schema.js';
import { whyNotPublishable } from './publish.js';
import { smokeCases } from './smoke-schema.js';
import {
  described,
  flag,
  flagOr,
  nonEmptyText,
  option,
  pythonPattern,
  rule,
  text,
  variables,
  version,
} from './value-types.js';

// An install's folder adds up to 50 bytes to the name.
const MAX_NAME_BYTES = 200;

const fileName = nonEmptyText.check(
  rule((value) => {
    const reason = /[/\\]/.test(value) ? 'it must not hold a slash' : whyNotPortable(value);
    if (reason) return `must be a file name that every system allows: ${reason}.`;
    return Buffer.byteLength(value) > MAX_NAME_BYTES && `can have at most ${MAX_NAME_BYTES} bytes.`;
  }),
);

// Names with dots between them, the last of which is not "py". PyEmpaq also takes "./pkg" and "pkg/".
const MODULE_NAME = /^(\.\/)?[^\s./\\:]+(\.(?!py$)[^\s./\\:]+)*\/?$/;

const moduleName = nonEmptyText.check(
  rule((value) => !MODULE_NAME.test(value) && 'must be a module name such as "pkg.cli". For a file, use "script".'),
);

export const FUNCTION_REFERENCE = /^[\p{L}\p{N}_-]+(\.[\p{L}\p{N}_-]+)*:[\p{L}\p{N}_]+(\.[\p{L}\p{N}_]+)*$/u;

const exec = z.strictObject({
  script: option(nonEmptyText, 'Run `python SCRIPT`.'),
  module: option(moduleName, 'Run `python -m MODULE`.'),
  entrypoint: option(
    z
      .array(text)
      .check(rule((list) => list.length === 0 && 'is empty. It holds what follows "python" on a command line.')),
    'Run `python A B ...`.',
  ),
  function: option(
    text.check(rule((value) => !FUNCTION_REFERENCE.test(value) && 'must look like "pkg.module:main".')),
    'Call `pkg.module:main` and exit with its result.',
  ),
  'default-args': option(z.array(text), 'Used only when the end user gives no arguments.'),
  cwd: option(z.enum(['project', 'caller']), 'Start in the unpacked project, or where the user is.'),
  env: option(variables, 'Variables set for the program.'),
  activate: option(flag, "False leaves the user's PATH and VIRTUAL_ENV alone. Default: true."),
});

const requirements = option(z.array(nonEmptyText), "Requirement files, in pip's format.");
const dependencies = option(z.array(nonEmptyText), 'pip requirement strings.');
const systemSettings = z.optional(z.strictObject({ exec: z.optional(exec), requirements, dependencies }));

const download = {
  url: described(
    nonEmptyText.check(
      rule((value) => /["\p{Cc}]/u.test(value) && 'must hold no double quote and no control character.'),
    ),
    'An http(s) URL, or a file in the project.',
  ),
  sha256: described(text.check(z.regex(/^[\da-fA-F]{64}$/, 'must be 64 hexadecimal digits.')), 'Its SHA-256.'),
};

function perPlatform<T extends z.ZodMiniType>(schema: T) {
  const shape = Object.fromEntries(PLATFORMS.map((platform) => [platform, z.optional(schema)]));
  return z.strictObject(shape as Record<(typeof PLATFORMS)[number], z.ZodMiniOptional<T>>);
}

function isPathInArchive(value: string): boolean {
  const isAbsolute = /^[/\\]/.test(value) || value.includes(':');
  return !isAbsolute && !value.split(/[/\\]/).includes('..');
}

const pathInArchive = nonEmptyText.check(
  rule((value) => !isPathInArchive(value) && 'must be a path inside the download.'),
);

const tool = z.strictObject({
  command: described(fileName, 'The name that the program runs it by.'),
  'minimum-version': option(version, 'An older one on PATH is not used.'),
  'version-args': option(z.array(text), 'Make it print its version. Default: --version.'),
  'version-pattern': option(pythonPattern, 'A Python regular expression; its first group is the version.'),
  hint: option(text, 'Shown when the tool cannot be had.'),
  download: option(
    perPlatform(z.strictObject({ ...download, bin: option(pathInArchive, 'The executable, or its folder.') })),
    'Where to fetch it, by platform.',
  ),
});

function isPatternInProject(value: string): boolean {
  const isAbsolute = /^([/~]|\w:)/.test(value);
  return !isAbsolute && !value.includes('\\') && !value.split('/').includes('..');
}

const keptPattern = nonEmptyText.check(
  rule(
    (value) => !isPatternInProject(value) && 'must be a pattern inside the project\'s folder, with "/" between names.',
  ),
);

const PACKAGE_NAME = /^[a-z\d]([\w.-]*[a-z\d])?$/i;

function whyNotOmittable(value: string): string | false {
  if (!value.includes('/')) {
    return (
      !PACKAGE_NAME.test(value) && 'must be the name of a package. A pattern of files has a "/", as in "**/*.pyi".'
    );
  }
  return !isPatternInProject(value) && 'must be a pattern inside site-packages, with "/" between names.';
}

const standardModule = text.check(z.regex(/^[a-z_]\w*(\.\w+)*$/i, 'must be the name of a module, such as "tkinter".'));

const minorVersion = text.check(z.regex(/^3\.([7-9]|[1-9]\d)$/, 'must be a version from "3.7" on, such as "3.12".'));

const platformList = z.array(z.enum(PLATFORMS)).check(rule((list) => list.length === 0 && 'is empty.'));

export const configSchema = z.strictObject({
  name: described(fileName, 'Names the .pyz.'),
  version: option(
    z.union([nonEmptyText, z.strictObject({ from: described(z.enum(['tag']), "Take it from git's nearest tag.") })]),
    "The program's version, or {from: tag}. Default: the package's.",
  ),
  basedir: option(nonEmptyText, "The project's root. Default: this file's folder."),
  exec: described(exec, 'What runs: exactly one of script, module, entrypoint and function.'),
  requirements,
  dependencies,
  extras: option(z.array(nonEmptyText), "The project's own extras to install."),
  wheels: option(
    z.array(nonEmptyText).check(rule((list) => list.length === 0 && 'is empty.')),
    "Glob patterns of the project's own wheels, all of one release. They take the place of building.",
  ),
  include: option(z.array(nonEmptyText), 'Glob patterns of what is packed. Default: ["./**"].'),
  exclude: option(z.array(nonEmptyText), 'Glob patterns of what is left out.'),
  gitignore: option(flag, 'Leave out what git ignores, unless "include" spells its name.'),
  'unpack-restrictions': z.optional(
    z.strictObject({
      'minimum-python-version': option(version, 'An older Python gets exit code 64.'),
      'maximum-python-version': option(version, 'The last Python that fits: 3.12 admits every 3.12.x.'),
      modules: option(z.array(standardModule), 'Standard modules that some Pythons lack, such as tkinter.'),
    }),
  ),
  keep: option(
    z.array(keptPattern),
    'Patterns of files that the program writes, and that follow the user from version to version.',
  ),
  smoke: option(smokeCases, 'Cases that the smoke test runs.'),
  lock: option(flag, 'Resolve the dependencies when packing, with hashes. Default: if the project has a lock file.'),
  bundle: option(
    flagOr(
      z.strictObject({
        platforms: z.optional(platformList),
        'python-versions': z.optional(z.array(minorVersion).check(rule((list) => list.length === 0 && 'is empty.'))),
      }),
    ),
    'Lock, and put the wheels inside the pack.',
  ),
  standalone: option(
    flagOr(platformList),
    'Lock, and also write one file with Python inside for each platform. True is linux-x64, windows-x64 and macos-arm64.',
  ),
  omit: option(
    z.array(nonEmptyText.check(rule(whyNotOmittable))),
    'Lock, and leave these out of the dependencies: packages, or patterns of files in site-packages, which have a "/".',
  ),
  platforms: option(
    z.strictObject({ linux: systemSettings, macos: systemSettings, windows: systemSettings }),
    'Per system: exec keys that override, dependencies and requirements that add.',
  ),
  icon: option(nonEmptyText, 'A PNG or an .ico file in the project, for standalone files and the menu entry.'),
  desktop: option(flagOr(desktopSchema), 'Add a menu entry on first run.'),
  python: option(
    flagOr(
      z.strictObject({
        find: option(flag, 'Look on PATH and through the py launcher. Default: true.'),
        download: option(
          z.union([
            z.string().check(rule((value) => value !== 'auto' && 'must be "auto", or downloads by platform.')),
            perPlatform(z.strictObject(download)),
          ]),
          '"auto" for the built-in table, or a python-build-standalone tarball or a PyBI by platform.',
        ),
      }),
    ),
    'Use another Python when the running one does not fit.',
  ),
  publish: option(
    text.check(rule(whyNotPublishable)),
    'Where releases are: OWNER/REPO, or the URL of a folder. Turns on installers and updates.',
  ),
  'update-notice': option(flag, 'Tell users of a new version. It needs "publish".'),
  launchers: option(flag, 'Also write a launcher archive for each system.'),
  tools: option(z.array(tool), 'External programs that the project needs.'),
});

/** For sources that supply a name and something to run by themselves. */
export const overridesSchema = z.partial(configSchema);

export type Config = z.output<typeof configSchema>;
export type Overrides = z.output<typeof overridesSchema>;
export type Exec = Config['exec'];
export type Tool = z.output<typeof tool>;
export const EXEC_TARGETS = ['script', 'module', 'entrypoint', 'function'] as const;
