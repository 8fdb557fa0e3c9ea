import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, read, remove, ROOT } from '../support/files.js';
import { needing, onLinux, program } from '../support/host.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { commandOf } from './desktop-entry.js';

const icon = { 'i.png': readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png')) };

onLinux('a menu entry', () => {
  needing('desktop-file-validate', program('desktop-file-validate'))('for a name full of syntax', () => {
    test('is valid, outlives the download, follows each version and goes with uninstall', async () => {
      const data = folder();
      const user = machine(undefined, { XDG_DATA_HOME: data });
      const settings = {
        name: "100% $(año) 'x' `y`",
        desktop: { name: 'A\\B\nExec=evil', comment: 'é;', icon: 'i.png' },
      };
      for (const release of [1, 2]) {
        const pyz = await packScript(`print(${release})`, settings, icon);
        await user.run(pyz);
        remove(pyz);
        const entries = list(path.join(data, 'applications')).map((name) => path.join(data, 'applications', name));
        expect(entries).toHaveLength(1);
        expect(await run(['desktop-file-validate', entries[0]])).toEqual(succeeded(''));
        const entry = read(entries[0]);
        expect(entry).toContain('\nName=A\\\\B Exec=evil\n');
        expect(existsSync(/^Icon=(.*)/m.exec(entry)?.[1] ?? '')).toBe(true);
        expect(await run(commandOf(entry))).toEqual(succeeded(`${release}\n`));
      }
      await user.act(await packScript('', { name: settings.name }), 'uninstall');
      expect([list(path.join(data, 'applications')), list(user.base)]).toEqual([[], []]);
    });
  });
});
