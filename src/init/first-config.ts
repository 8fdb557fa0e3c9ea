// The pyempaq.yaml that `init` writes for a folder which says nothing about itself.
import path from 'node:path';
import { finderIn } from '../project/code/folder-listing.js';
import { asScript, type Candidate } from '../project/code/programs.js';
import type { Study } from '../project/code/study.js';
import { likelyPrograms, nameFrom, shippingOffers, studyWith, usableIcon } from '../project/from-pyinstaller.js';
import { nameAfterFolder } from '../project/incomplete.js';
import {
  dependencySettings,
  doubtsAboutPackages,
  linesListedIn,
  missingPackages,
  windowsSettings,
} from '../project/missing-packages.js';
import { type IsIgnored, leftOutOffers, minimumPythonOffers } from '../project/offers.js';
import { findFrozenBuild } from '../project/pyinstaller/find.js';
import { doubtsAboutAddress } from '../project/serving-settings.js';
import { commentLines, type Setting, yamlLine, yamlLines } from '../project/setting-lines.js';
import {
  cwdSetting,
  dottedFileSettings,
  explainWorkingFolder,
  innerFolderOf,
  keepSettings,
  targetSettings,
} from '../project/start-settings.js';
import { mayBeInRepository } from '../system/git.js';
import { statOf } from '../system/paths.js';

const USUALLY_EXCLUDED = ['build', 'dist', 'docs', 'node_modules', 'test', 'tests'];
const REQUIREMENT_FILES = ['requirements.txt', 'requirement.txt', 'requirements/base.txt', 'requirements/prod.txt'];
const MOST_ALTERNATIVES = 5;

export interface FirstConfig {
  text: string;
  /** Sentences on what was chosen, and why. */
  choices: string[];
  /** The settings that the file holds as comments. */
  offers: Setting[];
  doubts: string[];
}

function requirementsFileOf({ folder, program }: Study): string | undefined {
  const besideProgram = path.posix.join(path.posix.dirname(program.file), 'requirements.txt');
  return [...REQUIREMENT_FILES, besideProgram]
    .flatMap(finderIn(folder))
    .find((name) => statOf(path.join(folder, name))?.isFile());
}

/** A folder below the root is the pack's root if it holds all that counts, such as the files that are `named` in settings. */
function basedirFor(study: Study, named: (string | undefined)[]): string {
  const { folder, program, sources, read, written } = study;
  const inner = innerFolderOf(study);
  if (inner === undefined || inner !== program.importRoot || study.workingFolder === '.') return '.';
  const needed = [...sources.keys(), ...read, ...written, ...named.filter((name) => name !== undefined)];
  // Outside a repository, only the .gitignore files from the pack's root downwards are read.
  const losesIgnoreRules = statOf(path.join(folder, '.gitignore')) && !mayBeInRepository(folder);
  return !losesIgnoreRules && needed.every((name) => `${name}/`.startsWith(`${inner}/`)) ? inner : '.';
}

/** A folder stays in if the program may use it: a string that spells its name is enough. */
function unusedFolders({ folder, sources, read }: Study, basedir: string): string[] {
  return USUALLY_EXCLUDED.filter((name) => {
    const inProject = path.posix.join(basedir, name);
    const betweenQuotesOrSlashes = new RegExp(`["'/\\\\]${name}["'/\\\\]`, 'i');
    const isUsed =
      [...sources.keys(), ...read].some((file) => `${file}/`.startsWith(`${inProject}/`)) ||
      [...sources.values()].some((source) => betweenQuotesOrSlashes.test(source));
    return !isUsed && statOf(path.join(folder, inProject))?.isDirectory();
  });
}

function execLines(study: Study, basedir: string, others: Candidate[]): string[] {
  const why = 'What runs: one of script, module, function (pkg.cli:main) and entrypoint.';
  const target = targetSettings(study, basedir).map((setting, index) => (index === 0 ? { why, ...setting } : setting));
  const alternatives = (basedir === '.' ? others : [])
    .filter(({ key, importRoot }) => key === 'script' || importRoot === '.')
    .slice(0, MOST_ALTERNATIVES)
    .map(({ key, value }) => `  # ${yamlLine({ key: [key], value })}`);
  const cwd = cwdSetting(study);
  const otherwise =
    cwd.value === 'caller'
      ? 'With "project", it starts beside its own files.'
      : 'With "caller", it starts where the user is.';
  const [, ...cwdLines] = yamlLines([{ ...cwd, why: `${cwd.why} ${otherwise}` }]); // Less a second "exec:".
  return [...yamlLines(target), ...alternatives, ...cwdLines];
}

/** Streamlit's front page is the same whether the app works or not. */
function smokeLines({ web }: Study): string[] {
  if (web?.framework !== 'streamlit' || !web.needsServer) {
    return [
      '# With no cases, the smoke test only checks that the program starts.',
      '# smoke:',
      '#   - args: [--version]',
      '#     stdout: "1.0"',
    ];
  }
  return [
    '# This has Streamlit run the app once, and answer with an error if that raises.',
    'smoke:',
    '  - name: the app runs',
    '    env: { STREAMLIT_SERVER_SCRIPT_HEALTH_CHECK_ENABLED: "true" }',
    '    serves: { path: /_stcore/script-health-check }',
  ];
}

function doubtsAboutStart({ program, sources }: Study): string[] {
  const isRelative = program.key === 'script' && /^from +\.[\w.]* +import\b/m.test(sources.get(program.file) ?? '');
  if (!isRelative) return [];
  return [
    `${program.file} has a relative import, which works only inside a package. Move the code into a folder of its own, delete pyempaq.yaml, and run "pyempaq init" again.`,
  ];
}

/** `declared` are dependencies that the project states in a place which a pyempaq.yaml hides. */
export function firstConfigFor(folder: string, isIgnored: IsIgnored, declared: string[] = []): FirstConfig {
  const build = findFrozenBuild(folder);
  const [program = asScript('main.py'), ...others] = likelyPrograms(folder, build);
  const study = studyWith(folder, program, build, isIgnored);
  const requirements = requirementsFileOf(study);
  const basedir = basedirFor(study, [requirements, build && usableIcon(folder, build)]);
  const listed = [...declared, ...(requirements ? linesListedIn(path.join(folder, requirements)) : [])];
  const missing = missingPackages(study, listed);
  const inferred = dependencySettings(missing, listed);
  const installed: Setting[] = [
    ...(requirements ? [{ key: ['requirements'], value: [path.posix.relative(basedir, requirements)] }] : []),
    ...(declared.length > 0 ? [{ key: ['dependencies'], value: [...declared, ...missing.servers] }] : inferred),
    ...windowsSettings(missing),
  ];
  const excluded = unusedFolders(study, basedir);
  const offers = [
    ...leftOutOffers(study, isIgnored, basedir),
    ...shippingOffers(folder, study, build, isIgnored, basedir),
    ...minimumPythonOffers(folder),
  ];
  const hasDependencies = installed.some(({ key }) => key[0] === 'dependencies');

  const paragraphs = [
    [
      '# Pack with "pyempaq", and test with "pyempaq smoke".',
      yamlLine({ key: ['name'], value: nameFrom(build) ?? nameAfterFolder(folder) }),
      ...(basedir === '.' ? [] : [yamlLine({ key: ['basedir'], value: basedir })]),
    ],
    execLines(study, basedir, others),
    [
      '# These are installed into a virtualenv on the first run.',
      ...(requirements ? [] : ['# requirements: [requirements.txt]']),
      ...yamlLines(installed),
      ...(hasDependencies ? [] : ['# dependencies: [requests]']),
    ],
    [
      '# Everything is packed, except what git ignores, names that start with a dot, and what "exclude" lists.',
      'gitignore: true',
      excluded.length > 0 ? yamlLine({ key: ['exclude'], value: excluded }) : '# exclude: [tests]',
    ],
    ...[...dottedFileSettings(study, basedir), ...keepSettings(study, basedir)].map((setting) => yamlLines([setting])),
    ...offers.map((offer) => [...commentLines(offer.why), `# ${yamlLine(offer)}`]),
    smokeLines(study),
  ];
  const hasProgram = study.sources.size > 0;
  const choices = [
    hasProgram ? explainWorkingFolder(study) : 'No program was found. Name yours under "exec" in pyempaq.yaml.',
  ];
  if (study.web?.needsServer) {
    choices.push(`${program.file} starts no server, so "exec" has the command that serves it.`);
  }
  if (listed.length === 0 && missing.everywhere.length > 0) {
    choices.push(`Nothing lists the packages that it imports, so pyempaq.yaml does: ${missing.everywhere.join(', ')}.`);
  }
  return {
    text: `${paragraphs.map((lines) => lines.join('\n')).join('\n\n')}\n`,
    choices,
    offers,
    doubts: [
      ...doubtsAboutStart(study),
      ...doubtsAboutAddress(study, true),
      ...doubtsAboutPackages(missing, listed.length > 0 ? (requirements ?? 'the project') : undefined),
    ],
  };
}
