// After `init` alone, a plain folder's pack starts from any folder.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, list, read, type Tree, writeTree } from '../support/files.js';
import { inspect, machine, packedNames, packSource, succeeded } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const shows = (file: string) => `print(open("${file}").read())`;

async function initialised(tree: Tree) {
  const cwd = folder(tree);
  const { code, stdout, stderr } = await cli(['init'], { cwd });
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return { cwd, stdout, config: path.join(cwd, 'pyempaq.yaml') };
}

test.each<[string, Tree]>([
  ['main.py that opens an asset', { 'main.py': shows('assets/a.txt'), 'assets/a.txt': 'ok' }],
  ['__main__.py that reads its docs', { '__main__.py': shows('docs/a.txt'), 'docs/a.txt': 'ok' }],
  ['a script with its assets beside it', { 'game/main.py': shows('art/a.txt'), 'game/art/a.txt': 'ok' }],
  ['a script with its assets at the top', { 'game/main.py': shows('art/a.txt'), 'art/a.txt': 'ok' }],
  [
    'a script that reaches up to its assets',
    { 'my code/main.py': 'import level', 'my code/level.py': shows('../art/a.txt'), 'art/a.txt': 'ok' },
  ],
  ['a relative import', { 'app/main.py': 'from .b import X\nprint(X)', 'app/b.py': 'X = "ok"' }],
  ['an import of its own package', { 'app/main.py': 'from app.b import X\nprint(X)', 'app/b.py': 'X = "ok"' }],
  ['a __main__.py that imports a neighbour', { 'app/__main__.py': 'import b', 'app/b.py': 'print("ok")' }],
  [
    'a src layout with assets at the top',
    {
      'src/app/__main__.py': 'from . import b',
      'src/app/b.py': 'from pathlib import Path\nprint((Path(__file__).parents[2] / "a.txt").read_text())',
      'a.txt': 'ok',
    },
  ],
  [
    "main.py beside cx_Freeze's setup.py",
    { 'main.py': 'print("ok")', 'setup.py': 'from cx_Freeze import setup\nsetup(options=dict(packages=[]))' },
  ],
  [
    "main.py beside py2app's setup.py",
    { 'main.py': 'print("ok")', 'setup.py': 'import setuptools\nsetuptools.setup(app=A, setup_requires=["py2app"])' },
  ],
])('%s', async (_, tree) => {
  const { config } = await initialised(tree);
  expect(await machine().run(await packSource(config), [], { cwd: folder() })).toEqual(succeeded('ok\n'));
});

test('a program in a folder keeps the requirements and the .gitignore above it', async () => {
  const { cwd } = await initialised({
    'game/main.py': `import dep\n${shows('a.txt')}`,
    'game/a.txt': 'ok',
    'game/token': '',
    'requirements.txt': 'dep',
    '.gitignore': 'token',
  });
  const [pyz, user] = [await packSource(cwd), machine()];
  await wheel(user.wheels, 'dep', '1.0');
  expect(await user.run(pyz, [], { cwd: folder() })).toEqual(succeeded('ok\n'));
  expect(await packedNames(cwd)).not.toContain('game/token');
});

test('a high score follows the user to the next version, and litters no folder', async () => {
  const main = `import os
best = int(open("best.txt").read()) if os.path.exists("best.txt") else 0
with open("best.txt", "w") as file: file.write(str(best + 1))
print(best)`;
  const [{ cwd, stdout }, user, elsewhere] = [await initialised({ 'main.py': main }), machine(), folder()];
  expect(stdout).toContain('main.py saves "best.txt"');
  await user.run(await packSource(cwd), [], { cwd: elsewhere });
  const second = await packSource(writeTree(cwd, { 'main.py': `${main} # two` }));
  expect([(await user.run(second, [], { cwd: elsewhere })).stdout, list(elsewhere)]).toEqual(['1\n', []]);
});

test('what is offered works once it is uncommented', async () => {
  const icon = Buffer.concat([Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), Buffer.alloc(8, 1)]);
  const { cwd, config, stdout } = await initialised({
    'main.py': `def window():\n  import tkinter\n${shows('made/a.txt')}`,
    'made/a.txt': 'ok',
    'art/icon.png': icon,
    '.gitignore': 'made/',
    '.python-version': '3.9\n',
  });
  expect(await packedNames(cwd)).not.toContain('made/a.txt');
  const offered = [...stdout.matchAll(/^ {2}# (.*)/gm)].map(([, line]) => line);
  writeFileSync(
    config,
    offered.reduce((text, line) => text.replace(`# ${line}`, line), read(config)),
  );
  const pyz = await packSource(cwd);
  expect(await inspect(pyz)).toMatchObject({ desktop: { icon: 'icon.png' }, 'minimum-python': [3, 9] });
  expect(await machine(undefined, { PYEMPAQ_MENU: '0' }).run(pyz, [], { cwd: folder() })).toEqual(succeeded('ok\n'));
});
