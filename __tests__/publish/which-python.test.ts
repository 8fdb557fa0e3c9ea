// A framework build, as on macOS, cannot be copied.
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { home, needingCurl, pathWith } from '../support/home.js';
import { succeeded } from '../support/packs.js';
import { servePublished } from '../support/releases.js';
import { buildOfPython } from '../support/stripped-python.js';
import { forLinuxUsers } from '../support/system.js';
import { wheel } from '../support/wheels.js';

forLinuxUsers('with copies of a Python', () => {
  needingCurl('the Python that a user gets', () => {
    describe.each([[[]], [['dep']]])('has the Tk that the program imports (dependencies: %j)', (dependencies) => {
      test.each(['none', '8.5'])('where the first build has %s, and has run the pack before', async (tk) => {
        const withTk = (version: string) =>
          buildOfPython(/^tkinter$/, version === 'none' ? {} : { 'tkinter/__init__.py': `TkVersion = ${version}` });
        const PATH = [pathWith(), path.dirname(await withTk(tk)), path.dirname(await withTk('8.6'))].join(':');
        const [{ publish }, user] = [
          await servePublished({ dependencies }),
          home({}, { PATH, PIP_FIND_LINKS: folder() }),
        ];
        await wheel(user.env.PIP_FIND_LINKS as string, 'dep', '1.0');
        const { lines, pyz } = await publish('1.0', {}, { 'main.py': 'import tkinter\nprint(tkinter.TkVersion)' });
        expect((await user.type(`python3 '${pyz}'`)).stdout).toBe(tk === 'none' ? '' : '8.5\n');
        expect(await user.type(lines.posix)).toMatchObject({ code: 0, stderr: '' });
        expect(await user.type('app')).toEqual(succeeded('8.6\n'));
      });
    });
  });
});
