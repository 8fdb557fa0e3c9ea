// uv ignores the upper end of a dependency's Requires-Python, and so does a locked pack. Its author should know.
import { evaluate, pythonEnvironment } from '../../../formats/requirements/markers.js';
import {
  defaultPythons,
  LATEST_PATCH,
  minorFits,
  type PythonRange,
  rangeOfSpecifier,
} from '../../../formats/versions/python-range.js';
import { ask } from '../../../python-tools/toolbox.js';
import { warnOfFirst } from '../../../system/problems.js';
import { parseVersion } from '../../../system/targets.js';
import type { PinList } from '../../pyz/pin-list.js';
import { readWheel } from '../../wheel/read.js';
import type { LockJob } from '../job.js';
import { type Pin, wheelsOf } from '../pins.js';

/** Each pin's Requires-Python, or "". A wheel on this machine is read, and the indexes are asked for the others. */
async function requiresPythonOf(pins: Pin[], list: PinList, job: LockJob): Promise<string[]> {
  const files = pins.map((pin) => wheelsOf(pin).find(({ file }) => file)?.file);
  const remote = list.pins.filter((_, index) => !files[index]);
  const request = { ...list, pins: remote, folder: job.basedir };
  const answers = remote.length > 0 ? await ask<string[]>(job.toolbox.python, ['requires_python.py'], request) : [];
  const specifiers: string[] = [];
  for (const file of files) {
    const specifier = file ? (await readWheel(file)).requiresPython : answers.shift();
    specifiers.push(specifier ?? '');
  }
  return specifiers;
}

/** The default Pythons under which the pack installs a pin, though its own specifier rules them out. */
function pythonsBeyond(specifier: string, pin: Pin, range: PythonRange): string[] {
  const own = rangeOfSpecifier(specifier);
  if (!own) return [];
  return defaultPythons(range).filter((python) => {
    const minor = parseVersion(python);
    const isUsed = evaluate(pin.marker, pythonEnvironment([...minor, LATEST_PATCH])) !== false;
    return isUsed && !minorFits(minor, own);
  });
}

/** `list` holds the same pins, as the pack will. */
export async function warnOfUpperBounds(pins: Pin[], list: PinList, job: LockJob): Promise<void> {
  const specifiers = await requiresPythonOf(pins, list, job);
  const warnings: string[] = [];
  for (const [index, pin] of pins.entries()) {
    const specifier = specifiers[index] ?? '';
    const beyond = pythonsBeyond(specifier, pin, job.range);
    if (beyond.length === 0) continue;
    warnings.push(
      `${pin.name} ${pin.version} says that it needs Python ${specifier}, but the pack also installs it on ${beyond.join(', ')}. ` +
        'Set "maximum-python-version" if it does not work there.',
    );
  }
  warnOfFirst(warnings, job.reporter);
}
