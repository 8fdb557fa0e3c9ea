// The machines on which a lock's packages would have to be built, though another Python there has their wheels.
import { fittingMinors, type PythonRange } from '../config/python-range.js';
import type { WheelGaps } from '../plan/plan.js';
import { isOlder, NEWEST_PYTHON, PLATFORMS } from '../targets.js';
import { isNeeded } from './bundle-targets.js';
import { chooseWheels } from './choose-wheels.js';
import { type Pin, wheelsOf } from './pins.js';

export function wheelGaps(pins: Pin[], range: PythonRange): WheelGaps {
  const released = fittingMinors(range).filter((minor) => !isOlder(NEWEST_PYTHON, minor));
  const gaps: WheelGaps = {};
  for (const platform of PLATFORMS) {
    const targets = released.map((minor) => ({ platform, python: minor.join('.') }));
    for (const pin of pins) {
      const lacking = targets.filter((target) => chooseWheels(wheelsOf(pin), target).length === 0);
      // With no wheel for any of them, no Python is better than another.
      if (lacking.length === targets.length) continue;
      for (const target of lacking.filter((item) => isNeeded(pin.marker, item, range))) {
        (gaps[`${platform} ${target.python}`] ??= []).push(pin.name);
      }
    }
  }
  return gaps;
}
