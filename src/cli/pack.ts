import { loadSource } from '../config/load.js';
import { pack } from '../pack.js';
import type { Reporter } from '../problems.js';
import { displayPath } from '../system/paths.js';
import { count, formatSize } from '../text.js';
import { print } from './terminal.js';

export async function packCommand(source: string, folder: string, reporter: Reporter, quiet = false): Promise<number> {
  const result = await pack(loadSource(source, reporter), folder, reporter);
  if (quiet) return 0;
  const files = result.entries.filter((entry) => entry.kind !== 'folder').length;
  print(`Packed ${displayPath(result.path)} (${count(files, 'file')}, ${formatSize(result.size)})`);
  for (const launcher of result.launchers) print(`Wrote ${displayPath(launcher)}`);
  return 0;
}
