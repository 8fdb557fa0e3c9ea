// What `init` concludes from a program's text. Whether the packs then start is tested beside this file.
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { firstConfigFor } from '../../src/init/first-config.js';
import { folder, type Tree } from '../support/files.js';

const ASSETS = { 'assets/a.txt': '', 'assets/año.png': '', 'config.ini': '', 'README.md': '' };
const HERE = 'HERE = os.path.dirname(os.path.abspath(__file__))\n';
const TAKES_FILE = '\nopen(sys.argv[1])';

function starter(main: Tree[string], tree: Tree = {}) {
  const { text, ...rest } = firstConfigFor(folder({ 'main.py': main, ...ASSETS, ...tree }), () => false);
  return { ...rest, text, settings: parse(text) };
}

test.each<[Tree[string], Tree?]>([
  ['open("assets/a.txt")'],
  ["open(r'.\\Assets\\a.txt')"],
  ['open("assets\\\\a.txt")'],
  ['parser.read("config.ini")'],
  ['load(os.path.join("assets", name))'],
  ['(Path("assets") / name).read_text()'],
  ['image.load(f"assets/{name}.png")'],
  ['image.load("assets/%s.png" % name)'],
  ['image.load("assets/{}.png".format(name))'],
  ['image.load("assets" + os.sep + name)'],
  ['glob.glob("assets/*.png")'],
  ['os.listdir("assets")'],
  ['open(Path.cwd() / "config.ini")'],
  ['SPRITES = {\n  "hero": "assets/año.png",\n}'],
  ['from settings import *\nload(os.path.join(art, name))', { 'settings.py': 'art = "assets"' }],
  [
    'from a import A\nload(os.path.join(A, name))',
    {
      'a.py': 'from b import B\nA = B',
      'b.py': 'from c import C\nB = C',
      'c.py': 'from d import D\nC = D',
      'd.py': 'D = "assets"',
    },
  ],
  ['from a import A\nA = A + "x"\nopen("assets/a.txt")', { 'a.py': 'A = A + "y"' }],
  ['sys.path.append("lib")\nimport art', { 'lib/art.py': 'open("assets/a.txt")' }],
  ['def resource(name):\n  return os.path.join(os.path.abspath("."), name)\nresource("assets/a.txt")'],
  [`${HERE}open(os.path.join(HERE, "config.ini"))\nopen("assets/a.txt")`],
  [`open("assets/a.txt")${TAKES_FILE}`],
  ['open("config.ini")\nopen("config.ini", "w")\nopen("report.txt", "w")'],
  ['os.system("python snake.py")', { 'snake.py': '' }],
  ['import kivy', { 'my.kv': 'Image:\n  source: "assets/año.png"' }],
  [Buffer.from('\ufeff# é\r\nload(\r\n"assets/año.png")\r\n')],
  [Buffer.from('# coding: latin-1\nshow("assets/año.png")', 'latin1')],
])('%j starts beside its own files', (main, ...rest) => {
  expect(
    starter(
      main,
      rest.find((item) => typeof item === 'object'),
    ).settings.exec.cwd,
  ).toBe('project');
});

test.each([
  [`${HERE}open(os.path.join(HERE, "assets", "a.txt"))`, '__file__'],
  [`${HERE}open(HERE + "/assets/a.txt")`, '__file__'],
  [`${HERE}open(f"{HERE}/assets/a.txt")`, '__file__'],
  ['(Path(__file__).resolve().parent / "assets/a.txt").read_text()', '__file__'],
  [`${HERE}def own(name):\n  return os.path.join(HERE, name)\nown("assets/a.txt")${TAKES_FILE}`, 'the user names'],
  [`${HERE}os.chdir(HERE)\nopen("assets/a.txt")${TAKES_FILE}`, 'changes to its own folder'],
  ['import argparse\np.add_argument("file", default="config.ini")', 'the user names'],
  ['for name in glob.glob("*.ini"): open(name)', 'the user names'],
  [`open("cache.json", "w")\nopen("cache.json")${TAKES_FILE}`, 'the user names'],
  ['open("config.ini", "w")', 'for the user'],
  [`NAME = "config.ini"\nopen(os.path.join(home, NAME))${TAKES_FILE}`, 'the user names'],
  [`${HERE}NAME = "assets/a.txt"\nopen(os.path.join(HERE, NAME))`, '__file__'],
  ['open("README.md")', 'none of its own'],
  ['"""assets/a.txt"""\n# open("assets/a.txt")\nprint(data["assets"], "main.py")', 'none of its own'],
  [`${'('.repeat(5000)}"\n'`, 'none of its own'],
])('%j starts where the user is', (main, reason) => {
  const { settings, text, choices } = starter(main, { 'unused.py': 'open("assets/a.txt")' });
  expect([settings.exec.cwd, choices[0]]).toEqual(['caller', expect.stringContaining(reason)]);
  expect(text.replace(/\n *#/g, '')).toContain(choices[0]);
});

test.each([
  ['open("best.txt", "w")\nopen("best.txt")', 'project', ['best.txt']],
  ['DB = "app.db"\nsqlite3.connect(DB)\nshelve.open("state")', 'project', ['app.db', 'state*']],
  ['open("assets/a.txt")\nos.makedirs("saves")\nopen(f"saves/{n}.json", mode="w")', 'project', ['saves/**']],
  [`${HERE}Path(HERE, "best.txt").write_text("1")`, 'caller', ['best.txt']],
  ['open("report.txt", "w")\nopen(os.path.expanduser("~/.app"), "w")', 'caller', undefined],
])('%j starts in "%s" and keeps %j', (main, cwd, keep) => {
  const { settings } = starter(main);
  expect([settings.exec.cwd, settings.keep]).toEqual([cwd, keep]);
});

test('a folder that the program uses is not excluded', () => {
  const tree = { 'docs/help.txt': '', 'build/parser.py': '', 'tests/': '' };
  expect(starter('import build.parser\nshow(base(), "docs", page)', tree).settings.exclude).toEqual(['tests']);
});

test('well-known imports are listed if nothing lists them, and other foreign ones are named', () => {
  const main = `import json, subprocess, helper, rare
subprocess.run([sys.executable, "snake.py"])
from PIL import Image
try:
    import PySide6
except ImportError:
    import PySide2
try:
    import numpy
except ImportError:
    pass`;
  const { settings, doubts } = starter(main, {
    'helper.py': '',
    'snake.py': 'import yaml',
    'tests/test_a.py': 'import requests',
  });
  expect(settings.dependencies).toEqual(['pillow', 'PySide6', 'PyYAML']);
  expect(doubts).toEqual([expect.stringContaining('imports rare, which')]);
});

test('a requirements file is not added to, but what it lacks is named', () => {
  const requirements = Buffer.from('\ufeffpygame-ce==2.5\r\n', 'utf16le');
  const { settings, doubts } = starter('import pygame, yaml', { 'Requirements.txt': requirements });
  expect([settings.requirements, settings.dependencies]).toEqual([['Requirements.txt'], undefined]);
  expect(doubts).toEqual([expect.stringContaining('imports PyYAML, which Requirements.txt does not list')]);
});

test.each<[Tree, unknown]>([
  [{}, { windows: { dependencies: ['windows-curses; sys_platform == "win32"'] } }],
  [{ 'requirements.txt': '-r more.txt', 'more.txt': 'windows_curses; os_name == "nt"' }, undefined],
])('curses gets its package on Windows, unless that is listed (%#)', (tree, platforms) => {
  expect(starter('import curses', tree).settings.platforms).toEqual(platforms);
});

test.each<[string, Tree]>([
  [
    'puzzle.py',
    { 'logic.py': 'if __name__ == "__main__": pass', 'puzzle.py': 'import logic\nif __name__ == "__main__": pass' },
  ],
  ['puzzle.py', { 'constants.py': '', 'freeze.py': 'import py2exe', 'puzzle.py': 'import constants' }],
  ['code/game.py', { 'code/art.py': '', 'code/game.py': 'import art' }],
  ['tool', { tool: '#!/usr/bin/env python3', Makefile: '' }],
  ['Main.pyw', { 'Main.pyw': '', 'A.py': '' }],
])('the program is %s (%#)', (script, tree) => {
  expect(parse(firstConfigFor(folder(tree), () => false).text).exec.script).toBe(script);
});

test.each([
  ['3.14\n', ['3.14']],
  ['\ufeff# pyenv\r\n3.12.1\r\npypy3.10-7.3\r\n', ['3.10']],
  ['system', []],
  ['2.7.18', []],
])('a .python-version of %j offers the minimum %j', (text, versions) => {
  expect(starter('', { '.python-version': text }).offers.map(({ value }) => value)).toEqual(versions);
});

test.each(['tkinter', 'customtkinter', 'pygame', 'pyglet', 'arcade', 'PySide6.QtWidgets', 'wx', 'kivy'])(
  'a program that imports %s is offered a menu entry',
  (name) => {
    expect(starter('import gui', { 'gui.py': `import ${name}` }).text).toContain('\n# desktop: true\n');
  },
);
