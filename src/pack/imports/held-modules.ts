// The modules that a pack's dependencies really hold, by the wheels that pip would take for this machine.
import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isInstallerOption, parseLine } from '../../formats/requirements/line.js';
import type { PythonRange } from '../../formats/versions/python-range.js';
import { openToolbox, runPip } from '../../python-tools/toolbox.js';
import { namesIn } from '../../system/paths.js';
import { UserError } from '../../system/problems.js';
import { installedName, readWheel } from '../wheel/read.js';

// This serves only a warning, so it is worth little waiting.
const LONGEST_WAIT_MILLISECONDS = 60_000;
const DOWNLOAD = ['download', '--only-binary=:all:', '--retries=0', '--timeout=5', '--no-input'];

export interface ModuleRequest {
  /** As in a requirements file, whose relative paths start at `basedir`. */
  lines: string[];
  /** Then they are all that is installed, and lack whatever is omitted. */
  isLocked: boolean;
  basedir: string;
  range: PythonRange;
  work: string;
}

/** pip would run a source's build backend to learn what it needs, which nobody has asked for. */
function needsNoBuild(line: string): boolean {
  return parseLine(line).every((item) => {
    if (item.option) return isInstallerOption(item) && item.option !== 'no-binary';
    const place = item.requirement ? item.requirement.url : item.value;
    return place === undefined || place.endsWith('.whl');
  });
}

async function modulesInWheel(file: string): Promise<string[]> {
  const wheel = await readWheel(file);
  return wheel.items.map((item) => installedName(wheel, item).split(/[/.]/)[0] ?? '');
}

async function download({ lines, isLocked, basedir, range, work }: ModuleRequest): Promise<string[] | undefined> {
  const folder = mkdtempSync(path.join(work, 'imports-'));
  const listing = `${folder}.txt`;
  writeFileSync(listing, `\uFEFF${lines.join('\n')}\n`); // With the mark, pip reads UTF-8 on every system.
  const toolbox = await openToolbox('looking into the dependencies', range);
  const options = { cwd: basedir, timeout: LONGEST_WAIT_MILLISECONDS };
  const scope = isLocked ? ['--no-deps'] : [];
  const { ok } = await runPip(toolbox, [...DOWNLOAD, ...scope, '-r', listing, '-d', folder], options);
  return ok ? namesIn(folder).map((name) => path.join(folder, name)) : undefined;
}

/** Undefined if that cannot be found out, as with no network, no Python, or a dependency that has no wheel. */
export async function heldModules(request: ModuleRequest): Promise<Set<string> | undefined> {
  if (!request.lines.every(needsNoBuild)) return undefined;
  try {
    const wheels = await download(request);
    if (!wheels) return undefined;
    const modules: string[][] = [];
    for (const wheel of wheels) modules.push(await modulesInWheel(wheel));
    return new Set(modules.flat());
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
