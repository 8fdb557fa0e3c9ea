import { statSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { HAS_TK, IP, LOOPBACK_ONLY } from '../support/extras.js';
import { folder, read, ROOT } from '../support/files.js';
import { needing, program, PYTHON } from '../support/host.js';
import { cli, output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { POSIX, WINDOWS_SYSTEM } from '../support/standalone.js';
import { WINDOWS_PYTHON, windowsPath } from '../support/wine.js';
import { isolatedWine, SLOW } from './pypi.js';
import { withWholePythons } from './whole-pythons.js';

const [HERE, SUPPORT] = [path.join(import.meta.dirname, 'desktop'), path.join(ROOT, '__tests__/support')];
const JOURNEY = path.join(HERE, 'journey.py');
const ID = 'org.example.Notes';
const TOOLS = ['xvfb-run', 'xprop', 'gio', 'update-mime-database'];
// From 6.5 on, Qt needs a part of Windows that Wine 8 lacks.
const QT = [
  'PySide6-Essentials==6.4.3; sys_platform == "win32"',
  'PySide6-Essentials==6.12.1; sys_platform != "win32"',
];

needing(`Wine, Tk, root, iproute2, ${TOOLS.join(', ')}`, WINDOWS_PYTHON && IP && HAS_TK && TOOLS.every(program))(
  'from a download through one of its files, an update and an uninstall, and then portably,',
  () => {
    let pythons: object;
    beforeAll(async () => {
      pythons = await withWholePythons();
    });

    describe.each([
      ['tkinter', []],
      ['qt', QT],
    ])('a program in %s', (toolkit, dependencies) => {
      const releases: string[] = [];
      beforeAll(async () => {
        // The first release is whole, and the second has the lines that packing has offered.
        let omit: string[] | undefined;
        for (const version of ['1.0', '2.0']) {
          const settings = {
            name: 'notes',
            version,
            dependencies,
            omit,
            keep: ['notes.txt'],
            desktop: { id: ID, opens: ['.note'] },
          };
          const source = project(
            { ...pythons, ...settings },
            {
              'main.py': read(HERE, `with_${toolkit}.py`),
              'notes.py': read(HERE, 'notes.py'),
              'own_process.py': read(SUPPORT, 'own_process.py'),
              'version.txt': version,
            },
          );
          releases.push(folder());
          const { code, stderr } = await cli([source, '-o', releases.at(-1) as string], SLOW);
          expect([code, stderr.includes('"omit"')]).toEqual([0, false]);
          omit = parse(/^ {2}omit:\n( {4}- .*\n)+/m.exec(stderr)?.[0] ?? '')?.omit;
        }
        const [whole, trimmed] = releases.map((out) => statSync(path.join(out, `notes${POSIX.ending}`)).size);
        expect([whole - trimmed > 30e6, omit]).toEqual([toolkit === 'qt', undefined]);
      });

      function expectJourney(printed: string, work: string, appearance: object): void {
        const reports = read(work, 'reports').trim().split('\n');
        const versionsAndNotes = [
          ['1.0', 0],
          ['1.0', 1],
          ['2.0', 1],
          ['2.0', 2],
          ['1.0', 1],
          ['2.0', 2],
        ] as const;
        expect(reports.map((line) => JSON.parse(line))).toEqual(
          versionsAndNotes.map(([version, count]) => ({ version, notes: 'written '.repeat(count), ...appearance })),
        );
        expect(JSON.parse(printed)).toEqual({ 'after uninstall': ['.kept'], 'after portable use': [] });
      }

      test('is itself on Linux', async () => {
        const work = folder({ 'home/': '' });
        const files = releases.map((out) => path.join(out, `notes${POSIX.ending}`));
        const command = [...LOOPBACK_ONLY, 'xvfb-run', '-a', PYTHON, JOURNEY, ...files, work];
        const printed = await output(command, { env: { REPORTS: path.join(work, 'reports') }, seconds: 280 });
        expectJourney(printed, work, { name: 'notes', class: ID });
      });

      test('is itself under Wine', async () => {
        const [work, wine] = [folder({ 'home/': '' }), isolatedWine()];
        const files = releases.map((out) => path.join(out, `notes${WINDOWS_SYSTEM.ending}`));
        const own = { REPORTS: windowsPath(path.join(work, 'reports')), PYTHONPATH: windowsPath(SUPPORT) };
        const env = { ...wine.env, ...WINDOWS_SYSTEM.bare, ...own };
        const printed = await output([...wine.command, ...[JOURNEY, ...files, work].map(windowsPath)], {
          env,
          seconds: 280,
        });
        expectJourney(printed, work, { name: 'notes.exe' });
      });
    });
  },
);
