// The settings that serve a web app, on loopback only, where running its file would serve nothing.
import path from 'node:path';
import type { Study } from './code/study.js';
import { someSourceHas, type WebApp } from './code/web-apps.js';
import type { Setting } from './setting-lines.js';

const LOOPBACK = '127.0.0.1';
// Flask's own 5000 belongs to AirPlay on a Mac.
const PORT = '8000';
const BRINGS_UVICORN = /^\s*(uvicorn|fastapi *\[.*(standard|all)|fastapi-cli|gradio|nicegui)/i;

/** What follows `python`. Its paths start at the folder in which the program starts. */
interface ServingCommand {
  /** Lines of Python to run, or else a module. */
  run: string[] | string;
  args: string[];
  defaultArgs?: string[];
}

/** Python reads that alike. */
export function literal(text: string): string {
  return JSON.stringify(text);
}

/** Python code that defines `own(name)`. That finds a project's file from any current folder, as when a server restarts. */
export const DEFINES_OWN = 'own = lambda name: os.path.abspath(os.path.join(os.environ["PYEMPAQ_PROJECT_DIR"], name))';

function runningScript(file: string): string[] {
  return [
    `sys.path[0] = os.path.abspath(${literal(path.posix.dirname(file))})`,
    `runpy.run_path(${literal(file)}, run_name="__main__")`,
  ];
}

/** It has no flag and no variable for its address. Its reloader has nothing to do in an install. */
function niceGuiCommand(file: string): ServingCommand {
  const withDefaults = `ui.run = functools.partial(ui.run, host=${literal(LOOPBACK)}, reload=False)`;
  return { run: ['import functools', 'from nicegui import ui', withDefaults, ...runningScript(file)], args: [] };
}

/** A new user has no database, and an update may bring migrations. A database on a server is left to its owner. */
function djangoCommand(study: Study, file: string): ServingCommand {
  const migrate = `subprocess.check_call([sys.executable, ${literal(file)}, "migrate", "--verbosity=0"])`;
  const hasOnlyLocalDatabase =
    someSourceHas(study, /\.backends\.sqlite3/) && !someSourceHas(study, /\.backends\.(postgres|mysql|oracle)/);
  // Without DEBUG, only this flag has the style sheets served.
  const staticFiles = someSourceHas(study, /django\.contrib\.staticfiles/) ? ['--insecure'] : [];
  return {
    run: hasOnlyLocalDatabase ? [migrate, ...runningScript(file)] : runningScript(file),
    args: [],
    defaultArgs: ['runserver', `${LOOPBACK}:${PORT}`, '--noreload', ...staticFiles],
  };
}

function servingCommand(study: Study, { framework, app }: WebApp, start: string): ServingCommand {
  const { program } = study;
  const file = path.posix.relative(start, program.file);
  if (framework === 'django') return djangoCommand(study, file);
  if (framework === 'nicegui') return niceGuiCommand(file);
  if (framework === 'streamlit') {
    // Unless it is headless, it asks a new user for an email address.
    return { run: 'streamlit', args: ['run', file, `--server.address=${LOOPBACK}`, '--server.headless=true'] };
  }
  const address = [`--host=${LOOPBACK}`, `--port=${PORT}`];
  if (framework === 'flask') return { run: 'flask', args: [`--app=${file}:${app?.name}`, 'run', ...address] };
  const module = path.posix.relative(program.importRoot, program.file).replace(/(\/__init__)?\.py$/, '');
  const root = path.posix.relative(start, program.importRoot);
  const options = [...(root ? [`--app-dir=${root}`] : []), ...(app?.isFactory ? ['--factory'] : [])];
  return { run: 'uvicorn', args: [`${module.replaceAll('/', '.')}:${app?.name}`, ...options, ...address] };
}

function entrypointOf({ run, args }: ServingCommand, innerFolder: string): string[] {
  if (typeof run === 'string' && !innerFolder) return ['-m', run, ...args];
  const lines =
    typeof run === 'string' ? [`runpy.run_module(${literal(run)}, run_name="__main__", alter_sys=True)`] : run;
  const change = innerFolder ? [DEFINES_OWN, `os.chdir(own(${literal(innerFolder)}))`] : [];
  return ['-c', ['import os, runpy, subprocess, sys', ...change, ...lines].join('; '), ...args];
}

function isOpenByDefault(study: Study): boolean {
  return study.web?.framework === 'nicegui' && !someSourceHas(study, /\b(host *=|native *= *True)/);
}

function getsCommand(study: Study): boolean {
  const isOwnScript = study.program.key === 'script' && study.workingFolder !== undefined;
  return study.web?.needsServer === true || (isOpenByDefault(study) && isOwnScript);
}

/** The keys of `exec`, apart from `cwd`, or none if the program is run as it is. `basedir` is the pack's root. */
export function servingTarget(study: Study, basedir: string): Setting[] {
  const { web } = study;
  if (!web || !getsCommand(study)) return [];
  const start = study.workingFolder ?? '.';
  const command = servingCommand(study, web, start);
  const why = `This serves ${study.program.file}, to this machine alone.`;
  return [
    { key: ['exec', 'entrypoint'], value: entrypointOf(command, path.posix.relative(basedir, start)), why },
    ...(command.defaultArgs ? [{ key: ['exec', 'default-args'], value: command.defaultArgs }] : []),
  ];
}

/** The packages that serving it needs, and that its code need not import. `listed` are the project's requirement lines. */
export function lackingServers({ web }: Pick<Study, 'web'>, listed: string[]): string[] {
  const needsUvicorn = web?.needsServer && web.framework === 'fastapi';
  return needsUvicorn && !listed.some((line) => BRINGS_UVICORN.test(line)) ? ['uvicorn'] : [];
}

/** For a program that starts its own server. `hasCommand` says that it runs as `servingTarget` has it. */
export function doubtsAboutAddress(study: Study, hasCommand: boolean): string[] {
  const { web, program } = study;
  if (!web || web.needsServer || (hasCommand && getsCommand(study))) return [];
  if (!isOpenByDefault(study) && !someSourceHas(study, /["']0\.0\.0\.0["']/)) return [];
  return [
    `${program.file} serves on every network that its user is on. Unless others are to reach it, give its server the host "${LOOPBACK}".`,
  ];
}
