// Programs as PyEmpaq's users write them: a folder with main.py and assets, and no configuration.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import type { Check } from '../../src/smoke/results.js';
import { LOOPBACK_ONLY } from '../support/extras.js';
import { folder, read, ROOT } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { packSource } from '../support/packs.js';
import { cli, CLI, type Env, output, run } from '../support/processes.js';
import { pixelOf } from '../support/smoke.js';
import { needingIsolation, ONLINE, SLOW, sourceOf, wheelsFor } from './pypi.js';

const PINS = {
  pillow: 'pillow==13.0.0',
  pygame: 'pygame==2.6.1',
  pyglet: 'pyglet==2.1.19',
  PySide6: 'PySide6-Essentials==6.12.1',
  click: 'click==8.5.1',
};
const ORANGE = '#ff8000';
// A picture of 200 by 100 pixels, in a format that all four toolkits read.
const ORANGE_PPM = Buffer.concat([
  Buffer.from('P6 200 100 255\n'),
  Buffer.alloc(200 * 100 * 3, Buffer.from([255, 128, 0])),
]);
const wheels = folder();

async function smoke(source: string, env: Env = { PIP_FIND_LINKS: wheels }) {
  const command = [...LOOPBACK_ONLY, process.execPath, CLI, 'smoke', source, '--json', '--python', PYTHON];
  return JSON.parse((await run(command, { env, seconds: 280 })).stdout).results[0];
}

needingIsolation('after init alone', () => {
  beforeAll(() =>
    output([PYTHON, '-m', 'pip', 'download', '--only-binary=:all:', '-d', wheels, ...Object.values(PINS)], SLOW),
  );

  test.concurrent.each<[string, string, (keyof typeof PINS)[]]>([
    ['tkinter', 'passed', ['pillow']],
    ['pygame', 'passed', ['pygame']],
    ['pyglet', 'passed', ['pyglet', 'pillow']],
    ['qt', 'passed', ['PySide6']],
    ['curses', 'started-only', ['click']],
    ['prompts', 'started-only', ['click']],
  ])('a program with %s is %s, and red without its dependency', async (kind, status, needed) => {
    const source = folder({
      'main.py': read(ROOT, `__tests__/real-projects/plain-folders/with_${kind}.py`),
      'assets/picture.ppm': ORANGE_PPM,
      'assets/title.txt': 'Café',
      'requirements.txt': needed.map((name) => PINS[name]).join('\n'),
    });
    expect(await cli(['init'], { cwd: source, env: { PIP_FIND_LINKS: wheels } })).toMatchObject({ code: 0 });
    const green = await smoke(path.join(source, 'pyempaq.yaml'));
    const failed = green.checks.filter((check: Check) => check.status === 'failed');
    expect([green.status, failed]).toEqual([status, []]);
    const shown = green.screenshot && pixelOf(readFileSync(green.screenshot), 100, 50).colour;
    expect(shown).toBe(status === 'passed' ? ORANGE : undefined);

    writeFileSync(path.join(source, 'requirements.txt'), '');
    expect(await smoke(source)).toMatchObject({ status: 'failed', suggestion: `dependencies: ["${needed[0]}"]` });
  });

  test.concurrent('glances is green unedited', async () => {
    const pyz = await packSource(await sourceOf('glances==4.5.8'), ONLINE);
    const { status, checks } = await smoke(pyz, await wheelsFor(pyz));
    expect([status, checks[1].note]).toEqual(['started-only', 'it waits for a person, on a terminal.']);
  });
});
