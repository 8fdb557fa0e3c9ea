import path from 'node:path';
import { expect, test } from '@jest/globals';
import { commandOf } from '../desktop/desktop-entry.js';
import { displayFor, needingDisplay } from '../support/display.js';
import { read } from '../support/files.js';
import { onLinux } from '../support/host.js';
import { succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { userOfFirstVersion } from './user.js';

onLinux('from the menu', () => {
  needingDisplay('a window', () => {
    const { env, press } = displayFor('Notes');

    test('takes Later and Skip at their word, and with one key updates and starts the new version', async () => {
      const user = await userOfFirstVersion(undefined, { desktop: { name: 'Notes' } });
      const entry = path.join(user.env.XDG_DATA_HOME as string, 'applications/pyempaq-app.desktop');
      async function open(note: string, ...keys: string[]) {
        const done = run([...commandOf(read(entry)), note], { env: { XDG_DATA_HOME: user.env.XDG_DATA_HOME, ...env } });
        if (keys.length > 0) await press(...keys);
        return done;
      }
      await user.publish('2.0');
      expect(await open('a')).toEqual(succeeded('1.0 a a\n'));
      await user.notice.hasFound('2.0');
      expect(await open('b', 'Escape')).toEqual(succeeded('1.0 ab ab\n'));
      expect(await open('')).toEqual(succeeded('1.0 ab ab\n'));

      user.notice.letPass();
      expect(await open('', 'Tab', 'Return')).toEqual(succeeded('1.0 ab ab\n'));
      expect(user.notice.remembered().declined).toEqual(['2.0']);
      await user.notice.hasFound('2.0');
      await user.publish('3.0');
      user.notice.letPass();
      expect(await open('')).toEqual(succeeded('1.0 ab ab\n'));
      await user.notice.hasFound('3.0');
      expect(await open('c', 'Return')).toEqual(succeeded('3.0 abc abc\n'));
    });
  });
});
