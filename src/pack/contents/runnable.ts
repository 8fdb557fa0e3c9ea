// Finds what could only fail on the end user's machine: a target that is not packed, and lines that pip refuses.
import path from 'node:path';
import { isAbsolute, localPathOf, type RequirementLine } from '../../formats/requirements/line.js';
import { isPerRequirement } from '../../formats/requirements/options.js';
import type { CompleteSource, SystemSettings } from '../../project/source.js';
import { statOf } from '../../system/paths.js';
import type { Problem } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import { bytesOf, type Entries, lookUp } from '../select/entries.js';
import { isUtf16 } from '../select/file-warnings.js';

interface Verdict {
  errors: Problem[];
  warnings: Problem[];
}

const LEFT_OUT = 'is not in the pack: "include" and "exclude" leave it out.';
export const HASH_TAKEN_BY_PIP = /^sha(256|384|512):/;
// An extension module's file is named for its Python, as in "cli.cpython-312-darwin.so".
const EXTENSION_ENDING = /(\/__init__)?(\.[^./]+)?\.(so|pyd)$/;
const OPTIONS_WITH_VALUE = ['-W', '-X'];

/** What is run. Both are absent for code behind "-c". */
interface Target {
  script?: string;
  module?: string;
}

/** What Python runs when it is given these arguments. */
function targetOfArguments(words: string[]): Target {
  let previous = '';
  for (const word of words) {
    const belongsToOption = word.startsWith('-') || OPTIONS_WITH_VALUE.includes(previous);
    if (!belongsToOption) {
      if (previous === '-c') return {};
      return previous === '-m' ? { module: word } : { script: word };
    }
    previous = word;
  }
  return {};
}

function targetOf({ exec }: SystemSettings): Target {
  const ofEntrypoint = targetOfArguments(exec.entrypoint ?? []);
  const moduleOfFunction = exec.function?.split(':')[0];
  return { script: exec.script ?? ofEntrypoint.script, module: exec.module ?? moduleOfFunction ?? ofEntrypoint.module };
}

/** The two files that may hold a module. `inPackage` is the one that counts if it is a package. */
function moduleFiles(module: string, inPackage: '__main__.py' | '__init__.py'): string[] {
  const stem = module.replaceAll('.', '/');
  return [`${stem}.py`, `${stem}/${inPackage}`];
}

function isCompiled(module: string, entries: Entries): boolean {
  const stem = module.replaceAll('.', '/');
  const extensions = [...entries.keys()].filter((name) => EXTENSION_ENDING.test(name));
  return extensions.some((name) => name.replace(EXTENSION_ENDING, '') === stem);
}

function isOnDisk(name: string, { basedir }: CompleteSource): boolean {
  return statOf(path.join(basedir, name)) !== undefined;
}

function checkEncoding(name: string, source: CompleteSource, entries: Entries, verdict: Verdict): void {
  const entry = lookUp(entries, name);
  if (entry?.kind !== 'file' || !isUtf16(bytesOf(entry))) return;
  const message = `${quote(name)} is UTF-16, which Python cannot run. Save it as UTF-8.`;
  verdict.errors.push({ ...source.locate(['exec']), message });
}

function checkScript(script: string, source: CompleteSource, entries: Entries, verdict: Verdict): void {
  const isPacked = lookUp(entries, script)?.kind === 'file' || lookUp(entries, `${script}/__main__.py`) !== undefined;
  if (!isPacked && !isAbsolute(script)) {
    const reason = isOnDisk(script, source) ? LEFT_OUT : 'does not exist in the project.';
    verdict.errors.push({ ...source.locate(['exec', 'script']), message: `the script ${quote(script)} ${reason}` });
  }
  checkEncoding(script, source, entries, verdict);
}

/** `isImported` says that a function of it is called. With `hasDependencies`, it may be a module of theirs. */
function checkModule(
  { module, isImported, hasDependencies }: { module: string; isImported: boolean; hasDependencies: boolean },
  source: CompleteSource,
  entries: Entries,
  verdict: Verdict,
): void {
  const isPacked = (name: string): boolean => lookUp(entries, name) !== undefined;
  const candidates = moduleFiles(module, isImported ? '__init__.py' : '__main__.py');
  for (const name of candidates) checkEncoding(name, source, entries, verdict);
  if (candidates.some(isPacked)) return;
  if (isImported && isCompiled(module, entries)) return;

  const at = source.locate(['exec']);
  const onDisk = candidates.find((name) => isOnDisk(name, source));
  if (onDisk) {
    verdict.errors.push({ ...at, message: `the module's file ${quote(onDisk)} ${LEFT_OUT}` });
    return;
  }
  const [topLevel = ''] = module.split('.');
  const isOwn = moduleFiles(topLevel, '__init__.py').some(isPacked);
  if (isOwn || !hasDependencies) {
    const message = `the pack has neither ${candidates.join(' nor ')}, so ${quote(module)} must come from elsewhere.`;
    verdict.warnings.push({ ...at, message });
  }
}

function checkLine(line: RequirementLine, entries: Entries, ownName: string | undefined, verdict: Verdict): void {
  const refuse = (message: string) => verdict.errors.push({ ...line.position, message });
  const warn = (message: string) => verdict.warnings.push({ ...line.position, message });
  const shown = quote(line.text);
  if (line.error) refuse(`${shown} is not a requirement that pip accepts: ${line.error}.`);
  if (line.requirement?.isLegacy) warn(`${shown} has no valid version, so pip 24.1 and later refuse it.`);
  if (ownName && line.requirement?.name === ownName && !line.isConstraint) {
    const extras = JSON.stringify(line.requirement.extras);
    refuse(`${shown} is this package itself, and would come from the index. For its extras, write extras = ${extras}.`);
  }
  const stray = line.options.find((option) => !isPerRequirement(option));
  if (stray) warn(`pip ignores --${stray.option} behind a requirement. Give it a line of its own.`);
  const weakHash = line.options.find(({ option, value }) => option === 'hash' && !HASH_TAKEN_BY_PIP.test(value));
  if (weakHash) {
    warn(`pip refuses the hash ${quote(weakHash.value)}. Give a SHA-256, or set "lock" to true, which works one out.`);
  }
  const local = localPathOf(line);
  if (local === undefined) return;
  if (isAbsolute(local)) warn(`${quote(local)} is not packed: the end user must have that path.`);
  else if (!lookUp(entries, local)) refuse(`${quote(local)} is not in the pack, so it cannot be installed.`);
}

/** `ownName` is that of a package. */
export function checkRunnable(
  source: CompleteSource,
  settings: SystemSettings,
  lines: RequirementLine[],
  { entries, ownName }: { entries: Entries; ownName: string | undefined },
): Verdict {
  const verdict: Verdict = { errors: [], warnings: [] };
  const { script, module } = targetOf(settings);
  if (script !== undefined) checkScript(script, source, entries, verdict);
  if (module !== undefined) {
    const isImported = settings.exec.function !== undefined;
    checkModule({ module, isImported, hasDependencies: lines.length > 0 }, source, entries, verdict);
  }
  for (const line of lines) checkLine(line, entries, ownName, verdict);
  return verdict;
}
