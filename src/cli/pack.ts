import path from 'node:path';
import { describeSize, pack } from '../pack/pack.js';
import { loadSource } from '../project/load.js';
import { displayPath, statOf } from '../system/paths.js';
import { type Reporter, UserError } from '../system/problems.js';
import { shellWord } from '../system/text.js';
import type { Options } from './command-line.js';
import { looksLikePack } from './pack-or-source.js';
import { print } from './terminal.js';

// With no version, py goes by the pack's first line, which can lead it to the Microsoft Store's placeholder.
const PYTHON = process.platform === 'win32' ? 'py -3' : 'python3';

function howToUse(pyz: string): string {
  return `  Run it:   ${PYTHON} ${shellWord(pyz)}\n  Test it:  pyempaq smoke ${shellWord(pyz)}`;
}

function refuseFileNames(source: string, folder: string): void {
  if (looksLikePack(source)) {
    throw new UserError(`${source} is a pack already.\n${howToUse(source)}`);
  }
  if (/\.pyz$/i.test(folder) && !statOf(folder)?.isDirectory()) {
    const meant = shellWord(path.dirname(folder));
    throw new UserError(`-o takes a folder, as in "-o ${meant}". The file is named after the project's "name".`);
  }
}

export async function packCommand(source: string, options: Options, reporter: Reporter): Promise<number> {
  const folder = options['output-dir'] ?? '.';
  refuseFileNames(source, folder);
  const result = await pack(loadSource(source, reporter), folder, reporter);
  if (options.quiet) return 0;
  print(`Packed ${displayPath(result.path)} (${describeSize(result)})`);
  for (const companion of result.companions) print(`Wrote ${displayPath(companion)}`);
  print(howToUse(displayPath(result.path)));
  return 0;
}
