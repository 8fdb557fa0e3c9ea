// Which windows a running program has, and what they show. A script for each system asks the window system.
import { mkdirSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Metadata } from '../../pack/pyz/metadata.js';
import { cacheFolder } from '../../system/cache-folder.js';
import { toolPath } from '../../system/installation.js';
import { runProgram } from '../../system/run-program.js';
import { hostSystem, type Version } from '../../system/targets.js';
import { lastLines } from '../../system/text.js';

// Toolkits keep tiny windows for their own use.
const SMALLEST_SIDE = 10;
const LOOK_MILLISECONDS = 30_000;

export interface ScreenWindow {
  id: number;
  /** Its process, and on Windows that one's ancestors. Empty if it names none. */
  owners: number[];
  /** macOS gives none. */
  title?: string;
  width: number;
  height: number;
}

export type Look = { windows: ScreenWindow[] } | { whyBlind: string };

/** The Python that asks, and the variables that lead to the display. */
export interface Viewer {
  python: string;
  env: NodeJS.ProcessEnv;
}

function askScreen({ python, env }: Viewer, ...args: string[]): ReturnType<typeof runProgram> {
  const script = toolPath(`python-packtime/screen_${hostSystem()}.py`);
  return runProgram([python, '-E', '-s', '-B', script, ...args], { env, timeout: LOOK_MILLISECONDS });
}

export async function lookAtScreen(viewer: Viewer): Promise<Look> {
  if (hostSystem() === 'linux' && !viewer.env.DISPLAY) return { whyBlind: 'there is no display' };
  const { ok, stdout, output } = await askScreen(viewer);
  if (!ok) return { whyBlind: lastLines(output, 1) };
  const windows = JSON.parse(lastLines(stdout, 1, Infinity)) as ScreenWindow[];
  return { windows: windows.filter(({ width, height }) => Math.min(width, height) >= SMALLEST_SIDE) };
}

/** Only X has windows that name no process. Such a window is a program's if it was not there before its start. */
export async function windowsBeforeStart(viewer: Viewer): Promise<number[]> {
  if (hostSystem() !== 'linux') return [];
  const look = await lookAtScreen(viewer);
  return 'windows' in look ? look.windows.map(({ id }) => id) : [];
}

/** The largest comes first. */
export function ownWindows(windows: ScreenWindow[], processes: number[], before: number[]): ScreenWindow[] {
  const isOwn = ({ id, owners }: ScreenWindow): boolean =>
    owners.length > 0 ? owners.some((pid) => processes.includes(pid)) : !before.includes(id);
  const areaOf = ({ width, height }: ScreenWindow): number => width * height;
  return windows.filter(isOwn).sort((a, b) => areaOf(b) - areaOf(a));
}

/** A PNG of that window alone, since the rest of a real screen is private. */
export async function pictureOf(viewer: Viewer, { id }: ScreenWindow): Promise<Buffer | undefined> {
  if (hostSystem() !== 'linux') return undefined;
  const { ok, stdout } = await askScreen(viewer, String(id));
  return ok ? Buffer.from(lastLines(stdout, 1, Infinity), 'base64') : undefined;
}

/** Returns the file. It is not put into the current folder, where the next pack would take it along. */
export function saveScreenshot(picture: Buffer, { install }: Metadata, python: Version): string {
  const folder = path.join(cacheFolder() ?? os.tmpdir(), 'screenshots');
  const minor = python.slice(0, 2).join('.');
  const file = path.join(folder, `${path.basename(install)}-python${minor}.png`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, picture);
  return file;
}
