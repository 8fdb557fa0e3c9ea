// `python: true`: a python-build-standalone from the table that scripts/python_table.py writes.
import type { Project } from '../config/project.js';
import { defaultPythons, describeRange, fits } from '../config/python-range.js';
import type { Config } from '../config/schema.js';
import type { Reporter } from '../problems.js';
import { type Description, type Download, pythonsOf } from '../pyz/metadata.js';
import { parseVersion, type Platform, PLATFORMS } from '../targets.js';
import table from './standalone-pythons.json' with { type: 'json' };

interface Build {
  version: string;
  files: Partial<Record<Platform, { path: string; sha256: string }>>;
}

/** With `true`, and the default that `publish` brings, spelled out. */
export function pythonSettings({ settings }: Project): Exclude<Config['python'], boolean> {
  const python = settings.python ?? settings.publish !== undefined;
  return python === true ? { download: 'auto' } : python || undefined;
}

/** The newest that fits. One that the bundle has wheels for comes first, then one that the default matrix tests. */
function downloadFor(platform: Platform, description: Description): Download | undefined {
  const range = pythonsOf(description);
  const tested = defaultPythons(range);
  const minorOf = ({ version }: Build): string => parseVersion(version).slice(0, 2).join('.');
  const score = (build: Build): number =>
    2 * Number(`${platform} ${minorOf(build)}` in (description.bundle?.targets ?? {})) +
    Number(tested.includes(minorOf(build)));
  const builds: Build[] = table.builds;
  const [best] = builds
    .filter((build) => build.files[platform] && fits(parseVersion(build.version), range))
    .sort((a, b) => score(b) - score(a));
  const file = best?.files[platform];
  return file && { url: `${table.url}/${file.path}`, ...file };
}

/** Comes after locking, which may raise the minimum and make a bundle. */
export function withBuiltInPython(project: Project, description: Description, reporter: Reporter): Description {
  if (pythonSettings(project)?.download !== 'auto' || !description.python) return description;
  const found = PLATFORMS.flatMap((platform) => {
    const download = downloadFor(platform, description);
    return download ? [[platform, download] as const] : [];
  });
  if (found.length === 0) {
    const message = `no Python in the built-in table is ${describeRange(pythonsOf(description))}, so users must bring one. "python.download" can name another.`;
    reporter.warn({ ...project.locate(['python']), message });
  }
  return { ...description, python: { ...description.python, download: Object.fromEntries(found) } };
}
