// The surroundings of a user who has no Python, no pip or uv, and no index.
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { withoutVariables } from '../../system/job-secrets.js';
import { hostSystem } from '../../system/targets.js';

const PYTHON_PROGRAM = /^(py|pyw|pythonw?[\d.]*t?|pypy[\d.]*|pip[\d.]*|uv)(\.exe|\.bat|\.cmd)?$/i;
const PYTHON_LIBRARY = /^libpython/;
const LEADS_TO_PYTHON = /^(PIP_|UV_|PYEMPAQ_(INSTALLER|PYTHON_MIRROR)$|PATH$|LD_LIBRARY_PATH$)/i;

/** A PATH may name a folder that is gone or forbidden. */
function readableNames(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function fillWithLinks(standIn: string, folder: string, names: string[]): void {
  mkdirSync(standIn, { recursive: true });
  for (const name of names) symlinkSync(path.resolve(folder, name), path.join(standIn, name));
}

/**
 * In a list such as PATH, a folder that holds a file to hide gives way to one with links to its other files.
 * On Windows, where links need a privilege, the folder is only left out.
 */
function hideFrom(searchPath: string, hidden: RegExp, scratch: string): string {
  const folders: string[] = [];
  for (const [index, folder] of searchPath.split(path.delimiter).entries()) {
    const names = readableNames(folder);
    const visible = names.filter((name) => !hidden.test(name));
    if (visible.length === names.length) {
      folders.push(folder);
    } else if (hostSystem() !== 'windows') {
      const standIn = path.join(scratch, String(index));
      fillWithLinks(standIn, folder, visible);
      folders.push(standIn);
    }
  }
  return folders.join(path.delimiter);
}

export function withoutPython(env: NodeJS.ProcessEnv, scratch: string): NodeJS.ProcessEnv {
  const { PATH = '', LD_LIBRARY_PATH } = process.env;
  const variables: NodeJS.ProcessEnv = {
    ...withoutVariables(env, LEADS_TO_PYTHON),
    PATH: hideFrom(PATH, PYTHON_PROGRAM, path.join(scratch, 'programs')),
    PIP_NO_INDEX: '1',
    PIP_CONFIG_FILE: hostSystem() === 'windows' ? 'nul' : os.devNull,
  };
  // setup-python puts its own library there, which the standalone file's Python would load.
  if (LD_LIBRARY_PATH) {
    variables.LD_LIBRARY_PATH = hideFrom(LD_LIBRARY_PATH, PYTHON_LIBRARY, path.join(scratch, 'libraries'));
  }
  return variables;
}
