import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { folder, ROOT, type Tree } from './files.js';
import { runResident } from './resident.js';

export type Env = Record<string, string | undefined>;

export interface Options {
  cwd?: string;
  env?: Env;
  input?: string;
  detached?: boolean;
  uid?: number;
  /** For a process that rightly takes longer than other waits may. */
  seconds?: number;
}

export interface Result {
  code: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcessWithoutNullStreams;
  done: Promise<Result>;
  /** Resolves once either stream has shown the text. */
  shows(text: string): Promise<void>;
}

export const isWindows = process.platform === 'win32';

/** Windows' own look-up of these folders fails if they are missing. */
export const WINDOWS_HOME: Tree = { 'AppData/Local/': '', 'AppData/Roaming/': '' };

export function windowsHomeVariables(home: string): Env {
  return { USERPROFILE: home, APPDATA: `${home}\\AppData\\Roaming`, LOCALAPPDATA: `${home}\\AppData\\Local` };
}

/** No variable leads Windows to another registry. An installer would write the PATH there, and a menu entry its name. */
export const OUT_OF_THE_REGISTRY: Env = { PYEMPAQ_NO_MODIFY_PATH: '1', PYEMPAQ_MENU: '0' };

const home = folder(isWindows ? WINDOWS_HOME : {});

// These ignore case as Windows does, where an inherited "AppData" would be a rival of our "APPDATA".
const SETTINGS =
  /^(PIP_|UV_|PYEMPAQ_|PYTHON|GITHUB_|ACTIONS_|RUNNER_|ImageOS$|INPUT_|XDG_|DISPLAY|VIRTUAL_ENV|PATH$|CI$|LC_)|_proxy$/i;
// Node would parse these at every start, and loopback needs none of them.
const CERTIFICATES = /^NODE_EXTRA_CA_CERTS$/;
const HOME_FOLDERS = /^(HOME|HOMEDRIVE|HOMEPATH|USERPROFILE|APPDATA|LOCALAPPDATA)$/i;

/** What scripts/prepare-tests.ts has made: uv, and a Python that starts quickly. */
const PREPARED_FOLDERS = [path.join(ROOT, '.cache/uv'), path.join(ROOT, '.cache/python/bin')];

/** No index, proxy, display, home folder or registry of the real machine is within a test's reach. */
export const CLEAN_ENV: Env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => ![SETTINGS, CERTIFICATES, HOME_FOLDERS].some((names) => names.test(name)),
    ),
  ),
  // Only there, since Wine would pass a Unix path on to Windows programs.
  ...(isWindows ? { ...windowsHomeVariables(home), ...OUT_OF_THE_REGISTRY } : {}),
  PATH: [...PREPARED_FOLDERS, process.env.PATH].join(path.delimiter),
  PYENV_ROOT: process.env.PYENV_ROOT ?? path.join(process.env.HOME ?? '', '.pyenv'),
  HOME: home,
  LANG: 'C.UTF-8',
  PIP_CONFIG_FILE: isWindows ? 'nul' : '/dev/null',
  PIP_NO_INDEX: '1',
  PIP_RETRIES: '0',
  PYTHONIOENCODING: 'utf-8',
  PYEMPAQ_GUI: '0',
  PYEMPAQ_PYTHON_MIRROR: 'file:///no-mirror',
};

/** The longest that a test waits for any one thing. It only ends a hang: no test depends on timing. */
const PATIENCE_SECONDS = 50;

export async function until(condition: () => unknown, what = () => condition.toString()): Promise<void> {
  const deadline = Date.now() + PATIENCE_SECONDS * 1000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`waited ${PATIENCE_SECONDS} s in vain for ${what()}`);
    await delay(20);
  }
}

const lf = (text: string) => text.replaceAll('\r\n', '\n');

export function start(
  command: string[],
  { input, env, seconds = PATIENCE_SECONDS, ...options }: Options = {},
): Started {
  const child = spawn(command[0], command.slice(1), { cwd: home, ...options, env: { ...CLEAN_ENV, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
  }
  child.stdin.on('error', () => undefined);
  if (input !== undefined) child.stdin.end(input);
  let ended = false;
  const done = new Promise<Result>((resolve, reject) => {
    const timer = setTimeout(() => {
      child.kill('SIGKILL');
      for (const stream of child.stdio) stream?.destroy();
      reject(new Error(`still running after ${seconds} s: ${command.join(' ')}\n${output.stdout}${output.stderr}`));
    }, seconds * 1000).unref();
    child.once('error', reject).once('close', (code, signal) => {
      clearTimeout(timer);
      ended = true;
      resolve({ code, signal, stdout: lf(output.stdout), stderr: lf(output.stderr) });
    });
  });
  const all = () => output.stdout + output.stderr;
  const shows = (text: string) =>
    until(
      () => {
        if (ended && !all().includes(text)) throw new Error(`ended without showing "${text}":\n${all()}`);
        return all().includes(text);
      },
      () => `"${text}" after:\n${all()}`,
    );
  return { child, done, shows };
}

export function run(command: string[], options: Options = {}): Promise<Result> {
  return start(command, { input: '', ...options }).done;
}

export async function output(command: string[], options: Options = {}): Promise<string> {
  const result = await run(command, options);
  if (result.code !== 0) throw new Error(`${command.join(' ')} failed:\n${result.stdout}${result.stderr}`);
  return result.stdout.trim();
}

export const CLI = path.join(ROOT, 'dist/cli/index.js');

export function cliInOwnProcess(args: string[], options: Options = {}): Promise<Result> {
  return run([process.execPath, CLI, ...args], options);
}

/** Node reads these only as it starts. */
const READ_AT_START = /^(NODE_|TZ$)/;

export async function cli(args: string[], options: Options = {}): Promise<Result> {
  const { cwd = home, env = {}, seconds = PATIENCE_SECONDS, ...ofProcess } = options;
  const needsOwnProcess =
    Object.keys(ofProcess).length > 0 || Object.keys(env).some((name) => READ_AT_START.test(name));
  if (needsOwnProcess) return cliInOwnProcess(args, options);
  const answer = await runResident(CLI, { args, cwd, env: { ...CLEAN_ENV, ...env } }, seconds);
  return { code: answer.code, signal: null, stdout: lf(answer.stdout), stderr: lf(answer.stderr) };
}

export async function isAlive(pid: number): Promise<boolean> {
  // A small Linux may have no ps.
  if (process.platform === 'linux') {
    const status = await readFile(`/proc/${pid}/status`, 'utf8').catch(() => '');
    return /^State:\s+[^Z\s]/m.test(status);
  }
  const probe = isWindows ? ['tasklist', '/fi', `pid eq ${pid}`, '/nh'] : ['ps', '-o', 'stat=', '-p', String(pid)];
  return run(probe).then(({ stdout }) => (isWindows ? stdout.includes(String(pid)) : /^\s*[^Z\s]/.test(stdout)));
}

/** Of all processes, on Linux or macOS. */
export async function commandLines(): Promise<string[]> {
  if (process.platform !== 'linux') return (await output(['ps', '-axww', '-o', 'command='])).split('\n');
  const pids = (await readdir('/proc')).filter((name) => /^\d+$/.test(name));
  return Promise.all(pids.map((pid) => readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '')));
}

/** Python code that runs its arguments on a pseudo-terminal. */
export const IN_TERMINAL = 'import pty, sys; sys.exit(pty.spawn(sys.argv[1:]) >> 8)';

/** A key that comes before Wine has taken the terminal over does not count as Enter. */
export function pressEnterUntilDone({ child }: Started): Promise<void> {
  return until(() => {
    if (child.exitCode !== null) return true;
    child.stdin.write('\r');
    return false;
  });
}
