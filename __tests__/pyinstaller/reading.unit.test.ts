// What `init` takes from a build with PyInstaller, and from a program that asks whether it is frozen.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { firstConfigFor } from '../../src/init/first-config.js';
import { describeHabits } from '../../src/init/habits.js';
import { readAsUnfrozen } from '../../src/project/code/frozen-tests.js';
import { folder, ROOT, type Tree } from '../support/files.js';

const PROGRAM: Tree = {
  'cli.py': '',
  'src/notes.py': 'open("art/a.png")',
  'art/a.png': '',
  'art/notes.png': readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png')),
  'docs/help.txt': '',
  'made/words.bin': '',
};
const SPEC = `a = Analysis(['src/notes.py'], datas=[('docs', 'docs'), ('made/*.bin', 'made')])
exe = EXE(PYZ(a.pure), a.scripts, name='My Notes', console=False, icon=['art/notes.png'])`;
const COMPUTED_SPEC = `import os
from pathlib import Path
TOP = Path(SPECPATH).parent
title: str = "My Notes"
console = False
datas = [(str(TOP / "docs"), "docs")]
datas += collect_data_files("dep")
a = Analysis([os.path.join(TOP, "src", "notes.py")], datas=datas)
a.datas += [("made/words.bin", "../made/words.bin", "DATA")]
exe = EXE(a.scripts, name=title + "-win64.exe", console=console, icon=f"{TOP}/art/notes.icns")`;
const OPTIONS = '--name "My Notes" --icon=art/notes.png --add-data docs:docs --add-data "made/words.bin;made"';
const workflow = (run: string) => `jobs:\n  a:\n    steps:\n      - run: pip install pyinstaller\n      - run: ${run}`;

function settingsFor(tree: Tree) {
  const { text } = firstConfigFor(folder(tree), (name) => name.startsWith('made'));
  return parse(text.replace(/^# (standalone|icon|desktop):/gm, '$1:'));
}

describe('a build', () => {
  test.each<[string, Tree[string]]>([
    ['notes.spec', SPEC],
    ['utf-16.spec', Buffer.from(`\ufeff${SPEC.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['packaging/notes.spec', COMPUTED_SPEC],
    ['build.sh', `# pyinstaller cli.py\npyinstaller -Fw \\\n  ${OPTIONS} \\\n  src/notes.py && cp dist/* out`],
    ['tools/build.bat', `cd ..\r\npy -m PyInstaller^\r\n --noconsole ${OPTIONS.replaceAll('/', '\\')} src\\notes.py`],
    ['build.ps1', `& pyinstaller.exe --windowed \`\n --distpath $out ${OPTIONS} src/notes.py`],
    ['Makefile', `exe:\n\t$(VENV)/bin/pyinstaller -w ${OPTIONS} src/notes.py`],
    [
      '.github/workflows/a.yml',
      workflow(`>\n          uv run pyinstaller -w ${OPTIONS}\n          src/notes.py \${{ matrix.more }}`),
    ],
    ['release.py', `import os\nos.system('pyinstaller -w ${OPTIONS} src/notes.py')`],
    [
      'freeze.py',
      `import PyInstaller.__main__\nNAME = "My Notes"\nPyInstaller.__main__.run(["src/notes.py", "--windowed", f"--name={NAME}",
        "-i", "art/notes.png", "--add-data=docs:docs", "--add-data", "made:made"])`,
    ],
  ])('in %s gives the script, the name, the icon, the console and the data', (file, text) => {
    expect(settingsFor({ ...PROGRAM, [file]: text })).toEqual({
      name: 'My Notes',
      exec: { script: 'src/notes.py', cwd: 'project' },
      gitignore: true,
      include: ['./**', 'made'],
      standalone: true,
      icon: 'art/notes.png',
      desktop: true,
    });
  });

  test('with a console gets no menu entry, and its further folders are imported from', () => {
    const tree = { 'main.py': 'import core', 'lib/core.py': 'import yaml', 'b.sh': 'pyinstaller -p lib main.py' };
    const settings = settingsFor(tree);
    expect(settings).toMatchObject({ standalone: true, dependencies: ['PyYAML'] });
    expect([settings.desktop, settings.exec.entrypoint[1]]).toEqual([undefined, expect.stringContaining('own("lib")')]);
  });

  test('whose script only a run could tell still gives the rest', () => {
    const tree = { 'main.py': '', 'build.sh': 'pyinstaller --onefile -w -n Notes "$SCRIPT"' };
    expect(settingsFor(tree)).toMatchObject({
      name: 'Notes',
      exec: { script: 'main.py' },
      standalone: true,
      desktop: true,
    });
  });

  test.each<Tree>([
    { 'app.spec': 'Name: app\n%description\nAn RPM.' },
    { 'app.spec': 'a = Analysis(["../outside.py"])' },
    { 'examples/app.spec': 'a = Analysis(["a.py"])', 'examples/a.py': '' },
    { 'app.spec': `a = ${'[('.repeat(5000)}` },
    { 'a.sh': 'pip install pyinstaller\necho pyinstaller main.py\npyinstaller gone.py' },
    { '.github/workflows/a.yml': 'pyinstaller: [' },
    { 'build.py': '"""Builds with PyInstaller\n\nUsage: python build.py\n"""' },
  ])('is not made up (%#)', (tree) => {
    expect(settingsFor({ 'main.py': '', ...tree }).standalone).toBeUndefined();
  });

  test('has nothing passed over', () => {
    const spec = `a = Analysis(['main.py'], datas=[('art/a.png', '.'), ('gone.txt', '.')], runtime_hooks=['h.py'], excludes=[])
splash = Splash('art/a.png')
exe = EXE(a.scripts, uac_admin=True, codesign_identity=None, icon='a.bmp')`;
    const [told] = describeHabits(
      folder({ ...PROGRAM, 'main.py': '', 'z.spec': spec, 'b.sh': 'pyinstaller cli.py' }),
      undefined,
    );
    const news = [
      'put "art/a.png" in another',
      '"gone.txt"',
      'builds "cli.py"',
      'Its icon',
      'hooks',
      'splash',
      'administrator',
    ];
    expect([...news, 'omit', 'signed'].filter((text) => told.includes(text))).toEqual(news);
  });
});

describe('a program that asks whether it is frozen', () => {
  const HERE = 'os.path.dirname(os.path.abspath(__file__))';
  const BESIDE_EXE = 'os.path.dirname(sys.executable)';
  const SAVES = '\nopen(own("best.txt"), "w")\nopen(own("best.txt"))';

  test.each<[string, Tree?]>([
    [
      `def own(name):\n  try:\n    base = sys._MEIPASS\n  except Exception:\n    base = os.path.abspath(".")\n  return os.path.join(base, name)`,
    ],
    [
      `def own(name):\n  if hasattr(sys, "_MEIPASS"): return os.path.join(sys._MEIPASS, name)\n  return os.path.join(${HERE}, name)`,
    ],
    [`def own(name):\n  return Path(getattr(sys, "_MEIPASS", Path(__file__).parent)) / name`],
    [
      `if not getattr(sys, "frozen", False):\n  base = ${HERE}\nelse:\n  base = "user"\ndef own(*parts):\n  return os.path.join(base, *parts)`,
    ],
    [
      `def top():\n  return Path("user") if "__compiled__" in globals() else Path(__file__).parent\ndef own(name):\n  return top() / name`,
    ],
    [
      'from lib.paths import own',
      {
        'lib/paths.py': `def is_frozen():\n  "Doc."\n  return getattr(sys, "frozen", False) and hasattr(sys, "_MEIPASS")
def own(name):\n  if is_frozen():\n    base = os.path.join(${HERE}, "wrong")\n  else:\n    base = os.path.dirname(${HERE})\n  return os.path.join(base, name)`,
      },
    ],
  ])('keeps what it saves through %j', (helper, ...rest) => {
    const tree = rest.find((item) => typeof item === 'object');
    expect(settingsFor({ 'main.py': helper + SAVES, ...tree }).keep).toEqual(['best.txt']);
  });

  test('keeps what a function such as json_save is given', () => {
    expect(settingsFor({ 'main.py': `json_save(Path(${HERE}, "a.json"), data)` }).keep).toEqual(['a.json']);
  });

  test('is read to the end, though its helper calls itself a thousand times', () => {
    const helper = `def own(name):\n  return os.path.join(${'own(name), '.repeat(1000)}name)`;
    expect(settingsFor({ 'main.py': `${helper}\nown("a")\nopen("b.txt", "r+")` }).keep).toEqual(['b.txt']);
  });

  test("keeps nothing that it saves in the user's home", () => {
    const helper = `def own(name):\n  base = ${BESIDE_EXE} if hasattr(sys, "frozen") else Path.home()\n  return os.path.join(base, name)`;
    expect(settingsFor({ 'main.py': helper + SAVES }).keep).toBeUndefined();
  });

  test.each<[string, [line: number, outcome: string, goesOnAt?: number][]]>([
    ['if getattr(sys, "frozen", False):\n  a\nelse:\n  b', [[1, 'false', 4]]],
    ['"""\n"""\nif not hasattr(sys, "frozen"):\n  a\nelse:\n  sys._MEIPASS', [[3, 'true', 4]]],
    ['if other:\n  a\nelif hasattr(sys, "_MEIPASS"):\n  b\nc', [[3, 'false', 5]]],
    ['try:\n  a = sys._MEIPASS\nexcept AttributeError:\n  b', [[2, 'caught', 4]]],
    ['x = (1,\n 2)\nbase = sys._MEIPASS', [[3, 'raises']]],
    ['base = getattr(sys, "_MEIPASS", here)', [[1, 'default']]],
    ['FROZEN = hasattr(sys, "frozen") or other', [[1, 'open']]],
    [
      'top = getattr(sys, "_MEIPASS", None)\nif top is None:\n  a',
      [
        [1, 'false'],
        [2, 'true', 3],
      ],
    ],
    ['def a():\n  top = getattr(sys, "_MEIPASS", None)\n  top = top or here\n  return top\nif top: b', [[2, 'false']]],
    ['if "frozen" in effects: a', []],
    ['f(a if "__compiled__" not in globals() else b)', [[1, 'true']]],
    ['# sys.frozen\nprint("sys.frozen")\nif ice.frozen: pass\n@dataclass(frozen=True)\nclass A: pass', []],
  ])('is told what runs at %j', (source, expected) => {
    const { tests } = readAsUnfrozen(new Map([['main.py', source]]));
    expect(tests).toEqual(expected.map(([line, outcome, goesOnAt]) => ({ file: 'main.py', line, outcome, goesOnAt })));
  });
});
