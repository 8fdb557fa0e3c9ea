// The guide, followed as it is printed.
import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, read, ROOT, writeTree } from '../support/files.js';
import { inspect, machine, packSource, succeeded, tryPack } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { packingEnv, POSIX, standaloneFor, standaloneUser } from '../support/standalone.js';
import { wheel } from '../support/wheels.js';

const GUIDE = read(ROOT, 'docs/moving-from-pyinstaller.md');
const CODE = [...GUIDE.matchAll(/^```python\n([^]*?)^```/gm)].map(([, code]) => code).join('');
const PROGRAM = `${CODE}
import dep, words
def own(name):
    if getattr(sys, "frozen", False):
        return os.path.join(os.path.dirname(sys.executable), name)
    return os.path.join(os.path.dirname(__file__), name)
if sys.argv[1:]:
    print(open(own("last.txt")).read(), open(os.path.join(DATA, "a")).read(), words.VERSION)
else:
    open(own("last.txt"), "w").write(open(os.path.join(BESIDE_DOWNLOAD, "input")).read())
    open(os.path.join(DATA, "a"), "w").write("saved")
    sys.exit(start_again("again").wait())`;

POSIX.describe('a program that PyInstaller builds', () => {
  test('goes from init and its lines to a standalone file without PyInstaller, which keeps its habits', async () => {
    const [wheels, main] = [folder(), { 'notes.py': PROGRAM, 'src/words.py': 'VERSION = 1', 'main.py': '' }];
    for (const name of ['dep', 'pyinstaller']) await wheel(wheels, name, '1.0');
    const spec = 'a = Analysis(["notes.py"])\nexe = EXE(a.scripts, name="app")';
    const cwd = folder({ ...main, 'requirements.txt': 'dep\npyinstaller', 'app.spec': spec });
    const { stdout, stderr } = await cli(['init'], { cwd });
    expect(stdout).toMatch(
      /notes\.py:\d+: if getattr\(sys, "frozen", False\):\n.*runs: return os\.path\.join\(os\.path\.dirname\(__file__\)/,
    );
    expect(stdout).toContain('# standalone: true');

    const [, omit] = /your users would get it too.*set "(.*)"/.exec(stderr) ?? [];
    const local = Object.entries(await standaloneFor(POSIX)).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
    appendFileSync(path.join(cwd, 'pyempaq.yaml'), [omit, ...local].join('\n'));
    const packed = await tryPack(cwd, packingEnv(wheels));
    expect(packed.stderr).not.toContain('would get it');
    expect(await inspect(packed.pyz)).toMatchObject({ keep: ['last.txt'], pinned: [{ name: 'dep' }] });

    const file = list(packed.out).find((name) => name.endsWith(POSIX.ending)) as string;
    writeTree(packed.out, { input: 'beside' });
    expect(await standaloneUser(POSIX).run(path.join(packed.out, file))).toEqual(succeeded('beside saved 1\n'));
  });
});

test('a project that describes itself is told of the script that PyInstaller builds', async () => {
  const pyproject = '[project]\nname = "a"\nversion = "1"\n';
  const cwd = folder({
    'pyproject.toml': pyproject,
    'main.py': '',
    'gui.py': 'print("gui")',
    'b.sh': 'pyinstaller gui.py',
  });
  const { stdout } = await cli(['init'], { cwd });
  expect(stdout).toContain('  standalone = true');
  const [, lines] = /For the program to work as a pack.*\n((?: {2}.*\n)+)/.exec(stdout) ?? [];
  writeFileSync(path.join(cwd, 'pyproject.toml'), pyproject + lines);
  expect(await machine().run(await packSource(cwd))).toEqual(succeeded('gui\n'));
});
