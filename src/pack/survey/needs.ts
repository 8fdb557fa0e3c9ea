// What a standalone file needs of its user's machine. These rules look at no file.
import { isOlder, parseVersion, type Platform, type Version } from '../../system/targets.js';
import type { SystemNeeds } from '../pyz/metadata.js';
import { baseName, type Carried, type CarriedFile, isExtensionModule, type Links, PROJECT, PYTHON } from './carried.js';
import { isOfQt, neededOfQt } from './qt.js';
import { ADVICE, isCppRuntime, isOnEverySystem, whatToInstall } from './system-libraries.js';

/** The package that puts Windows' C++ runtime into a virtualenv, where the runtime's cpp_runtime.py has it found. */
export const CPP_RUNTIME_PACKAGE = 'msvc-runtime';
const INTERPRETER = /^python\/(bin\/python3[\d.t]*|python\.exe)$/;
const OPTIONAL_FOLDER = /(^|\/)(plugins?|tests?|wayland)\//i;

/** What the program's code shows. */
export interface Usage {
  qtModules: string[];
  /** The optional standard modules that it imports, such as "tkinter". */
  standardModules: string[];
}

export interface MissingLibrary {
  library: string;
  /** The package whose file links to it. */
  owner: string;
}

function neededOfPython(files: CarriedFile[], { standardModules }: Usage): CarriedFile[] {
  const isImported = (file: CarriedFile): boolean =>
    standardModules.some((name) => baseName(file).startsWith(`_${name}.`));
  return files.filter((file) => INTERPRETER.test(file.name) || isImported(file));
}

/** A package with no compiled module loads its libraries by name, or starts its programs. */
function neededOfPackage(files: CarriedFile[]): CarriedFile[] {
  const candidates = files.filter((file) => !OPTIONAL_FOLDER.test(file.name));
  return files.some(isExtensionModule) ? candidates.filter(isExtensionModule) : candidates;
}

/** The binaries that the program is taken to load first. The others count only if these link to them. */
export function startingBinaries(carried: Carried, links: Links, usage: Usage): CarriedFile[] {
  const binaries = carried.files.filter((file) => file.binary && !isOfQt(file));
  const owners = new Set(binaries.map(({ owner }) => owner));
  owners.delete(CPP_RUNTIME_PACKAGE);
  const roots = [...owners].flatMap((owner) => {
    const own = binaries.filter((file) => file.owner === owner);
    return owner === PYTHON ? neededOfPython(own, usage) : neededOfPackage(own);
  });
  return [...roots, ...neededOfQt(usage.qtModules, carried, links)];
}

function withRequired(owner: string, { requires }: Carried): Set<string> {
  const packages = new Set([owner]); // The loop also reaches what it adds.
  for (const name of packages) for (const required of requires[name] ?? []) packages.add(required);
  return packages;
}

function isBrought(link: string, file: CarriedFile, carried: Carried, links: Links): boolean {
  const providers = links.providersOf(link, file);
  if (!isCppRuntime(link)) return providers.length > 0;
  // Another package's copy would serve only if that happened to be imported first.
  const sure = [PYTHON, CPP_RUNTIME_PACKAGE, ...withRequired(file.owner, carried)];
  return providers.some(({ owner }) => sure.includes(owner));
}

export function missingLibraries(roots: CarriedFile[], carried: Carried, links: Links): MissingLibrary[] {
  const missing: MissingLibrary[] = [];
  for (const file of links.loadedWith(roots)) {
    for (const link of file.binary?.links ?? []) {
      if (isOnEverySystem(link, carried.system) || isBrought(link, file, carried, links)) continue;
      missing.push({ library: carried.system === 'windows' ? link.toLowerCase() : link, owner: file.owner });
    }
  }
  return missing;
}

/** `ofWheels` has the oldest system that its wheel's name admits, for each package that has only compiled wheels. */
export function systemNeeds(
  platform: Platform,
  roots: CarriedFile[],
  ofWheels: Map<string, Version>,
  carried: Carried,
  links: Links,
): SystemNeeds {
  // macOS loads a library that was built for a newer release, and PySide6's are. So there a wheel's name has the last word.
  const counts = ({ owner }: CarriedFile): boolean =>
    owner === PYTHON || (carried.system === 'linux' && (owner === PROJECT || ofWheels.has(owner)));
  const binding = [...links.loadedWith(roots)].filter(counts);
  const ofBinaries = binding.flatMap(({ binary }) => binary?.needsSystem.map(parseVersion) ?? []);
  const oldest = [...ofWheels.values(), ...ofBinaries].reduce((a, b) => (isOlder(a, b) ? b : a), []);
  const names = missingLibraries(roots, carried, links).map(({ library }) => library);
  const libraries: Record<string, string> = {};
  for (const name of names.sort()) libraries[name] = whatToInstall(name, carried.system, platform);
  return { oldest: oldest.join('.'), libraries, advice: ADVICE[carried.system] };
}
