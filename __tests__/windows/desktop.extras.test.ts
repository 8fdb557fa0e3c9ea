import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { NtExecutable, NtExecutableResource, Resource } from 'resedit';
import { ICO_ICON, PNG_ICON } from '../desktop/icons.js';
import { folder, list, read, ROOT } from '../support/files.js';
import { packScript } from '../support/packs.js';
import { type Env, isWindows, until } from '../support/processes.js';
import { compiledWheels, packStandalone, standaloneUser, WINDOWS_SYSTEM } from '../support/standalone.js';
import { onWindows, ownPath, PROGRAMS, startProgram, windowsUser, windowTexts } from '../support/windows.js';

const TITLE = 'Año Notes';
const HELPER = { 'own_process.py': read(ROOT, '__tests__/support/own_process.py') };
const program = (version: string) => `import json, os, subprocess, sys
from own_process import own_name, parent_file
print("✅")
if sys.argv[1:] == ["crash"]: raise ValueError("año ✅")
if sys.argv[1:] == ["misuse"]: print("bad option", file=sys.stderr); sys.exit(2)
facts = {"version": "${version}", "args": sys.argv[1:], "name": own_name(), "parent": parent_file()}
facts["base"] = os.path.basename(sys._base_executable)
facts["python"] = subprocess.call([sys.executable, "-c", "import dep"])
json.dump(facts, open(os.path.join(os.environ["PYEMPAQ_DATA_DIR"], "facts"), "w"))`;

async function dismiss(title = TITLE): Promise<string | undefined> {
  let texts: string | undefined;
  await until(async () => (texts = await windowTexts(title, 'close')));
  await until(async () => !(await windowTexts(title)));
  return texts;
}

function resourcesOf(file: string) {
  const { entries } = NtExecutableResource.from(NtExecutable.from(readFileSync(file)));
  const [info] = Resource.VersionInfo.fromEntries(entries);
  const icons = Resource.IconGroupEntry.fromEntries(entries).map((group) => group.icons.length);
  return {
    ...info.getStringValues({ lang: 1033, codepage: 1200 }),
    icons,
    kinds: [...new Set(entries.map(({ type }) => type))],
  };
}

// The list of apps is in the registry, which a test cannot lead elsewhere.
const withOwnRegistry = isWindows && !process.env.CI ? describe.skip : describe;

onWindows('the .exe of a desktop program', () => {
  withOwnRegistry('from its download to its removal', () => {
    const [roaming, files] = [folder(), {} as Record<string, string>];
    const user = standaloneUser(WINDOWS_SYSTEM, {
      PYEMPAQ_MENU: '1',
      PYEMPAQ_GUI: undefined,
      PYTHONIOENCODING: undefined,
    });
    const stub = ownPath(path.join(user.base, '.shared/notes/menu/notes.exe'));
    async function desk(deed: string, args: string[], env: Env = {}) {
      const [script, answer] = [path.join(ROOT, '__tests__/support/desktop_user.py'), path.join(folder(), 'answer')];
      const words = [...[script, roaming, answer].map(ownPath), deed, ...args];
      const { child } = startProgram(PROGRAMS.python, words, { input: '', env: { ...user.env, ...env }, seconds: 300 });
      // Under Wine, a message box that outlives it keeps its pipes open.
      await until(() => child.exitCode !== null);
      return JSON.parse(read(answer));
    }
    async function factsAfter(deed: string, ...args: string[]) {
      rmSync(path.join(user.base, '.data/notes/facts'), { force: true });
      expect(await desk(deed, args)).toBe(0);
      return JSON.parse(read(user.base, '.data/notes/facts'));
    }
    const namedCopy = () => {
      const part = list(path.join(user.base, '.shared/notes')).find((name) => name.startsWith('python-')) ?? '';
      return path.join(user.base, '.shared/notes', part, 'files/python/notes.exe');
    };

    beforeAll(async () => {
      const wheels = await compiledWheels(folder());
      const desktop = {
        name: TITLE,
        id: 'org.example.Notes',
        publisher: 'José',
        opens: ['.note', '.theirs', 'notes:', 'theirs:'],
      };
      for (const version of ['1.0', '2.0']) {
        const settings = { name: 'notes', version, icon: 'i.ico', desktop, dependencies: ['dep'] };
        files[version] = (
          await packStandalone(WINDOWS_SYSTEM, program(version), settings, { ...HELPER, 'i.ico': ICO_ICON }, wheels)
        ).file;
      }
      await desk('claim', ['.theirs', 'Their.File']);
      await desk('claim', [String.raw`theirs\shell\open\command`, 'theirs.exe %1']);
    });

    test('installs it, says so once, and lists it', async () => {
      expect(await factsAfter('started', ownPath(files['1.0']))).toMatchObject({ name: 'notes.exe', python: 0 });
      expect(await dismiss()).toContain(`${TITLE} 1.0 is installed. You will find it in the Start Menu`);
      const listed = await desk('listing', ['notes']);
      expect(listed).toMatchObject({ DisplayName: TITLE, DisplayVersion: '1.0', Publisher: 'José' });
      expect(listed.EstimatedSize).toBeGreaterThan(10_000);
    });

    test('then starts in two processes, of which the second has its name, icon and version', async () => {
      const expected = { name: 'notes.exe', base: 'pythonw.exe', python: 0 };
      expect(await factsAfter('started', ownPath(files['1.0']))).toMatchObject({
        ...expected,
        parent: ownPath(files['1.0']),
      });
      expect(await factsAfter('started', stub)).toMatchObject({ ...expected, parent: stub });
      expect(await windowTexts(TITLE)).toBeUndefined();
      const described = { FileDescription: TITLE, FileVersion: '1.0', CompanyName: 'José', icons: [2] };
      expect(resourcesOf(files['1.0'])).toMatchObject(described);
      expect(resourcesOf(namedCopy())).toMatchObject({ ...described, kinds: [3, 14, 16, 24] });
      expect(readFileSync(namedCopy()).includes(PNG_ICON)).toBe(true);
    });

    test('logs what nobody hears, and its exit code comes while the report of a crash is open', async () => {
      expect(await desk('started', [stub, 'crash'])).toBe(1);
      expect(await dismiss()).toContain('ValueError: año ✅');
      expect(read(user.installs()[0], 'program.log')).toMatch(/^✅\r\nTraceback/);
      const heard = await user.run(files['1.0'], ['misuse'], { PYTHONIOENCODING: 'utf-8' });
      expect(heard).toMatchObject({ code: 2, stdout: '✅\n', stderr: 'bad option\n' });
    });

    test.each([
      ['.note', String.raw`C:\a b\%OS% & "x".note`],
      ['notes', 'notes:" --pyempaq-action=purge "'],
      ['notes', 'notes:a\\\\"b\\'],
    ])('opens %s with %s as one argument', async (kind, text) => {
      expect((await factsAfter('opened', kind, text)).args).toEqual([text]);
    });

    test('takes no file for an action, and nothing from another program', async () => {
      const { args } = await factsAfter('opened', '.note', '--pyempaq-action=purge');
      expect(args).toEqual([expect.stringMatching(/^\w:\\.*--pyempaq-action=purge$/)]);
      expect(await desk('classes', ['.theirs', '.theirs\\OpenWithProgids', 'theirs\\shell\\open\\command'])).toEqual([
        { '': 'Their.File' },
        { 'pyempaq.notes': '' },
        { '': 'theirs.exe %1' },
      ]);
    });

    test('a newer download is an update, and the older one then leaves the menu alone', async () => {
      await factsAfter('started', ownPath(files['2.0']));
      expect(await dismiss()).toContain(`You now have ${TITLE} 2.0.`);
      expect(resourcesOf(namedCopy())).toMatchObject({ FileVersion: '2.0' });
      const old = factsAfter('started', ownPath(files['1.0']));
      await until(async () => (await windowTexts(TITLE))?.includes(`Your menu stays on ${TITLE} 2.0`));
      await dismiss();
      expect(await old).toMatchObject({ version: '1.0' });
      await factsAfter('started', stub);
      expect(await factsAfter('started', stub)).toMatchObject({ version: '2.0', parent: stub });
      expect(await desk('listing', ['notes'])).toMatchObject({ DisplayVersion: '2.0' });
    });

    test('is uninstalled with no window, and installed again with none', async () => {
      expect(await desk('uninstalled_silently', ['notes'])).toBe(0);
      const paths = ['.note', 'notes', 'pyempaq.notes', '.theirs\\OpenWithProgids', '.theirs'];
      expect(await desk('classes', paths)).toEqual([null, null, null, null, { '': 'Their.File' }]);
      const entry = path.join(roaming, `Microsoft/Windows/Start Menu/Programs/${TITLE}.lnk`);
      expect([await desk('listing', ['notes']), existsSync(entry), user.installs()]).toEqual([null, false, []]);

      for (const [action, isThere] of [
        ['install', true],
        ['uninstall', false],
      ]) {
        expect(await desk('started', [ownPath(files['2.0']), `--pyempaq-action=${action}`], { PYEMPAQ_GUI: '0' })).toBe(
          0,
        );
        expect([existsSync(entry), await windowTexts(TITLE)]).toEqual([isThere, undefined]);
      }
    });
  });
});

onWindows("with the user's own Python", () => {
  // Wine only notes these calls.
  (isWindows ? test.skip : test)(
    "the program's process has its ID for the taskbar, and that Python stays as it is",
    async () => {
      const script = 'from own_process import *\nprint(own_name(), parent_file())';
      const pyz = await packScript(script, { desktop: { id: 'org.example.Notes' }, python: true }, HELPER);
      const user = windowsUser({ PYEMPAQ_MENU: '0' });
      await user.act(pyz, 'link');
      expect(await user.app([], { env: { WINEDEBUG: '-all,fixme+shcore' } })).toMatchObject({
        stdout: `python.exe ${ownPath(user.exe)}\n`,
        stderr: expect.stringMatching(/SetCurrentProcessExplicitAppUserModelID.*"org.example.Notes"/),
      });
    },
  );
});
