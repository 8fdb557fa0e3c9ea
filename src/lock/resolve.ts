import { readdirSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { PackError, type Reporter } from '../problems.js';
import { ask, ensureUv, type Toolbox, toolFailure } from '../python/toolbox.js';
import { relativeInside, statOf } from '../system/paths.js';
import { runProgram } from '../system/run-program.js';
import { sha256OfFile } from '../system/sha256.js';
import { effectiveMinimum, OLDEST_PYTHON, type Version } from '../targets.js';
import { quote } from '../text.js';
import { normalizeName } from '../wheel/read.js';
import { hashesIn, type LockInput, optionLine, pinOf } from './input.js';

const OPTIONS_FOR_UV = ['no-index', 'find-links', 'only-binary', 'no-binary'];
const NEWEST_MINOR_TRIED = 15;

export interface Pin {
  /** `name==version`, `name @ URL`, or a path in the project. */
  requirement: string;
  marker: string;
  hashes: string[];
}

export interface Resolution {
  pins: Pin[];
  /** The oldest Python that the pins serve. */
  floor: Version;
}

export function pinLine({ requirement, marker, hashes }: Pin): string {
  return [requirement, ...(marker ? [';', marker] : []), ...hashes.map((hash) => `--hash=${hash}`)].join(' ');
}

function withoutMachinePath(requirement: string, basedir: string): string {
  const location = /^(?:\S+ @ )?(file:.*|[./].*|[^=\s:]+\.(?:whl|zip|gz))$/.exec(requirement)?.[1];
  if (!location) return requirement;
  const file = path.resolve(
    basedir,
    location.startsWith('file://') ? fileURLToPath(location) : location.replace(/^file:/, ''),
  );
  const relative = relativeInside(realpathSync(basedir), realpathSync(file));
  if (relative === undefined) throw new PackError(`cannot lock ${quote(requirement)}: it is a path on this machine.`);
  return `./${relative}`;
}

/** An index lists a hash for every file of a release; from a folder of wheels, uv hashes only one. */
async function hashesInFolders(folders: string[], pin: string): Promise<string[]> {
  const files = folders.flatMap((folder) =>
    readdirSync(folder).map((name) => ({ name, file: path.join(folder, name) })),
  );
  const ofRelease = files.filter(({ name }) => {
    const [, project = '', version] = /^([^-]+)-([^-]+)-.*\.whl$/.exec(name) ?? [];
    return `${normalizeName(project)}==${version}` === pin;
  });
  return Promise.all(ofRelease.map(async ({ file }) => `sha256:${await sha256OfFile(file)}`));
}

async function parsePins(output: string, input: LockInput, toolbox: Toolbox, basedir: string): Promise<Pin[]> {
  const links = input.options.filter(({ option }) => option === 'find-links').map(({ value }) => value);
  const folders = [...links, ...toolbox.findLinks]
    .map((link) => (link.startsWith('file://') ? fileURLToPath(link) : path.resolve(basedir, link)))
    .filter((folder) => statOf(folder)?.isDirectory());
  const pins: Pin[] = [];
  for (const line of output.replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
    if (!/^[^\s#-]/.test(line)) continue;
    const [requirement = '', marker = ''] = line.replace(/\s+--hash.*/, '').split(/ ; (.*)/);
    const found = [...hashesIn(line), ...(await hashesInFolders(folders, pinOf(line)))];
    const hashes = [...new Set(input.hashes.get(pinOf(line)) ?? found)].sort();
    if (hashes.length === 0) throw new PackError(`cannot lock ${quote(requirement)}: no hash is known for it.`);
    pins.push({ requirement: withoutMachinePath(requirement.trim(), basedir), marker: marker.trim(), hashes });
  }
  return pins;
}

/**
 * uv takes a release's files from the first index that has it, and asks the main index last. An extra
 * index that mirrors one wheel of a release would then leave the lock without the other platforms' hashes.
 */
async function mainIndexFirst(valuesOf: (option: string) => string[], toolbox: Toolbox): Promise<string[]> {
  const own = valuesOf('index-url').at(-1);
  const main = own ?? toolbox.uvEnv.UV_DEFAULT_INDEX;
  // As in pip, an index that the project names replaces the user's.
  const usersExtras = own ? [] : (toolbox.uvEnv.UV_INDEX?.split(' ') ?? []);
  const extras = [...usersExtras, ...valuesOf('extra-index-url')];
  if (!main && extras.length === 0) return [];
  const indexes = [main ?? (await ask<string>(toolbox.python, 'default-index')), ...extras];
  return indexes.map((url, index) => `--${index === extras.length ? '' : 'extra-'}index-url ${url}`);
}

/** One universal resolution. Without a stated minimum, it starts at the oldest Python that the requirements allow. */
export async function resolve(
  input: LockInput,
  { basedir, minimum, work }: { basedir: string; minimum: Version; work: string },
  toolbox: Toolbox,
  reporter: Reporter,
): Promise<Resolution> {
  const uv = await ensureUv(toolbox, work, reporter);
  const valuesOf = (name: string): string[] =>
    input.options.filter(({ option }) => option === name).map(({ value }) => value);
  const constraints = path.join(work, 'constraints.txt');
  writeFileSync(constraints, input.constraints.join('\n'));
  const command = [
    ...[uv, 'pip', 'compile', '-', '--universal', '--generate-hashes', '--no-header', '--no-annotate'],
    ...['--python', toolbox.python, ...toolbox.uvOptions],
    ...(input.constraints.length > 0 ? ['--constraint', constraints] : []),
    ...valuesOf('pre').map(() => '--prerelease=allow'),
    ...valuesOf('trusted-host').map((host) => `--allow-insecure-host=${host}`),
  ];
  const env = { ...toolbox.uvEnv, UV_DEFAULT_INDEX: undefined, UV_INDEX: undefined };
  const indexes = await mainIndexFirst(valuesOf, toolbox);
  const options = input.options.filter(({ option }) => OPTIONS_FOR_UV.includes(option)).map(optionLine);
  const request = { cwd: basedir, env, input: [...indexes, ...options, ...input.requirements].join('\n') };

  reporter.info('Resolving the dependencies for all systems');
  for (let floor = effectiveMinimum(minimum); ; floor = [3, (floor[1] ?? 0) + 1]) {
    const result = await runProgram([...command, '--python-version', floor.slice(0, 3).join('.')], request);
    if (result.ok) return { pins: await parsePins(result.stdout, input, toolbox, basedir), floor };
    const needsNewerPython = /Python\s*>=?\s*3|matching Python (version|ABI) tag/.test(result.output);
    if (minimum.length === 0 && needsNewerPython && (floor[1] ?? 0) < NEWEST_MINOR_TRIED) continue;
    const advice = needsNewerPython && floor !== OLDEST_PYTHON ? '. Raising the minimum Python version may help' : '';
    throw toolFailure(`cannot lock the dependencies for Python ${floor.join('.')} and later${advice}`, result);
  }
}
