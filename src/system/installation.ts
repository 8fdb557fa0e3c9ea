import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The folder that holds this tool: a clone, an npm install or the action's checkout. */
export function toolRoot(): string {
  let folder = __dirname;
  while (!existsSync([folder, 'python-runtime'].join(path.sep))) {
    if (path.dirname(folder) === folder) throw new Error('the python-runtime folder is missing from this install');
    folder = path.dirname(folder);
  }
  return folder;
}

export function toolPath(relative: string): string {
  return [toolRoot(), ...relative.split('/')].join(path.sep);
}

/** With LF line ends, whatever a checkout made of them. */
export function readToolFile(relative: string): string {
  return readFileSync(toolPath(relative), 'utf8').replaceAll('\r\n', '\n');
}

export function toolVersion(): string {
  return (JSON.parse(readToolFile('package.json')) as { version: string }).version;
}
