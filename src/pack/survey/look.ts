// Looks into the archives of one standalone file, and into the code in them.
import path from 'node:path';
import { decodePythonSource, LARGEST_SOURCE } from '../../formats/documents/python-code.js';
import { type Import, importsIn } from '../../formats/documents/python-imports.js';
import { parseRequirement } from '../../formats/requirements/requirement.js';
import type { BinaryReader, BinarySource } from '../../python-tools/binary-reader.js';
import { type Platform, systemOf } from '../../system/targets.js';
import { normalizeName } from '../../system/text.js';
import { bytesOf, type Entries, type FileEntry } from '../select/entries.js';
import { installedName, type Wheel } from '../wheel/read.js';
import { baseName, type Carried, type CarriedFile, PROJECT, PYTHON } from './carried.js';
import { isOfQt, modulesNamedIn } from './qt.js';

const MAY_BE_LOADED = /\.(so|pyd|dll|dylib)(\.\d+)*$/i;
const MAY_NAME_QT = /\.(pyw?|ui|qml)$/;
// These name every module of Qt, and load only those that are asked for.
const WRAPPER_OF_QT = /^(qtpy|qt-py|anyqt|shiboken\d)$/;

/** What one standalone file holds. */
export interface Holdings {
  platform: Platform;
  python: { archive: string; names: string[] };
  /** The project's own wheel is among them, if it travels whole. */
  wheels: Wheel[];
  payload: Entries;
}

export function ownerOf(wheel: Wheel): string {
  return normalizeName(wheel.name ?? path.basename(wheel.file));
}

export function requiredBy(wheel: Wheel): string[] {
  return wheel.field('Requires-Dist').flatMap((line) => parseRequirement(line)?.name ?? []);
}

function filesIn(payload: Entries): FileEntry[] {
  return [...payload.values()].filter((entry) => entry.kind === 'file');
}

/** Without a reader, no file is known as a binary. `spill` gives a path for an entry that is only in memory. */
export async function carriedBy(
  { platform, python, wheels, payload }: Holdings,
  read: BinaryReader | undefined,
  spill: (entry: FileEntry) => string,
): Promise<Carried> {
  const own = filesIn(payload).filter(({ name }) => MAY_BE_LOADED.test(name));
  const sources: BinarySource[] = [
    { kind: 'tar', file: python.archive },
    ...wheels.map(({ file }) => ({ kind: 'zip', file }) as const),
    ...own.map((entry) => ({ kind: 'file', file: spill(entry) }) as const),
  ];
  const [ofPython = {}, ...ofOthers] = read ? await read(sources, platform) : [];
  const files: CarriedFile[] = [];
  for (const name of python.names) {
    files.push({ name, owner: PYTHON, size: 0, binary: ofPython[name] ?? ofPython[`./${name}`] });
  }
  for (const wheel of wheels) {
    const binaries = ofOthers.shift() ?? {};
    for (const item of wheel.items.filter(({ name }) => !name.endsWith('/'))) {
      const name = installedName(wheel, item);
      files.push({ name, owner: ownerOf(wheel), size: item.packedSize, binary: binaries[item.name] });
    }
  }
  for (const { name, size } of own) files.push({ name, owner: PROJECT, size, binary: ofOthers.shift()?.[''] });
  const requires = Object.fromEntries(wheels.map((wheel) => [ownerOf(wheel), requiredBy(wheel)]));
  requires[PROJECT] = wheels.map(ownerOf);
  return { system: systemOf(platform), files, requires };
}

export async function sourcesIn(wheel: Wheel): Promise<string[]> {
  const sources: string[] = [];
  for (const item of wheel.items.filter(({ name, size }) => MAY_NAME_QT.test(name) && size <= LARGEST_SOURCE)) {
    sources.push(decodePythonSource(await item.read()));
  }
  return sources;
}

export function sourcesInPayload(payload: Entries): string[] {
  const entries = filesIn(payload).filter(({ name, size }) => MAY_NAME_QT.test(name) && size <= LARGEST_SOURCE);
  return entries.map((entry) => decodePythonSource(bytesOf(entry)));
}

/** The code of the project itself. `ownName` is that of its package, if it is one. */
export async function ownSourcesIn({ wheels, payload }: Holdings, ownName: string | undefined): Promise<string[]> {
  const ownWheel = wheels.find((wheel) => ownerOf(wheel) === ownName);
  return [...sourcesInPayload(payload), ...(ownWheel ? await sourcesIn(ownWheel) : [])];
}

/** Such as matplotlib, whose window is made of Qt's widgets. */
export async function qtModulesOfDependencies(wheels: Wheel[]): Promise<string[]> {
  const modules: string[] = [];
  for (const wheel of wheels.filter(({ items }) => !items.some(isOfQt))) {
    if (WRAPPER_OF_QT.test(ownerOf(wheel))) continue;
    modules.push(...new Set((await sourcesIn(wheel)).flatMap(modulesNamedIn)));
  }
  return modules;
}

function namesIn({ module, names }: Import): string[] {
  return [...module.split('.'), ...names];
}

/** The modules of Qt that this code cannot do without. */
export function qtModulesImportedBy(sources: string[]): string[] {
  const imports = sources.filter((source) => source.includes('Qt')).flatMap(importsIn);
  const unguarded = imports.filter(({ isGuarded, isOptional }) => !isGuarded && !isOptional);
  return unguarded.flatMap(namesIn).flatMap(modulesNamedIn);
}

/** Whether its package expects that this module may not load, as with numba's threads from Intel's TBB. */
export function isOnlyTried(module: CarriedFile, sourcesOfItsPackage: string[]): boolean {
  const [name = ''] = baseName(module).split('.');
  const imports = sourcesOfItsPackage
    .filter((source) => source.includes(name))
    .flatMap(importsIn)
    .filter((item) => namesIn(item).includes(name));
  return imports.length > 0 && imports.every(({ isGuarded, isOptional }) => isGuarded || isOptional);
}
