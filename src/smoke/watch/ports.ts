// Which TCP ports a running program listens on, and where on loopback it alone answers.
import { readFileSync, readlinkSync } from 'node:fs';
import { SocketAddress } from 'node:net';
import { ask } from '../../python-tools/toolbox.js';
import { namesIn } from '../../system/paths.js';
import { runProgram } from '../../system/run-program.js';
import { hostSystem } from '../../system/targets.js';

const LISTENING_STATE = '0A';
const LSOF = ['/usr/sbin/lsof', '-n', '-P', '-iTCP', '-sTCP:LISTEN', '-F', 'ptn'];
const LOOPBACK_OF_ANY = new Map(Object.entries({ '0.0.0.0': '127.0.0.1', '::': '::1' }));
const LOOPBACK = /^(127\.|::1$)/;

export interface Address {
  host: string;
  port: number;
}

export interface Listener extends Address {
  isOwn: boolean;
}

/** Linux prints an address in groups of four bytes, each as a number whose lowest byte is the first. */
function hostFromHex(hex: string): string {
  const bytes = Buffer.from(hex, 'hex').swap32();
  if (bytes.length === 4) return bytes.join('.');
  const groups = bytes.toString('hex').match(/.{4}/g) ?? [];
  return new SocketAddress({ address: groups.join(':'), family: 'ipv6' }).address;
}

/** `table` is /proc/net/tcp or tcp6. `openFiles` are the program's, as in "socket:[123]". */
export function listenersInProc(table: string, openFiles: string[]): Listener[] {
  const rows = table.split('\n').map((row) => row.trim().split(/\s+/));
  return rows
    .filter(([, , , state]) => state === LISTENING_STATE)
    .map(([, local = '', , , , , , , , inode]) => {
      const [host = '', port = ''] = local.split(':');
      return { host: hostFromHex(host), port: parseInt(port, 16), isOwn: openFiles.includes(`socket:[${inode}]`) };
    });
}

/** Each line of the listing starts with a letter for its field: a process, a type or a name. */
export function listenersInLsof(listing: string, processes: number[]): Listener[] {
  const listeners: Listener[] = [];
  let isOwn = false;
  let anyHost = '';
  for (const line of listing.split('\n')) {
    if (line.startsWith('p')) isOwn = processes.includes(Number(line.slice(1)));
    if (line.startsWith('t')) anyHost = line === 'tIPv6' ? '::' : '0.0.0.0';
    const [, host, port] = /^n\[?(.*?)\]?:(\d+)$/.exec(line) ?? [];
    if (host) listeners.push({ host: host === '*' ? anyHost : host, port: Number(port), isOwn });
  }
  return listeners;
}

/** A process may end, or close a file, while it is looked at. A machine may have no IPv6. */
function unlessGone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function onLinux(processes: number[]): Listener[] {
  const links = processes.flatMap((pid) =>
    unlessGone(() => namesIn(`/proc/${pid}/fd`)).map((fd) => `/proc/${pid}/fd/${fd}`),
  );
  const openFiles = links.flatMap((link) => unlessGone(() => [readlinkSync(link)]));
  const tables = ['tcp', 'tcp6'].flatMap((name) => unlessGone(() => [readFileSync(`/proc/net/${name}`, 'utf8')]));
  return tables.flatMap((table) => listenersInProc(table, openFiles));
}

async function onWindows(processes: number[], python: string): Promise<Listener[]> {
  // Most programs have no port, and must not fail because none can be seen.
  const listed = await ask<(Address & { owners: number[] })[]>(python, ['ports_windows.py']).catch(() => []);
  return listed.map(({ host, port, owners }) => ({ host, port, isOwn: owners.some((pid) => processes.includes(pid)) }));
}

/** All of this machine's, as far as the system shows them. */
export async function findListeners(processes: number[], python: string): Promise<Listener[]> {
  if (hostSystem() === 'linux') return onLinux(processes);
  if (hostSystem() === 'windows') return onWindows(processes, python);
  return listenersInLsof((await runProgram(LSOF)).stdout, processes);
}

function targetOf({ host }: Address): string {
  return LOOPBACK_OF_ANY.get(host) ?? host;
}

/** Of two that listen on one port, the one that names the address gets a request before the one that takes any. */
function mayTakeRequestOf(own: Listener, other: Listener): boolean {
  if (other.isOwn || other.port !== own.port) return false;
  return other.host === own.host || other.host === targetOf(own);
}

/** One address for each port on which a request to loopback can reach the program and nobody else. */
export function addressesToAsk(listeners: Listener[]): Address[] {
  const reachable = listeners.filter(
    (own) => own.isOwn && LOOPBACK.test(targetOf(own)) && !listeners.some((other) => mayTakeRequestOf(own, other)),
  );
  const byPort = new Map(reachable.map((own) => [own.port, { host: targetOf(own), port: own.port }]));
  return [...byPort.values()].sort((a, b) => a.port - b.port);
}
