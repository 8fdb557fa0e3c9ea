import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

/** Set for each run, and inherited by whatever it starts. */
export const RUN_MARKER = '_PYEMPAQ_SMOKE_RUN';

function listProcesses(): { pid: number; parent: number }[] {
  const listing = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' }).stdout ?? '';
  return listing.split('\n').map((line) => {
    const [pid, parent] = line.trim().split(/\s+/);
    return { pid: Number(pid), parent: Number(parent) };
  });
}

/** The process and all its descendants. */
function familyOf(root: number): number[] {
  const processes = listProcesses();
  const family = [root];
  // The loop also visits the members that it adds.
  for (const member of family) {
    const children = processes.filter(({ parent }) => parent === member);
    family.push(...children.map(({ pid }) => pid));
  }
  return family;
}

function hasMarker(pid: number, marker: string): boolean {
  try {
    return readFileSync(`/proc/${pid}/environ`).includes(`${RUN_MARKER}=${marker}`);
  } catch {
    return false; // It has gone, or is another user's.
  }
}

/** Daemons have left both the process group and the family tree, but keep their environment. */
function markedProcesses(marker: string): number[] {
  if (process.platform !== 'linux') return [];
  const pids = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map(Number);
  return pids.filter((pid) => hasMarker(pid, marker));
}

/** On Windows `pid` alone is enough, since there a window is listed with its owner's ancestors. */
export function processesOf(pid: number, marker: string): number[] {
  return process.platform === 'win32' ? [pid] : [...familyOf(pid), ...markedProcesses(marker)];
}

function kill(target: number): void {
  try {
    process.kill(target, 'SIGKILL');
  } catch {
    // It has gone already.
  }
}

/** `pid` itself is used only while it is alive, since a pid may be reused once its process has gone. */
export function killTree(pid: number, isAlive: boolean, marker: string): void {
  if (process.platform === 'win32') {
    if (!isAlive) return;
    spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { stdio: 'ignore' });
    kill(pid);
    return;
  }
  const processGroup = -pid;
  const family = isAlive ? familyOf(pid) : [];
  for (const target of [processGroup, ...family, ...markedProcesses(marker)]) kill(target);
}
