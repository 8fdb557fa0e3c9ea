// The usual reasons for which a program fails in a pack though it ran in its folder, and the lines that mend each.
import path from 'node:path';
import type { Metadata } from '../../pack/pyz/metadata.js';
import { packageFor } from '../../project/code/package-names.js';
import { isStandardModule } from '../../project/code/standard-modules.js';
import { tomlLine, yamlLine } from '../../project/setting-lines.js';
import type { SystemSettings } from '../../project/source.js';
import { masked } from '../../system/credentials.js';
import { hostSystem } from '../../system/targets.js';
import { firstFew, normalizeName, quote } from '../../system/text.js';
import { crashOf, failedImportOf, stoppedAtPrompt } from '../cases/causes.js';
import type { Trial } from '../cases/judge.js';
import type { Advice } from '../results.js';
import { DESKTOP_PACKAGES, lacksDesktop } from '../watch/devices.js';
import { asToml, asValue, caseLines, caseToPaste, configurationName, settingToPaste } from './paste.js';

const NOT_FOUND = /FileNotFound|NotFoundException|no such file|not found|cannot find|(couldn't|cannot|unable to) open/i;
const ASKS_TO_INSTALL = /\b(install|import|module|require|extra|binding)/i;
const FOR_DEVELOPERS = /^(cov|dev|docs?|test(s|ing)?|lint|build|typing)$/;
const MAX_LISTED_EXTRAS = 30;
// An opening quote follows a space, a colon or a bracket. Any other is an apostrophe.
const QUOTED = /(?<=^|[\s:(])(?<mark>['"])(?<text>.+?)\k<mark>/g;
// A path as far as the folder that sandbox.ts makes for each run.
const START_FOLDER = /^.*\/run \w{6}\//;
// A relative path with an ending. A name without one is more often a program that could not be started.
const USERS_FILE = /^(?!\/|\.\.|~)[^:]+\.\w+$/;

/** A trial that failed, its pack, and the names of the packed files. */
export interface Failure {
  trial: Trial;
  pack: Metadata;
  packed: string[];
}

function settingsOf(pack: Metadata): SystemSettings {
  return pack.systems[hostSystem()];
}

function forDesktop({ trial }: Failure): Advice | undefined {
  if (!lacksDesktop(trial.outcome)) return undefined;
  return {
    text: 'This machine lacks a display, or a library that a desktop has. On Debian or Ubuntu, run this, or give the same names to the workflow\'s "apt-packages":',
    lines: `sudo apt-get install ${DESKTOP_PACKAGES.join(' ')}`,
    lacksDesktop: true,
  };
}

/** A program that was only ever built for Windows often has this call. */
function forWindowsIcon({ trial }: Failure): Advice | undefined {
  if (!/TclError: bitmap ".*\.ico" not defined/i.test(crashOf(trial.outcome) ?? '')) return undefined;
  return {
    text: 'Only on Windows does Tk take an .ico file. Leave the other systems out of the workflow\'s "os", or put the call of iconbitmap under this line:',
    lines: 'if os.name == "nt":',
  };
}

/** The file that takes one more requirement, unless the settings are the place for it. */
function requirementsFileOf(pack: Metadata): string | undefined {
  const { requirements, dependencies } = settingsOf(pack);
  if (requirements.length > 0) return requirements[0];
  const isBareFolder = pack['implied-settings'].length > 0 && !pack.package;
  return isBareFolder && dependencies.length === 0 ? 'requirements.txt' : undefined;
}

function dependencyAdvice(pack: Metadata, requirement: string): Advice {
  const { dependencies } = settingsOf(pack);
  const file = requirementsFileOf(pack);
  if (file) return { text: `add this line to ${file}:`, lines: requirement };
  if (pack.syntax === 'yaml') {
    const lines = settingToPaste(pack, 'dependencies', [...dependencies.map(masked), requirement]);
    return { text: 'set this in pyempaq.yaml:', lines };
  }
  return { text: "add this to the project's dependencies:", lines: asValue(requirement) };
}

function missingModuleOf({ outcome }: Trial): string | undefined {
  return /No module named '(\w+)/.exec(failedImportOf(outcome) ?? '')?.[1];
}

/** The extra with a package that the program's complaint names. Of several, the one that installs least. */
function extraNamedIn(complaint: string, { extras }: Metadata): string | undefined {
  const imports = complaint.split(/\W+/);
  const hyphenated = complaint.split(/[^\w-]+/);
  const providers = imports.map((name) => packageFor(name) ?? '');
  const named = new Set([...imports, ...hyphenated, ...providers].map(normalizeName));
  const unused = Object.entries(extras.unused).map(([extra, packages]) => ({ extra, packages }));
  const fitting = unused.filter(
    ({ extra, packages }) => packages.length > 0 && [extra, ...packages].some((name) => named.has(name)),
  );
  const [smallest] = fitting.sort((a, b) => a.packages.length - b.packages.length);
  return smallest?.extra;
}

/** A missing module must be in the extra. For a vaguer complaint, any extra that is meant for users is a fair guess. */
function likelyExtra({ trial, pack }: Failure, complaint: string): string | undefined {
  const module = missingModuleOf(trial);
  if (module) return extraNamedIn(module, pack);
  const firstForUsers = Object.keys(pack.extras.unused).find((name) => !FOR_DEVELOPERS.test(name));
  return extraNamedIn(complaint, pack) ?? firstForUsers;
}

function listExtras({ extras }: Metadata): string {
  const names = Object.keys(extras.unused);
  if (names.length === 0) return '';
  return `The pack leaves out the project's extras: ${firstFew(names, MAX_LISTED_EXTRAS)}. `;
}

function forExtras(failure: Failure): Advice | undefined {
  const { trial, pack } = failure;
  const { outcome } = trial;
  if (outcome.ending === 0 || outcome.ending === 'running') return undefined;
  const complaint = crashOf(outcome) ?? outcome.stderr.text + outcome.stdout.text;
  if (!ASKS_TO_INSTALL.test(complaint) || /^usage:/im.test(complaint)) return undefined;
  const extra = likelyExtra(failure, complaint);
  if (!extra) return undefined;
  return {
    text: `${listExtras(pack)}If the program needs one, name it in ${configurationName(pack)}:`,
    lines: settingToPaste(pack, 'extras', [...pack.extras.used, extra]),
  };
}

/** An editor, or PyInstaller's --paths, may have put its folder on the path. */
function forOwnModule(module: string, file: string, packed: string[]): Advice | undefined {
  const parts = file.replace(/\.py$/, '').split('/');
  const folder = parts.slice(0, parts.indexOf(module)).join('/');
  const isPartOfPackage = folder !== 'src' && packed.includes(`${folder}/__init__.py`);
  if (!folder || isPartOfPackage) return undefined;
  return {
    text: `${quote(module)} is packed in ${quote(folder)}, where Python does not look. Put this at the top of the file that starts the program:`,
    lines: `import os, sys; sys.path.insert(0, os.path.join(os.environ.get("PYEMPAQ_PROJECT_DIR", "."), ${asValue(folder)}))`,
  };
}

function forModule({ trial, pack, packed }: Failure): Advice | undefined {
  const module = missingModuleOf(trial);
  if (!module) return undefined;
  if (/^_?tkinter$/.test(module)) {
    const text = 'This Python has no Tk. Test with one that has, or on Debian or Ubuntu run this:';
    return { text, lines: 'sudo apt-get install python3-tk' };
  }
  const ownFile = packed.find((name) => name.endsWith('.py') && name.replace(/\.py$/, '').split('/').includes(module));
  const known = packageFor(module);
  if (ownFile && !known) return forOwnModule(module, ownFile, packed);
  if (!known && isStandardModule(module)) {
    const text = `${quote(module)} is part of Python, but not of this version or not on this system. No package takes its place, so let the program do without it:`;
    return { text, lines: `try:\n    import ${module}\nexcept ImportError:\n    ${module} = None` };
  }
  // A stranger may own the package that is named as the import is.
  const condition = known ? 'To install it,' : "If that is also its package's name,";
  const { text, lines } = dependencyAdvice(pack, known ?? module);
  return { text: `${listExtras(pack)}Nothing in the pack provides ${quote(module)}. ${condition} ${text}`, lines };
}

function startInProject(pack: Metadata): string {
  if (pack.syntax !== 'yaml') return asToml(pack, ['exec.cwd = "project"']);
  // The block replaces the maintainer's own, so it repeats all that differs from the defaults.
  const { 'default-args': args, env, activate, ...target } = settingsOf(pack).exec;
  const exec: Record<string, unknown> = { ...target, cwd: 'project' };
  if (args.length > 0) exec['default-args'] = args;
  if (Object.keys(env).length > 0) exec.env = env;
  if (!activate) exec.activate = activate;
  const lines = Object.entries(exec).map(([key, value]) => `  ${key}: ${asValue(value)}`);
  return ['exec:', ...lines].join('\n');
}

function asRelativePath(text: string): string {
  const withSlashes = text.replace(/\\+/g, '/');
  const belowStart = withSlashes.replace(START_FOLDER, '');
  return path.posix.normalize(belowStart).replace(/\/$/, '');
}

/** The paths in a message, as the program would have spelled them below the folder that it started in. */
function relativePathsIn(message: string): string[] {
  const quoted = [...message.matchAll(QUOTED)].map((match) => match.groups?.text ?? '');
  const words = message.split(/[\s:]+/);
  return [...quoted, ...words].map(asRelativePath);
}

function forPackedFile({ trial, pack, packed }: Failure): Advice | undefined {
  const message = crashOf(trial.outcome) ?? trial.check.cause;
  if (!NOT_FOUND.test(message) || settingsOf(pack).exec.cwd !== 'caller') return undefined;
  const isPacked = (name: string): boolean => packed.some((file) => file === name || file.startsWith(`${name}/`));
  const wanted = relativePathsIn(message).find(isPacked);
  if (!wanted) return undefined;
  return {
    text: `${quote(wanted)} is packed, but the program looked for it in the user's current folder. To start it beside its own files, set this in ${configurationName(pack)}:`,
    lines: startInProject(pack),
  };
}

/** A file that the program looks for in the user's folder, where a case can put one. */
function forUsersFile({ trial, pack, packed }: Failure): Advice | undefined {
  const quoted = /^FileNotFoundError: \[Errno 2\].*: '(.+)'$/.exec(crashOf(trial.outcome) ?? '')?.[1];
  if (!quoted || settingsOf(pack).exec.cwd !== 'caller') return undefined;
  const name = asRelativePath(quoted);
  const isInOwnFolder = packed.some((file) => file.startsWith(`${path.posix.dirname(name)}/`));
  if (!USERS_FILE.test(name) || isInOwnFolder) return undefined;
  const { args, files, enough } = trial.testCase;
  const withFile = { files: { ...files, [name]: 'TEXT' } };
  const text = `The program looked for ${quote(name)} in the user's current folder. If users bring that file,`;
  if (!enough) return { text: `${text} give the case this:`, lines: caseLines(pack, withFile).join('\n') };
  const lines = caseToPaste(pack, { args, ...withFile });
  return { text: `${text} add a case that has it to ${configurationName(pack)}:`, lines };
}

function forPrompt({ trial, pack }: Failure): Advice | undefined {
  if (!stoppedAtPrompt(trial.outcome)) return undefined;
  const answers = { key: ['stdin'], value: `${trial.testCase.stdin ?? ''}ANSWER\n` };
  const text = 'The program asked a question that the case does not answer. Give the case this:';
  return { text, lines: pack.syntax === 'yaml' ? yamlLine(answers) : tomlLine(answers) };
}

export function findRemedy(failure: Failure): Advice | undefined {
  for (const remedy of [forDesktop, forWindowsIcon, forPackedFile, forUsersFile, forPrompt, forExtras, forModule]) {
    const advice = remedy(failure);
    if (advice) return advice;
  }
  return undefined;
}
