// Finding what to run in a folder that does not say.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { statOf } from '../system/paths.js';

const USUAL_SCRIPTS = ['main.py', 'app.py', '__main__.py'];
const NOT_PROGRAMS = /^(setup|conftest|noxfile|test_.*|.*_test)\.py$/;

export interface Candidate {
  key: 'script' | 'module';
  value: string;
}

/** The script that a folder runs without being told. */
export function usualScript(folder: string): string | undefined {
  return USUAL_SCRIPTS.find((name) => statOf(path.join(folder, name))?.isFile());
}

/** What looks like a program, the likeliest first. */
export function candidatePrograms(folder: string): Candidate[] {
  const isFile = (name: string): boolean => Boolean(statOf(path.join(folder, name))?.isFile());
  const namesIn = (inner: string): string[] =>
    statOf(path.join(folder, inner))?.isDirectory() ? readdirSync(path.join(folder, inner)).sort() : [];
  const names = namesIn('');
  const scripts = names.filter((name) => /\.pyw?$/.test(name) && !NOT_PROGRAMS.test(name) && isFile(name));
  const guarded = scripts.filter((name) => readFileSync(path.join(folder, name), 'latin1').includes('__main__'));
  const usual = [...USUAL_SCRIPTS, 'cli.py', `${path.basename(folder)}.py`].filter(isFile);
  const folders = names.filter((name) => !name.includes('.') && !/^(tests?|docs|examples)$/.test(name));
  const modules = folders.filter((name) => isFile(`${name}/__main__.py`));
  const deeper = folders
    .flatMap((name) => USUAL_SCRIPTS.slice(0, 2).map((script) => `${name}/${script}`))
    .filter(isFile);
  const asScripts = (values: string[]): Candidate[] => values.map((value) => ({ key: 'script', value }));
  const likely = [
    ...asScripts(usual),
    ...modules.map((value): Candidate => ({ key: 'module', value })),
    ...asScripts([...guarded.filter((name) => !usual.includes(name)), ...deeper]),
  ];
  return likely.length > 0 ? likely : asScripts(scripts);
}
