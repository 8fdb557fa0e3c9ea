import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { onPosix } from './support/extras.js';
import { folder, list, read, ROOT, type Tree } from './support/files.js';
import { committed } from './support/git.js';
import { damage, machine, packScript, packSource, project, succeeded } from './support/packs.js';
import { cli, CLI, output, run } from './support/processes.js';

const MANIFEST = JSON.parse(read(ROOT, 'package.json'));

test('-V, --help, -q and -v', async () => {
  expect(await cli(['-V'])).toEqual(succeeded(`${MANIFEST.version}\n`));
  expect((await cli(['--help'])).stdout).toMatch(/pyempaq SOURCE[^]*pyempaq smoke[^]*pyempaq inspect[^]*pyempaq init/);
  const cwd = folder();
  expect(await cli([project(), '-q'], { cwd })).toEqual(succeeded(''));
  expect(list(cwd)).toEqual(['app.pyz']);
  expect((await cli([project(), '--verbose'], { cwd })).stderr).toContain('Adding main.py');
});

test.each([
  [[], 'Name a SOURCE'],
  [['--nope'], "Unknown option '--nope'"],
  [['a', 'b'], 'Unexpected argument "b"'],
  [['.', '--json'], '--json does not go with packing'],
  [['missing'], 'missing: no such file or folder'],
  [['inspect', 'missing.pyz'], 'no such file'],
  [['smoke', CLI], 'not a pack'],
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
    /Integrity: +intact\nRuns: +python main.py\n.*\nDependencies: dep==1\n\n2 files:\n +17 B {2}main.py/,
  );
  expect(await cli(['inspect', damage(pyz, 'my own', 0)])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('DAMAGED: orig.zip'),
  });
});

describe('init', () => {
  test.each<[string, Tree]>([
    [
      'a script',
      { 'game.py': 'if __name__ == "__main__": print("ran")', 'util.py': '', 'requirements.txt': '', 'tests/': '' },
    ],
    ['a package', { 'pkg/__main__.py': 'print("ran")' }],
    [
      'a src layout',
      { 'pyproject.toml': '[project]\nname="a"\nscripts={a="p:m"}', 'src/p/__init__.py': 'def m(): print("ran")' },
    ],
  ])('writes a file for %s that packs and runs', async (_, tree) => {
    const source = folder(tree);
    expect((await cli(['init'], { cwd: source })).code).toBe(0);
    expect(await machine().run(await packSource(source))).toEqual(succeeded('ran\n'));
  });

  test('overwrites nothing', async () => {
    const source = folder({ 'pyempaq.yml': 'mine' });
    expect(await cli(['init', source])).toMatchObject({ code: 1, stderr: expect.stringContaining('exists already') });
    expect(list(source)).toEqual(['pyempaq.yml']);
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
