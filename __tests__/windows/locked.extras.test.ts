import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { lockRelease, userOf } from '../runtime/earlier-versions.js';
import { packRivals, testWinner } from '../runtime/shared-files.js';
import { folder, listAll } from '../support/files.js';
import { WAITS } from '../support/packs.js';
import { until } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { onWindows, PROGRAMS, WINDOWS } from '../support/windows.js';

onWindows('a locked pack', () => {
  beforeAll(packRivals);

  testWinner(WINDOWS);
});

onWindows('a new version', () => {
  test('takes long paths and commands, and prunes beside a library that is loaded', async () => {
    const [own, deep] = [folder(), `big/${'long-folder-name/'.repeat(16)}deep.py`];
    const library = readFileSync(path.join(PROGRAMS.python, '../DLLs/select.pyd')) as unknown as string;
    await wheel(own, 'big', '1.0', { hashed: true, files: { [deep]: '', 'big/select.pyd': library } });
    await wheel(own, 'small', '1.0');
    const script = `import big.select, subprocess\nsubprocess.call("big", shell=True)\n${WAITS}`;
    const [old, next] = await Promise.all([lockRelease(['big'], '', own), lockRelease(['big', 'small'], script, own)]);
    const user = await userOf(old, own, WINDOWS);
    const running = user.start(next);
    await running.shows('ready');
    const pruning = user.start(next, ['--pyempaq-action=prune']);
    // Under Wine its pipes stay open until the trash has been emptied.
    await until(() => pruning.child.exitCode !== null);
    running.child.stdin.end();
    expect([user.asked(), (await pruning.done).code, existsSync(user.old)]).toEqual([['small'], 0, false]);
    expect((await running.done).stdout).toContain('big script');
    expect(listAll(user.newer()).filter((name) => name.endsWith(deep))).toHaveLength(1);
  });
});
