import { readFileSync } from 'node:fs';
import path from 'node:path';
import { folder, list, type Tree } from './files.js';
import { PYTHON } from './host.js';
import { cli, type Env, type Options, output, start } from './processes.js';
import { project } from './projects.js';
import { wheel } from './wheels.js';

export async function tryPack(source: string, env: Env = {}) {
  const out = folder();
  const result = await cli([source, '-o', out], { env });
  return { ...result, out, pyz: path.join(out, list(out).find((name) => name.endsWith('.pyz')) ?? 'none') };
}

export async function packSource(source: string, env: Env = {}): Promise<string> {
  const { code, stderr, pyz } = await tryPack(source, env);
  if (code !== 0) throw new Error(stderr);
  return pyz;
}

export function packScript(script: string, settings: object = {}, tree: Tree = {}, env: Env = {}): Promise<string> {
  return packSource(project(settings, { 'main.py': script, ...tree }), env);
}

export async function inspect(pyz: string) {
  return JSON.parse((await cli(['inspect', pyz, '--json'])).stdout);
}

export async function packedNames(source: string): Promise<string[]> {
  return (await inspect(await packSource(source))).files.map((file: { name: string }) => file.name);
}

export function member(pyz: string, name: string): Promise<string> {
  const code = 'import sys, zipfile; sys.stdout.buffer.write(zipfile.ZipFile(sys.argv[1]).read(sys.argv[2]))';
  return output([PYTHON, '-c', code, pyz, name]);
}

/** A copy with one bit flipped, `distance` bytes behind the first place that holds `near`. */
export function damage(pyz: string, near: string, distance: number): string {
  const bytes = readFileSync(pyz);
  bytes[bytes.indexOf(near) + near.length + distance] ^= 1;
  return path.join(folder({ 'app.pyz': bytes }), 'app.pyz');
}

/** An interpreter, with what it takes to start it and to spell a path for it. */
export interface Interpreter {
  title: string;
  command: string[];
  env?: Env;
  toOwnPath?: (file: string) => string;
}

export function native(executable: string, title = executable): Interpreter {
  return { title, command: [executable] };
}

export function installsIn(base: string): string[] {
  return list(base).flatMap((name) => (name.startsWith('.') ? [] : [path.join(base, name)]));
}

/** An end user's machine: an empty base folder, and a folder of wheels in place of the index. */
export function machine(interpreter: Interpreter = native(PYTHON), env: Env = {}) {
  const { command, toOwnPath = (file) => file } = interpreter;
  const [base, wheels] = [folder(), folder()];
  const own: Env = {
    PYEMPAQ_UNPACK_BASE_PATH: toOwnPath(base),
    PIP_FIND_LINKS: toOwnPath(wheels),
    ...interpreter.env,
    ...env,
  };
  const launch = (pyz: string, args: string[] = [], options: Options = {}) =>
    start([...command, toOwnPath(pyz), ...args], { ...options, env: { ...own, ...options.env } });
  const run = (pyz: string, args: string[] = [], options: Options = {}) =>
    launch(pyz, args, { input: '', ...options }).done;
  return {
    base,
    wheels,
    env: own,
    toOwnPath,
    start: launch,
    run,
    installs: () => installsIn(base),
    runWith: (pyz: string, variables: Env) => run(pyz, [], { env: variables }),
    act: (pyz: string, action: string) => run(pyz, [], { env: { PYEMPAQ_ACTION: action } }),
  };
}

/** For a test whose subject is pip. Otherwise a lock is installed directly, and anything else by uv, which is quicker. */
export const WITH_PIP = { PYEMPAQ_INSTALLER: 'pip' };

export type Machine = ReturnType<typeof machine>;

export function succeeded(stdout: string) {
  return { code: 0, signal: null, stdout, stderr: '' };
}

/** Prints "ready", then ends when its standard input does. */
export const WAITS = 'import sys\nprint("ready", flush=True)\nsys.stdin.read()\nprint(open("main.py").read()[:10])';
export const SHOWS_VERSION = 'import dep\nprint(dep.VERSION)';

/** One whose index has dep 1.0. */
export async function machineWithDep(env: Env = {}, interpreter?: Interpreter) {
  const user = machine(interpreter, env);
  await wheel(user.wheels, 'dep', '1.0');
  return user;
}
