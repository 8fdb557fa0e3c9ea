import { randomBytes } from 'node:crypto';
import * as z from 'zod/mini';
import { defaultPythons, type PythonRange } from '../config/python-range.js';
import { UserError } from '../problems.js';
import { DEFAULT_RUNNERS } from '../targets.js';

const MAX_JOBS = 256;

const matrixSchema = z.object({
  include: z.array(z.object({ os: z.string(), python: z.string(), cell: z.string() })).check(z.minLength(1)),
});

export type Matrix = z.output<typeof matrixSchema>;
export type Cell = Matrix['include'][number];

export function buildMatrix(systems: string[], pythons: string[], range: PythonRange): Matrix {
  const runners = new Set(systems.length > 0 ? systems : Object.keys(DEFAULT_RUNNERS));
  const versions = new Set(pythons.length > 0 ? pythons : defaultPythons(range));
  if (runners.size * versions.size > MAX_JOBS) {
    throw new UserError(
      `"os" by "python-versions" makes ${runners.size * versions.size} jobs; GitHub allows ${MAX_JOBS}.`,
    );
  }
  // Random, so that two calls of the workflow in one run keep their results apart.
  const call = randomBytes(4).toString('hex');
  const pairs = [...runners].flatMap((os) => [...versions].map((python) => ({ os, python })));
  return { include: pairs.map((pair, index) => ({ ...pair, cell: `${call}-${index}` })) };
}

export function parseMatrix(text: string): Matrix {
  try {
    return matrixSchema.parse(JSON.parse(text));
  } catch {
    throw new UserError('input "matrix" must be the "matrix" output of the pack command.');
  }
}
