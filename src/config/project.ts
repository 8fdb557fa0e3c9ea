import { parseVersion, type System } from '../targets.js';
import { projectPath } from './cross-checks.js';
import type { ConfigDocument } from './document.js';
import { ANY_PYTHON, type PythonRange, rangeOfSpecifier } from './python-range.js';
import { type Config, type Exec, EXEC_TARGETS, type Overrides } from './schema.js';

/** What a project says of itself, outside our own settings. */
export interface Declared {
  /** The pyproject.toml, Pipfile, requirements.txt or script that says so. */
  file: string;
  name?: string;
  version?: string;
  requiresPython?: string;
  /** As in a wheel: an extra's lines have the marker `extra == "name"`. */
  dependencies: string[];
  extras: string[];
}

/** Settings, with the place that they came from. */
export interface Source<Settings extends Overrides = Overrides> {
  file: string;
  basedir: string;
  settings: Settings;
  /** Absent for a pyempaq.yaml, and for a package until its wheel is built. */
  declared?: Declared;
  locate: ConfigDocument['locate'];
}

export type Project = Source<Config>;

/** What a Python package leaves open is known only once its wheel is built. */
export type LoadedSource = ({ kind: 'project' } & Project) | ({ kind: 'package' } & Source);

export interface SystemSettings {
  exec: Exec & Required<Pick<Exec, 'default-args' | 'cwd' | 'env' | 'activate'>>;
  requirements: string[];
  dependencies: string[];
}

export function hasTarget(exec: Exec | undefined): boolean {
  return EXEC_TARGETS.some((target) => exec?.[target] !== undefined);
}

function definedOnly<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, item]) => item !== undefined)) as T;
}

export function mergeExec(base: Exec, override: Exec = {}): Exec {
  const kept = hasTarget(override)
    ? { 'default-args': base['default-args'], cwd: base.cwd, activate: base.activate }
    : base;
  return definedOnly({ ...kept, ...definedOnly(override), env: { ...base.env, ...override.env } });
}

export function applyOverrides(inferred: Config, overrides: Overrides): Config {
  return { ...inferred, ...definedOnly(overrides), exec: mergeExec(inferred.exec, overrides.exec) };
}

/** What `requires-python` says, with each end replaced if `unpack-restrictions` gives it. */
export function pythonRange({ settings, declared }: Source): PythonRange {
  const inferred = rangeOfSpecifier(declared?.requiresPython ?? '') ?? ANY_PYTHON;
  const { 'minimum-python-version': minimum, 'maximum-python-version': maximum } =
    settings['unpack-restrictions'] ?? {};
  return {
    minimum: minimum ? parseVersion(minimum) : inferred.minimum,
    maximum: maximum ? parseVersion(maximum) : inferred.maximum,
    excluded: inferred.excluded,
  };
}

/** Python reads ["-umpkg"] as ["-u", "-m", "pkg"]; spelled out, what runs can be checked and found. */
function withSeparateTarget(words: string[]): string[] {
  for (const [index, word] of words.entries()) {
    const [, flags, kind, target] = /^-([bBdEiIOPqsSuvx]*)([mc])(.*)$/s.exec(word) ?? [];
    if (kind)
      return words.toSpliced(index, 1, ...(flags ? [`-${flags}`] : []), `-${kind}`, ...(target ? [target] : []));
    if (!word.startsWith('-') && !/^-[WX]$/.test(words[index - 1] ?? '')) break;
  }
  return words;
}

export function settingsFor({ settings, basedir }: Project, system: System): SystemSettings {
  const extra = settings.platforms?.[system];
  const { script, module, ...exec } = mergeExec(settings.exec, extra?.exec);
  const inPack = (configured: string): string => projectPath(basedir, configured) || '.';
  return {
    exec: definedOnly({
      script: script && inPack(script),
      module: module?.replace(/^\.\/|\/$/g, ''),
      entrypoint: exec.entrypoint && withSeparateTarget(exec.entrypoint),
      function: exec.function,
      'default-args': exec['default-args'] ?? [],
      cwd: exec.cwd ?? 'project',
      env: exec.env ?? {},
      activate: exec.activate ?? true,
    }),
    requirements: [...(settings.requirements ?? []), ...(extra?.requirements ?? [])].map(inPack),
    dependencies: [...(settings.dependencies ?? []), ...(extra?.dependencies ?? [])],
  };
}
