import type { ConfigDocument } from '../formats/documents/document.js';
import {
  ANY_PYTHON,
  fittingMinors,
  minorFits,
  type PythonRange,
  rangeOfSpecifier,
} from '../formats/versions/python-range.js';
import { parseVersion, type System, type Version } from '../system/targets.js';
import type { Project } from './declared/project.js';
import { projectPath } from './settings/cross-checks.js';
import { type Config, type Exec, EXEC_TARGETS, type Overrides } from './settings/schema.js';

/** Our settings and what the project says of itself, with the place that they came from. */
export interface Source<Settings extends Overrides = Overrides> {
  file: string;
  basedir: string;
  settings: Settings;
  /** Beside a pyempaq.yaml, only its lock files and its author count. A package's wheel adds to it once that is built. */
  project: Project;
  /** The folder has no configuration, so its settings are all inferred. */
  isBare?: boolean;
  /** The wheels in the artifacts that the action has downloaded. */
  artifactWheels?: string[];
  /** The versions such as 3.12 that the project's own wheels serve, once those are read. */
  servedPythons?: Version[];
  locate: ConfigDocument['locate'];
}

/** One whose settings say what it is called and what it runs. */
export type CompleteSource = Source<Config>;

/** What a Python package leaves open is known only once its wheel is built. */
export type LoadedSource = ({ kind: 'application' } & CompleteSource) | PackageSource;

interface PackageSource extends Source {
  kind: 'package';
  /** For a project that does not claim to give a wheel, in case it gives none that runs. */
  asApplication?: () => CompleteSource;
}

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
export function statedPythons({ settings, project }: Source): PythonRange {
  const inferred = rangeOfSpecifier(project.requiresPython ?? '') ?? ANY_PYTHON;
  const { 'minimum-python-version': minimum, 'maximum-python-version': maximum } =
    settings['unpack-restrictions'] ?? {};
  return {
    minimum: minimum ? parseVersion(minimum) : inferred.minimum,
    maximum: maximum ? parseVersion(maximum) : inferred.maximum,
    excluded: inferred.excluded,
  };
}

/** The Pythons that fit: those that are stated, less any that none of the project's own wheels serves. */
export function pythonRange(source: Source): PythonRange {
  const stated = statedPythons(source);
  if (!source.servedPythons) return stated;
  const served = new Set(source.servedPythons.map(String));
  const fitting = fittingMinors(stated);
  const kept = fitting.filter((minor) => served.has(String(minor)));
  const oldest = kept[0] ?? [];
  const newest = kept.at(-1) ?? [];
  // An end that the wheels serve stays as it was stated, with its patch number.
  const minimum = oldest === fitting[0] ? stated.minimum : oldest;
  const maximum = newest === fitting.at(-1) ? stated.maximum : newest;
  const unserved = fitting.filter((minor) => !kept.includes(minor));
  const isBetweenEnds = (version: Version): boolean => minorFits(version, { minimum, maximum, excluded: [] });
  return { minimum, maximum, excluded: [...stated.excluded, ...unserved].filter(isBetweenEnds) };
}

export function takesWheels({ settings, artifactWheels }: Source): boolean {
  return Boolean(settings.wheels ?? artifactWheels);
}

// Python's flags that take no value, then -m or -c, then what that runs.
const JOINED_TARGET = /^-([bBdEiIOPqsSuvx]*)([mc])(.*)$/s;

/** Python reads ["-umpkg"] as ["-u", "-m", "pkg"]; spelled out, what runs can be checked and found. */
function withSeparateTarget(words: string[]): string[] {
  for (const [index, word] of words.entries()) {
    const [, flags, kind, target] = JOINED_TARGET.exec(word) ?? [];
    if (kind) {
      const separate = [`-${kind}`];
      if (flags) separate.unshift(`-${flags}`);
      if (target) separate.push(target);
      return words.toSpliced(index, 1, ...separate);
    }
    const isValueOfOption = ['-W', '-X'].includes(words[index - 1] ?? '');
    const isScript = !word.startsWith('-') && !isValueOfOption;
    if (isScript) break;
  }
  return words;
}

export function settingsFor({ settings, basedir }: CompleteSource, system: System): SystemSettings {
  const ofSystem = settings.platforms?.[system];
  const { script, module, ...exec } = mergeExec(settings.exec, ofSystem?.exec);
  const inPack = (configured: string): string => projectPath(basedir, configured) || '.';
  return {
    exec: definedOnly({
      script: script && inPack(script),
      module: module?.replace(/^\.\//, '').replace(/\/$/, ''),
      entrypoint: exec.entrypoint && withSeparateTarget(exec.entrypoint),
      function: exec.function,
      'default-args': exec['default-args'] ?? [],
      cwd: exec.cwd ?? 'project',
      env: exec.env ?? {},
      activate: exec.activate ?? true,
    }),
    requirements: [...(settings.requirements ?? []), ...(ofSystem?.requirements ?? [])].map(inPack),
    dependencies: [...(settings.dependencies ?? []), ...(ofSystem?.dependencies ?? [])],
  };
}
