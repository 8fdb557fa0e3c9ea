// The command line's source, run in the test's own process. A plain project is packed with no other program.
import os from 'node:os';
import path from 'node:path';
import { jest } from '@jest/globals';
import { run } from '../../src/cli/run.js';
import type { Metadata } from '../../src/pack/pyz/metadata.js';
import { openPack } from '../../src/pack/pyz/read.js';
import { folder, list, ROOT } from './files.js';
import { CLEAN_ENV, type Env, type Result } from './processes.js';

const TEMPORARY = folder();

/** Runs `work` as if it were a process of its own. It gives the exit code. Only one may run at a time. */
export async function asIfProcess(work: () => Promise<number>, cwd: string, env: Env): Promise<Result> {
  const written = { stdout: '', stderr: '' };
  const before = process.cwd();
  for (const name of ['stdout', 'stderr'] as const) {
    jest.spyOn(process[name], 'write').mockImplementation((text) => {
      written[name] += String(text);
      return true;
    });
  }
  jest.spyOn(os, 'tmpdir').mockReturnValue(TEMPORARY);
  jest.replaceProperty(process, 'env', { ...CLEAN_ENV, ...env });
  // The tool finds its own files from its entry script.
  jest.replaceProperty(process, 'argv', [process.execPath, path.join(ROOT, 'src/cli/index.ts')]);
  process.chdir(cwd);
  try {
    return { code: await work(), signal: null, ...written };
  } finally {
    process.chdir(before);
    jest.restoreAllMocks();
  }
}

export async function tryPackHere(source: string) {
  const out = folder();
  const result = await asIfProcess(() => run([source, '-o', out]), TEMPORARY, {});
  return { ...result, out, pyz: path.join(out, list(out).find((name) => name.endsWith('.pyz')) ?? 'none') };
}

export function cliHere(args: string[], cwd: string): Promise<Result> {
  return asIfProcess(() => run(args), cwd, {});
}

export async function packHere(source: string): Promise<string> {
  const { code, stderr, pyz } = await tryPackHere(source);
  if (code !== 0) throw new Error(stderr);
  return pyz;
}

export async function metadataOf(pyz: string): Promise<Metadata> {
  return (await openPack(pyz)).metadata;
}
