// The real tools: how each is fetched, how it locks, and how it installs from its lock.
import path from 'node:path';
import { folder, type Tree } from '../../support/files.js';
import { PYTHON, UV } from '../../support/host.js';
import { type Env, output } from '../../support/processes.js';
import { SLOW } from '../pypi.js';
import {
  type Declaration,
  forPdm,
  forPipenv,
  forPoetry,
  forUv,
  OLDEST_PYTHON,
  requirementLines,
} from './declarations.js';
import { indexUrl } from './indexes.js';

/** A program's name, and its arguments. */
export type Command = [program: keyof typeof REQUIREMENTS | 'uv', ...args: string[]];

export interface Tool {
  lockFile: string;
  declare(declaration: Declaration): Tree;
  lock: Command[];
  /** Installs into the virtualenv that is active. */
  install: Command;
}

const REQUIREMENTS = {
  poetry: ['poetry==2.5.3'],
  pdm: ['pdm==2.29.4', 'hishel==1.4.0'],
  pipenv: ['pipenv==2026.14.2'],
  pip: ['pip==26.3.1'],
};

const FOR_ALL_MACHINES = ['--universal', `--python-version=${OLDEST_PYTHON}`];

export const UV_LOCK: Tool = {
  lockFile: 'uv.lock',
  declare: forUv,
  lock: [['uv', 'lock']],
  install: ['uv', 'sync', '--frozen', '--active'],
};

export const POETRY_LOCK: Tool = {
  lockFile: 'poetry.lock',
  declare: forPoetry,
  lock: [['poetry', 'lock']],
  install: ['poetry', 'install'],
};

export const PDM_LOCK: Tool = {
  lockFile: 'pdm.lock',
  declare: forPdm,
  lock: [['pdm', 'lock']],
  install: ['pdm', 'sync'],
};

/** PDM locks one version of a package for each range of Pythons that it is given. */
export function pdmLockSplitAt(python: string): Tool {
  return {
    ...PDM_LOCK,
    lock: [
      ['pdm', 'lock', `--python=>=${OLDEST_PYTHON},<${python}`],
      ['pdm', 'lock', `--python=>=${python}`, '--append'],
    ],
  };
}

export const PIPFILE_LOCK: Tool = {
  lockFile: 'Pipfile.lock',
  declare: forPipenv,
  lock: [['pipenv', 'lock']],
  install: ['pipenv', 'sync'],
};

export const PYLOCK_OF_UV: Tool = {
  lockFile: 'pylock.toml',
  declare: forUv,
  lock: [['uv', 'pip', 'compile', 'pyproject.toml', ...FOR_ALL_MACHINES, '-o', 'pylock.toml']],
  install: ['uv', 'pip', 'sync', 'pylock.toml'],
};

export const PYLOCK_OF_PIP: Tool = {
  lockFile: 'pylock.toml',
  declare: (declaration) => ({ 'requirements.txt': requirementLines(declaration) }),
  lock: [['pip', 'lock', '-r', 'requirements.txt']],
  install: ['pip', 'install', '-r', 'pylock.toml'],
};

/** `lock` is our own setting, since no lock file decides it here. */
export function hashedRequirements(lock: boolean): Tool {
  const settings = { name: 'app', exec: { script: 'main.py' }, requirements: ['requirements.txt'], lock };
  const options = [...FOR_ALL_MACHINES, '--generate-hashes', '--emit-index-url'];
  return {
    lockFile: 'requirements.txt',
    declare: (declaration) => ({
      'requirements.in': requirementLines(declaration),
      'pyempaq.yaml': JSON.stringify(settings),
    }),
    lock: [['uv', 'pip', 'compile', 'requirements.in', ...options, '-o', 'requirements.txt']],
    install: ['pip', 'install', '--require-hashes', '-r', 'requirements.txt'],
  };
}

async function fetchTool(name: keyof typeof REQUIREMENTS): Promise<string> {
  const venv = folder();
  await output([UV as string, 'venv', '--python', PYTHON, venv], SLOW);
  await output([UV as string, 'pip', 'install', '--python', venv, ...REQUIREMENTS[name]], SLOW);
  return path.join(venv, 'bin', name);
}

const fetched: Partial<Record<keyof typeof REQUIREMENTS, Promise<string>>> = {};

/** The whole command line. A tool is fetched when it is first needed, which is all that goes online. */
export async function commandLine([program, ...args]: Command, venv: string): Promise<string[]> {
  if (program === 'uv') return [UV as string, ...args];
  const executable = await (fetched[program] ??= fetchTool(program));
  // pip alone does not look for the active virtualenv.
  return program === 'pip' ? [executable, '--python', venv, ...args] : [executable, ...args];
}

/** An empty cache, this virtualenv, and the public index wherever a tool would think of PyPI. */
export function toolVariables(venv: string): Env {
  return {
    HOME: folder(),
    VIRTUAL_ENV: venv,
    PATH: `${path.join(venv, 'bin')}${path.delimiter}${process.env.PATH}`,
    PIP_NO_INDEX: undefined,
    PIP_INDEX_URL: indexUrl('public'),
    PIP_DISABLE_PIP_VERSION_CHECK: '1',
    UV_PYTHON: path.join(venv, 'bin/python'),
    UV_PYTHON_DOWNLOADS: 'never',
    PDM_PYPI_URL: indexUrl('public'),
    PDM_CHECK_UPDATE: 'false',
    PIPENV_PYPI_MIRROR: indexUrl('public'),
    POETRY_KEYRING_ENABLED: 'false',
  };
}
