import { expect, test } from '@jest/globals';
import { importedModules } from '../../src/pack/contents/imported-modules.js';
import type { Entries } from '../../src/pack/select/entries.js';

function importsOf(source: string): string[] {
  const content = Buffer.from(source);
  const entries: Entries = new Map([
    ['a.py', { kind: 'file', name: 'a.py', content, size: content.length, executable: false }],
  ]);
  return importedModules(entries, []);
}

test.each<[string, string[]]>([
  ['import os, tkinter.ttk as ttk, \\\n  sqlite3', ['sqlite3', 'tkinter']],
  ['from curses.ascii import (\n    isalpha,\n)', ['curses']],
  ['\uFEFFimport lzma\r\nimport os; import bz2\r\n', ['bz2', 'lzma']],
  ['def main():\n\timport ssl', ['ssl']],
  ['if True: import ctypes', ['ctypes']],
  ['import customtkinter', ['tkinter']],
  ['from turtle import *', ['tkinter']],
  ['try:\n    import Tkinter\nexcept ImportError:\n    import tkinter', ['tkinter']],
  ['try:\n    import tkinter\nexcept ImportError:\n    import Tkinter', ['tkinter']],
  ['try:\n    import tkinter\nexcept ImportError:\n    sys.exit("no Tk")', ['tkinter']],
  ['try:\n    import tkinter\nexcept KeyboardInterrupt:\n    pass', ['tkinter']],
  ['try:\n    import readline\nexcept (OSError, ImportError):\n    readline = None\nimport ssl', ['ssl']],
  ['try: import readline\nexcept: pass', []],
  ['with contextlib.suppress(ImportError):\n    import readline', []],
  ['if typing.TYPE_CHECKING:\n    import sqlite3\nelse:\n    import bz2', ['bz2']],
  ['# import tkinter\nx = "import ssl"\n"""\nimport curses\n"""', []],
  ['from . import ssl\nfrom .tkinter import x\nimport mine.curses, ssl_tools\nfrom os import readline', []],
])('%j needs %j', (source, modules) => {
  expect(importsOf(source)).toEqual(modules);
});
