import { randomBytes } from 'node:crypto';
import * as z from 'zod/mini';
import { runnerWith } from '../formats/versions/runner-pythons.js';
import type { Description } from '../pack/pyz/metadata.js';
import { type Reporter, UserError } from '../system/problems.js';
import { minorOfSpelling, runnersOrDefault } from '../system/targets.js';

const MAX_JOBS = 256;

const cellSchema = z.object({
  os: z.string(),
  /** For a cell that has moved to another runner, the one that the workflow lists. */
  'listed-os': z.optional(z.string()),
  python: z.string(),
  cell: z.string(),
  'download-python': z.optional(z.boolean()),
});
const matrixSchema = z.object({ include: z.array(cellSchema).check(z.minLength(1)) });

export type Matrix = z.output<typeof matrixSchema>;
export type Cell = z.output<typeof cellSchema>;

/** The version whose cells also try the downloaded Python: the newest that the pack takes. */
function versionThatDownloads(versions: string[], description: Description): string | undefined {
  const { publish, python, 'tested-pythons': tested } = description;
  const namesDownload = Object.values(python?.download ?? {}).some(({ url }) => url);
  if (!publish || !namesDownload) return undefined;
  return versions.find((version) => minorOfSpelling(version).join() === tested?.newest.join());
}

export function buildMatrix(systems: string[], pythons: string[], description: Description): Matrix {
  const runners = new Set(runnersOrDefault(systems));
  const versions = new Set(pythons);
  const jobs = runners.size * versions.size;
  if (jobs > MAX_JOBS) throw new UserError(`"os" by "python-versions" makes ${jobs} jobs; GitHub allows ${MAX_JOBS}.`);
  // Random, so that two calls of the workflow in one run keep their results apart.
  const call = randomBytes(4).toString('hex');
  const downloading = versionThatDownloads([...versions], description);
  const include: Cell[] = [];
  for (const os of runners) {
    for (const python of versions) {
      const cell: Cell = { os, python, cell: `${call}-${include.length}` };
      if (python === downloading) cell['download-python'] = true;
      include.push(cell);
    }
  }
  return { include };
}

/** The runner that names the cell's job and its row of the grid. */
export function listedOs(cell: Cell): string {
  return cell['listed-os'] ?? cell.os;
}

/** Moves each cell to a runner that has its Python, and leaves out those for which there is none. */
export function placeCells(cells: Cell[], reporter: Reporter): Cell[] {
  const placed: Cell[] = [];
  const homeless: Cell[] = [];
  for (const cell of cells) {
    const os = runnerWith(cell.python, cell.os);
    if (os === undefined) {
      homeless.push(cell);
    } else if (os === cell.os) {
      placed.push(cell);
    } else {
      reporter.info(`${cell.os} has no Python ${cell.python}, so that cell runs on ${os}.`);
      placed.push({ ...cell, os, 'listed-os': cell.os });
    }
  }
  // GitHub takes no empty matrix, and a run that tests nothing must fail.
  const isNoneLeft = placed.length === 0;
  const fate = isNoneLeft ? 'will fail' : 'is left out';
  for (const { os, python } of homeless) {
    reporter.warn({
      message: `${os} has no Python ${python}, nor has another of GitHub's runners of that system and processor, so that cell ${fate}.`,
    });
  }
  return isNoneLeft ? cells : placed;
}

export function parseMatrix(text: string): Matrix {
  try {
    return matrixSchema.parse(JSON.parse(text));
  } catch {
    throw new UserError('input "matrix" must be the "matrix" output of the pack command.');
  }
}
