import path from 'node:path';
import { expect, test } from '@jest/globals';
import { describeRange, type PythonRange, rangeOfSpecifier } from '../../src/formats/versions/python-range.js';
import { readDescription } from '../../src/project/pyproject.js';
import { folder, type Tree } from '../support/files.js';
import { metadataOf, packHere, tryPackHere } from '../support/in-process.js';

const dependenciesOf = async (tree: Tree) =>
  (await metadataOf(await packHere(folder({ 'main.py': '', ...tree })))).systems.linux.dependencies;

test.each([
  ['"^1.2"', 'a>=1.2,<2'],
  ['"^0.2.3"', 'a>=0.2.3,<0.3'],
  ['"~1.2.3"', 'a>=1.2.3,<1.3'],
  ['"1.2.*"', 'a==1.2.*'],
  ['{ version = ">= 1", extras = ["x"], platform = "linux" }', 'a[x]>=1 ; sys_platform == "linux"'],
  ['{ version = "1", python = "3.12" }', 'a==1 ; python_version == "3.12"'],
  ['{ version = "1", python = "3.12.1" }', 'a==1 ; python_full_version == "3.12.1"'],
  ['{ version = "*", python = "<3.11" }', 'a ; python_full_version < "3.11"'],
])("Poetry's %s is %s", async (written, line) => {
  expect(await dependenciesOf({ 'pyproject.toml': `[tool.poetry.dependencies]\na = ${written}` })).toEqual([line]);
});

test("a Pipfile's markers and extras are kept", async () => {
  const Pipfile = `[packages]\na = { version = "==1", extras = ["x"], sys_platform = "== 'win32'" }`;
  expect(await dependenciesOf({ Pipfile })).toEqual(["a[x]==1 ; sys_platform == 'win32'"]);
});

test.each<[string, Tree]>([
  ['main.py', {}],
  ['', { 'pyproject.toml': '[project]\nname = "a"' }],
  ['', { 'pyempaq.yaml': 'name: a\nexec: {script: main.py}' }],
])('a requirements.txt that "%s" with %j does not use is named', async (source, tree) => {
  const { code, stderr } = await tryPackHere(
    path.join(folder({ 'main.py': '', 'requirements.txt': 'dep', ...tree }), source),
  );
  expect({ code, stderr }).toEqual({
    code: 0,
    stderr: expect.stringContaining('requirements.txt: warning: this is not installed'),
  });
});

const withUv = (project = '', more = ''): Tree => ({
  'pyproject.toml': `[build-system]\n[project]\nname = "a"\n${project}\n[tool.uv]\npackage = false\n${more}`,
});

const PY2APP = 'from setuptools import setup\nsetup(app=["main.py"], setup_requires=["py2app"]';

test.each<[string, Tree]>([
  ['application', withUv()],
  ['application', withUv('', '[tool.pyempaq]\nexec.script = "main.py"')],
  ['package', { ...withUv('', '[tool.pyempaq]\nexec.module = "a"'), 'a/__main__.py': '' }],
  ['package', withUv('scripts.a = "a:main"')],
  ['package', withUv('', '[tool.pyempaq]\nexec.script = "main.py"\ninclude = ["assets"]')],
  ['package', withUv('dynamic = ["dependencies"]')],
  ['package', { ...withUv(), 'src/a/__main__.py': '' }],
  ['package', { ...withUv('', '[tool.pyempaq]\nexec.function = "a:main"'), 'src/a.py': '' }],
  ['application', { 'setup.py': Buffer.from('\ufeffimport sys, py2exe\r\nsetup(packages=["a"])\r\n') }],
  ['application', { 'setup.py': `${PY2APP})` }],
  ['package', { 'setup.py': `${PY2APP}, scripts=["main.py"])` }],
  ['package', { 'setup.py': `${PY2APP}, **more)` }],
  ['package', { 'setup.py': 'try:\n  import py2exe\nexcept ImportError:\n  pass\nsetup(name="a")' }],
  ['package', { 'setup.py': 'if "build_exe" in sys.argv:\n  from cx_Freeze import setup\nsetup(name="a")' }],
])('a project counts as an application only where its wheel would add nothing: %s (%#)', (kind, tree) => {
  expect(readDescription(`${folder({ 'main.py': '', ...tree })}/pyproject.toml`).kind).toBe(kind);
});

test.each([
  ['>=3.10,<3.13', '3.10 to 3.12'],
  ['>=3.8,<4', '3.8 or later'],
  ['~=3.11.2', '3.11.2 to 3.11'],
  ['==3.12.*', '3.12'],
  ['>=2.7,!=3.0.*,!=3.9.7,!=3.11.*', '3.7 or later, but not 3.9.7 or 3.11'],
  ['^3.9', '3.9 or later'],
  ['~2.7 || ~3.9 || >=3.11,<3.13', '3.9 to 3.12, but not 3.10'],
])('%s is %s', (specifier, words) => {
  expect(describeRange(rangeOfSpecifier(specifier) as PythonRange)).toBe(words);
});
