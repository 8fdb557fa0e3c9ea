// The machines that a project's own wheels serve, and the cells of the test matrix that they do not.
import type { PythonRange } from '../../formats/versions/python-range.js';
import { type Source, statedPythons } from '../../project/source.js';
import type { Reporter } from '../../system/problems.js';
import { hasOwnWheel, type OwnWheelPythons } from '../contents/own-wheel-pythons.js';
import { type Matrix, matrixPythons } from '../contents/tested-pythons.js';
import type { OwnWheel } from '../pyz/metadata.js';
import { type Target, testedTargets } from './bundle-targets.js';
import { hasWheelFor } from './choose-wheels.js';
import { describeTargets, servedPythons } from './holes.js';

export function pythonsWithOwnWheel(wheels: OwnWheel[], range: PythonRange): OwnWheelPythons {
  const files = wheels.map(({ file }) => ({ name: file, sha256: '' }));
  return servedPythons(range, (target) => hasWheelFor(files, target));
}

/** Goes by the Pythons that the project claims, of which the pack has kept only those with a wheel. */
export function warnOfUnservedTargets(
  source: Source,
  served: OwnWheelPythons,
  matrix: Matrix,
  reporter: Reporter,
): void {
  const stated = statedPythons(source);
  const statesMinimum = stated.minimum.length > 0;
  const pythons = matrixPythons(matrix.pythons, stated, statesMinimum);
  const targets = testedTargets(pythons, matrix.platforms, stated);
  const isServed = ({ platform, python }: Target): boolean => hasOwnWheel(served, platform, python);
  const withNoWheel = matrix.platforms.filter((platform) => served[platform]?.length === 0);
  const holes = targets.filter((target) => !isServed(target) && !withNoWheel.includes(target.platform));
  const warn = (message: string): void => reporter.warn({ ...source.locate(['wheels'], 'key'), message });
  if (withNoWheel.length > 0) {
    warn(
      `there is no wheel for ${withNoWheel.join(', ')}, so the pack will not run there. Add such wheels, or leave that out of the workflow's "os".`,
    );
  }
  if (holes.length > 0) {
    warn(
      `there is no wheel for ${describeTargets(holes)}, so users of that need another Python. Add such wheels, or narrow "unpack-restrictions".`,
    );
  }
}
