import { cpSync, existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, read, ROOT } from './support/files.js';
import { committed } from './support/git.js';
import { onPosix, PYTHON } from './support/host.js';
import { needingUv, packingWith } from './support/locking.js';
import { damage, machine, packScript, succeeded } from './support/packs.js';
import { CLI, cliInOwnProcess as cli, IN_TERMINAL, output, run, start } from './support/processes.js';
import { project } from './support/projects.js';
import { wheel } from './support/wheels.js';

const MANIFEST = JSON.parse(read(ROOT, 'package.json'));

test('-V, -q and -v', async () => {
  expect(await cli(['-V'])).toEqual(succeeded(`${MANIFEST.version}\n`));
  const cwd = folder();
  expect(await cli([project(), '-q'], { cwd })).toEqual(succeeded(''));
  expect(list(cwd)).toEqual(['app.pyz']);
  expect((await cli([project(), '--verbose'], { cwd })).stderr).toContain('Adding main.py');
});

test.each(['--help', 'help'])('%s lists the commands', async (word) => {
  expect((await cli([word])).stdout).toMatch(/pyempaq \[pack][^]*pyempaq smoke[^]*pyempaq inspect[^]*pyempaq init/);
});

test.each([
  ['pack', '--output-dir'],
  ['smoke', '--cases'],
  ['inspect', '--json'],
  ['init', '--workflow'],
])('%s has a help of its own, with an example', async (command, option) => {
  const help = await cli([command, '--help']);
  expect(help.stdout).toMatch(
    new RegExp(`^Usage: pyempaq \\[?${command}[^]*${option}[^]*Example:\n  pyempaq ${command}`),
  );
  expect(await cli(['help', command])).toEqual(help);
});

test.each([[[]], [['pack']], [['pack', '.']], [['.']]])(
  '%j packs the project, and says what to do next',
  async (args) => {
    const { stdout } = await cli(args, { cwd: project() });
    expect(stdout).toMatch(/^Packed app.pyz .*\n {2}Run it: +py\w* app.pyz\n {2}Test it: +pyempaq smoke app.pyz\n$/);
  },
);

test.each(['pack', 'help'])('the word %s alone still packs a folder of that name', async (word) => {
  const cwd = project({}, { [`${word}/main.py`]: '' });
  expect((await cli([word], { cwd })).stdout).toContain(`Packed ${word}.pyz`);
});

onPosix('a source that starts with ~', () => {
  test('is in the home folder', async () => {
    const HOME = folder({ 'p/main.py': '' });
    expect((await cli(['~/p'], { cwd: folder(), env: { HOME } })).stdout).toContain('Packed p.pyz');
  });
});

test('a pack given as the source is told apart', async () => {
  expect(await cli([await packScript('')])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/is a pack already.\n {2}Run it: .*\n {2}Test it: /),
  });
});

test.each([
  [[], 'Name a SOURCE'],
  [['--nope'], "Unknown option '--nope'"],
  [['a', 'b'], 'Unexpected argument "b"'],
  [['.', '--json'], '--json does not go with packing'],
  [['missing'], 'missing: no such file or folder'],
  [['inspect', 'missing.pyz'], 'no such file'],
  [['smoke', CLI], 'not a pack'],
  [['smoke'], 'Name a .pyz file'],
  [['smok', 'app.pyz'], 'Did you mean "pyempaq smoke"?'],
  [['help', 'me'], 'There is no command "me"'],
  [['inspect', '.'], 'run "pyempaq pack ."'],
  [['.', '-o', 'dist/app.pyz'], '-o takes a folder, as in "-o dist"'],
])('%j exits with 1 and one line', async (args, message) => {
  const { code, stderr } = await cli(args, { cwd: folder() });
  expect({ code, lines: stderr.trim().split('\n') }).toEqual({ code: 1, lines: [expect.stringContaining(message)] });
});

test('an output folder that cannot be made exits with 2', async () => {
  const { code, stderr } = await cli([project(), '-o', path.join(CLI, 'below')]);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/^cannot pack: [^\n]*\n$/) });
});

test('inspect describes a pack, and finds damage', async () => {
  const pyz = await packScript('print("my own p")', { dependencies: ['dep==1'] });
  const { code, stdout } = await cli(['inspect', pyz]);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /Integrity: +intact\nRuns: +python main.py\nStarts in: +the unpacked project\n.*\nTested on: +Python 3.10 to 3.14\nDependencies: dep==1\n\n2 files:\n +17 B {2}main.py/,
  );
  expect(await cli(['inspect', damage(pyz, 'my own', 0)])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('DAMAGED: orig.zip'),
  });
});

test('inspect shows the version, and the packages that the requirement files name', async () => {
  const tree = { 'r.txt': '--pre\none>=1 # why\n-r in/more.txt\n-c c.txt', 'in/more.txt': 'two', 'c.txt': 'three<3' };
  const settings = { version: '1.4', requirements: ['r.txt'], exec: { script: 'main.py', cwd: 'caller' } };
  expect((await cli(['inspect', await packScript('', settings, tree)])).stdout).toMatch(
    /Version: +1.4\n[^]*Starts in: +the user's current folder\n[^]*\nRequired packages:\n {2}one>=1\n {2}two\n\n/,
  );
});

needingUv('inspect', () => {
  test("shows a lock's packages", async () => {
    const wheels = folder();
    await wheel(wheels, 'dep', '1.0', { metadata: ['Requires-Dist: inner'] });
    await wheel(wheels, 'inner', '2.0');
    const pyz = await packScript('', { dependencies: ['dep'], lock: true }, {}, packingWith(wheels));
    expect((await cli(['inspect', pyz])).stdout).toContain('Locked packages:\n  dep 1.0\n  inner 2.0\n');
  });
});

describe('smoke', () => {
  test.each([[[]], [['.']], [['pyempaq.yaml']], [['main.py']]])(
    '%j tests a source, and leaves no file',
    async (args) => {
      const cwd = project();
      expect(await cli(['smoke', ...args], { cwd })).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('Passed'),
      });
      expect(list(cwd)).toEqual(['main.py', 'pyempaq.yaml']);
    },
  );

  test('takes a pack for a pack under any name, as inspect does', async () => {
    const cwd = folder();
    cpSync(await packScript(''), path.join(cwd, 'app.py'));
    for (const command of ['smoke', 'inspect']) expect((await cli([command, 'app.py'], { cwd })).code).toBe(0);
  });

  test('shows each check as it ends', async () => {
    const gate = path.join(folder(), 'open');
    const script = 'import os, sys, time\nwhile sys.argv[1:] and not os.path.exists(sys.argv[1]): time.sleep(0.05)';
    const source = project({ smoke: [{ name: 'the first' }, { args: [gate] }] }, { 'main.py': script });
    const running = start([process.execPath, CLI, 'smoke', source]);
    await running.shows('ok   the first');
    writeFileSync(gate, '');
    expect((await running.done).code).toBe(0);
  });

  onPosix('on a terminal', () => {
    test.each([
      [undefined, '\x1b[31m  FAIL\x1b[39m case'],
      ['1', '\n  FAIL case'],
    ])('with NO_COLOR=%s', async (NO_COLOR, shown) => {
      const source = project({ smoke: [{ stdout: 'other' }] });
      const env = { NO_COLOR, FORCE_COLOR: undefined, TERM: 'xterm' };
      expect(
        (await run([PYTHON, '-c', IN_TERMINAL, process.execPath, CLI, 'smoke', source], { env })).stdout,
      ).toContain(shown);
    });
  });
});

onPosix('installed elsewhere', () => {
  function bareClone(): string {
    const clone = folder();
    const names = ['package.json', ...MANIFEST.files.map((pattern: string) => pattern.replace(/\/\*.*/, ''))];
    for (const name of names) cpSync(path.join(ROOT, name), path.join(clone, name), { recursive: true });
    return clone;
  }

  async function expectToWork(specifier: string): Promise<void> {
    const cwd = project({ launchers: true }, { 'package.json': '{}' });
    await output(['npm', 'install', '--offline', '--no-audit', '--allow-git=all', specifier], { cwd });
    expect((await run([path.join(cwd, 'node_modules/.bin/pyempaq'), '.'], { cwd })).code).toBe(0);
    expect(await machine().run(path.join(cwd, 'app.pyz'))).toEqual(succeeded('hello\n'));
    expect(existsSync(path.join(cwd, 'node_modules/pyempaq/python-packtime/toolbox.py'))).toBe(true);
  }

  test('from an npm pack tarball', async () => {
    const cwd = bareClone();
    await expectToWork(path.join(cwd, await output(['npm', 'pack', '--silent'], { cwd })));
  });

  test('from a git URL', async () => {
    await expectToWork(`git+file://${await committed(bareClone())}`);
  });
});
