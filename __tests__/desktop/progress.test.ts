import { expect, test } from '@jest/globals';
import { onPosix, PYTHON } from '../support/host.js';
import { machine } from '../support/packs.js';
import { IN_TERMINAL } from '../support/processes.js';
import { stalledPack, TOOL } from './stalled-pack.js';

onPosix('on a terminal', () => {
  test('one live line shows the step or the wait, and is gone before the program starts', async () => {
    const { pyz, reached } = await stalledPack();
    const user = machine({ title: '', command: [PYTHON, '-c', IN_TERMINAL, PYTHON] });
    const first = user.start(pyz);
    await first.shows('Notes: downloading gizmo (');
    const second = user.start(pyz);
    await second.shows('Notes: waiting for another run');
    (await reached()).response.end(TOOL);
    for (const running of [first, second])
      expect((await running.done).stdout).toMatch(/^(\rNotes: [^\r\n]+ \(\d+ s\) *)+\r +\rran\n$/);
  });
});
