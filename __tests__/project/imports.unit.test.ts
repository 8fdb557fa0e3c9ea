// Which imports packing warns of, where there is no dependency to look into.
import { expect, test } from '@jest/globals';
import { folder, type Tree } from '../support/files.js';
import { tryPackHere } from '../support/in-process.js';
import { project } from '../support/projects.js';

async function warnedOf(source: string): Promise<string[]> {
  const { code, stderr } = await tryPackHere(source);
  expect(code).toBe(0);
  return [...stderr.matchAll(/this imports "(\w+)"/g)].map(([, name]) => name);
}

test.each<[string, string, Tree?, object?]>([
  ['behind a button', 'def on_click():\n    import yaml'],
  ['behind a question', 'if st.button("Export"):\n    import yaml\nelse:\n    pass'],
  ['in a module of its own', 'import parts.export', { 'parts/export.py': 'from yaml import dump' }],
  ['behind a check of the Python', 'if sys.version_info < (3, 9):\n    sys.exit(1)\nimport yaml'],
  ['in a handler of another error', 'try:\n    import yaml\nexcept KeyError:\n    pass'],
  ['that is on the disk, but left out', 'import yaml', { 'yaml.py': '' }, { exclude: ['yaml.py'] }],
  ['of an app that a server is given', 'import yaml', {}, { exec: { entrypoint: ['-m', 'uvicorn', 'main:app'] } }],
])('an import %s is warned of', async (_, main, tree = {}, settings = {}) => {
  expect(await warnedOf(project(settings, { 'main.py': main, ...tree }))).toEqual(['yaml']);
});

test.each<[string, string, Tree?, object?]>([
  ['that is tried', 'try:\n    import yaml\nexcept ImportError:\n    sys.exit("no YAML")'],
  ['that is a fallback', 'try:\n    import tomllib\nexcept ImportError:\n    import tomli'],
  ['that is tried elsewhere', 'try: import yaml\nexcept ImportError: pass\ndef save():\n    import yaml'],
  ['for type checkers', 'if TYPE_CHECKING:\n    import yaml'],
  ['for another system', 'if sys.platform == "linux":\n    pass\nelif a:\n    pass\nelse:\n    import rumps'],
  ['behind an early return', 'def tray():\n    if not IS_MAC:\n        return\n    import rumps'],
  ['in a module for another system', 'if os.name == "nt":\n    import tray', { 'tray.py': 'import infi' }],
  ['that only one system has', 'def beep():\n    import win32api'],
  ['in a file that the program never loads', '', { 'tests/test_a.py': 'import pytest', 'build.py': 'import yaml' }],
  ['in tests that it can run', 'def check():\n    import tests.test_a', { 'tests/test_a.py': 'import pytest' }],
  ['of its own, in another folder', 'import helper', { 'lib/helper.py': '' }],
  ['that a dependency is named for', 'import yaml, pygame', {}, { dependencies: ['PyYAML', 'pygame-ce'] }],
  ["that another system's list has", 'import rumps', {}, { platforms: { macos: { dependencies: ['rumps'] } } }],
  ["that the user's Python must have", 'import gi', {}, { 'unpack-restrictions': { modules: ['gi'] } }],
])('an import %s is not', async (_, main, tree = {}, settings = {}) => {
  expect(await warnedOf(project(settings, { 'main.py': main, ...tree }))).toEqual([]);
});

test('nor is one for an extra, or one beside that', async () => {
  const source = folder({
    'pyproject.toml': '[project]\nname = "app"\noptional-dependencies.plot = ["matplotlib"]',
    'main.py': 'def draw():\n    import plot',
    'plot.py': 'import matplotlib, numpy',
  });
  expect(await warnedOf(source)).toEqual([]);
});
