import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, read, remove, ROOT } from '../support/files.js';
import { needing, onLinux, program } from '../support/host.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { output, run, until } from '../support/processes.js';
import { commandOf } from './desktop-entry.js';

const icon = { 'i.png': readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png')) };

function entriesIn(data: string): string[] {
  const names = list(path.join(data, 'applications')).filter((name) => name.endsWith('.desktop'));
  return names.map((name) => path.join(data, 'applications', name));
}

onLinux('a menu entry', () => {
  const tools = ['gio', 'xdg-mime', 'update-mime-database', 'update-desktop-database'];
  needing(tools.join(', '), tools.every(program))('with "opens"', () => {
    test('gets what no other program has, as one argument, and uninstall takes that away', async () => {
      const theirs = '[Desktop Entry]\nType=Application\nName=T\nExec=true %u\nMimeType=text/markdown;text/csv;\n';
      const system = folder({
        'applications/theirs.desktop': theirs,
        'applications/mimeapps.list': '[Default Applications]\ntext/csv=theirs.desktop\n',
        mime: { link: '/usr/share/mime' },
      });
      await run(['update-desktop-database', path.join(system, 'applications')]);
      const [data, got] = [folder(), path.join(folder(), 'got')];
      const env = { XDG_DATA_HOME: data, XDG_DATA_DIRS: system, XDG_CONFIG_DIRS: folder() };
      const script = `import sys\nif sys.argv[1:]: print(sys.argv[1:], file=open(${JSON.stringify(got)}, "a"))`;
      const pyz = await packScript(script, { desktop: { opens: ['.note', '.md', '.csv', 'notes:'] } });
      const user = machine(undefined, env);
      expect(await user.run(pyz)).toEqual(succeeded(''));

      const types = ['application/x-extension-note', 'x-scheme-handler/notes', 'text/markdown', 'text/csv'];
      const defaults = () => Promise.all(types.map((type) => output(['xdg-mime', 'query', 'default', type], { env })));
      const [ours, other] = ['pyempaq-app.desktop', 'theirs.desktop'];
      expect(await defaults()).toEqual([ours, ours, other, other]);
      expect(read(entriesIn(data)[0])).toContain('text/csv;'); // That one's default is safe, so it is offered.

      const cwd = folder({ '--pyempaq-action=purge $(x) %u.note': 'text' });
      await output(['gio', 'open', `./${list(cwd)[0]}`], { cwd, env });
      await output(['gio', 'open', 'notes:a?b=1&c=%20'], { env });
      expect(read(got)).toBe(`['${path.join(cwd, list(cwd)[0])}']\n['notes:a?b=1&c=%20']\n`);

      await until(async () => (await user.act(pyz, 'uninstall')).code === 0);
      expect(await defaults()).toEqual(['', '', other, other]);
      expect([list(path.join(data, 'mime/packages')), read(data, 'mime/globs2').includes('.note')]).toEqual([
        [],
        false,
      ]);
    });
  });

  needing('desktop-file-validate', program('desktop-file-validate'))('for a name full of syntax', () => {
    test('is valid, outlives the download, follows each version and goes with uninstall', async () => {
      const data = folder();
      const user = machine(undefined, { XDG_DATA_HOME: data });
      const settings = {
        name: "100% $(año) 'x' `y`",
        desktop: { name: 'A\\B\nExec=evil', comment: 'é;', icon: 'i.png', opens: ['.año', 'notes:'] },
      };
      for (const release of [1, 2]) {
        const pyz = await packScript(`print(${release})`, settings, icon);
        await user.run(pyz);
        remove(pyz);
        const entries = entriesIn(data);
        expect(entries).toHaveLength(1);
        expect(await run(['desktop-file-validate', entries[0]])).toEqual(succeeded(''));
        const entry = read(entries[0]);
        expect(entry).toContain('\nName=A\\\\B Exec=evil\n');
        expect(existsSync(/^Icon=(.*)/m.exec(entry)?.[1] ?? '')).toBe(true);
        expect(await run(commandOf(entry))).toEqual(succeeded(`${release}\n`));
      }
      await user.act(await packScript('', { name: settings.name }), 'uninstall');
      expect([entriesIn(data), list(user.base)]).toEqual([[], []]);
    });
  });
});
