// Downloads a Python's archive once for all projects on this machine.
import path from 'node:path';
import { findPython } from '../../python-tools/find-python.js';
import { ask } from '../../python-tools/toolbox.js';
import { cacheFolder } from '../../system/cache-folder.js';
import { statOf } from '../../system/paths.js';
import { messageOf, PackError, type Reporter } from '../../system/problems.js';
import { sha256OfFile } from '../../system/sha256.js';
import { writeAtomically } from '../../system/temporary.js';
import { pythonUrl } from '../contents/built-in-python.js';
import type { Download } from '../pyz/metadata.js';

async function fetchArchive(item: Download, label: string, file: string): Promise<void> {
  const python = await findPython().catch((error: unknown) => {
    throw new PackError(`"standalone" needs Python to download with, but ${messageOf(error)}`);
  });
  const request = { url: pythonUrl(item), sha256: item.sha256, label, file };
  const problem = await ask<string | null>(python.executable, ['downloads.py', 'fetch-file'], request);
  if (!problem) return;
  const advice = item.path ? ' Try again, or name a mirror in PYEMPAQ_PYTHON_MIRROR.' : '';
  throw new PackError(problem + advice);
}

/** Returns the archive's path. Its digest is checked at each use, so a damaged copy is fetched again. */
export async function cachedPython(item: Download, label: string, work: string, reporter: Reporter): Promise<string> {
  const file = path.join(cacheFolder() ?? work, 'pythons', item.sha256);
  if (statOf(file)?.isFile() && (await sha256OfFile(file)) === item.sha256) return file;
  reporter.info(`Fetching ${label}`);
  await writeAtomically(file, (partial) => fetchArchive(item, label, partial));
  return file;
}
