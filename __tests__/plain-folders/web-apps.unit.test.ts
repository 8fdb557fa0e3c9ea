// What `init` writes for a web app, and what packing says of one that nothing starts.
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { firstConfigFor } from '../../src/init/first-config.js';
import { judged } from '../smoke/pretended.js';
import { folder, type Tree, writeTree } from '../support/files.js';
import { metadataOf, tryPackHere } from '../support/in-process.js';

const FLASK = 'from flask import Flask\napp = Flask(__name__)\n';
const FASTAPI = 'from fastapi import FastAPI\napi: FastAPI = FastAPI()\n';
const STREAMLIT = 'import streamlit as st\nst.title("a")\n';
const ADDRESS = ['--host=127.0.0.1', '--port=8000'];
const HEADLESS = ['--server.address=127.0.0.1', '--server.headless=true'];

function django(settings: string): Tree {
  return {
    'manage.py': `import os, sys
if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "mysite.settings")
    from django.core.management import execute_from_command_line
    execute_from_command_line(sys.argv)`,
    'mysite/settings.py': `from pathlib import Path\nBASE_DIR = Path(__file__).resolve().parent.parent\n${settings}`,
  };
}

function initialised(tree: Tree) {
  const { text, doubts, offers } = firstConfigFor(folder(tree), () => false);
  return { ...parse(text), doubts, offers };
}

test.each<[string, Tree, object]>([
  ['Flask', { 'app.py': FLASK }, { exec: { entrypoint: ['-m', 'flask', '--app=app.py:app', 'run', ...ADDRESS] } }],
  [
    "Flask's factory in a package",
    { 'blog/__init__.py': 'from flask import Flask\ndef create_app():\n    app = Flask(__name__)', 'blog/db.py': '' },
    { exec: { entrypoint: ['-m', 'flask', '--app=blog/__init__.py:create_app', 'run', ...ADDRESS] } },
  ],
  [
    'Flask, with a page named "serve" and a start that is commented out',
    { 'app.py': `${FLASK}@app.get("/")\ndef serve(): pass\n# app.run()` },
    { exec: { entrypoint: expect.arrayContaining(['flask']) } },
  ],
  [
    'Flask-SQLAlchemy',
    { 'app.py': `${FLASK}import flask_sqlalchemy\napp.config["URI"] = "sqlite:///notes.db"` },
    { keep: ['instance/**'], dependencies: ['flask', 'Flask-SQLAlchemy'] },
  ],
  [
    'FastAPI, whose list lacks a server',
    { 'main.py': FASTAPI, 'requirements.txt': 'fastapi' },
    { exec: { entrypoint: ['-m', 'uvicorn', 'main:api', ...ADDRESS], cwd: 'project' }, dependencies: ['uvicorn'] },
  ],
  [
    'FastAPI in a package below src',
    { 'src/shop/main.py': `${FASTAPI}from . import db`, 'src/shop/db.py': 'engine("sqlite:///./shop.db")' },
    { exec: { entrypoint: ['-m', 'uvicorn', 'shop.main:api', '--app-dir=src', ...ADDRESS] }, keep: ['shop.db'] },
  ],
  [
    'Streamlit, with settings, secrets and pages',
    { 'app.py': STREAMLIT, '.streamlit/config.toml': '', '.streamlit/secrets.toml': '', 'pages/a.py': 'import yaml' },
    {
      exec: { entrypoint: ['-m', 'streamlit', 'run', 'app.py', ...HEADLESS] },
      include: ['./**', '.streamlit/config.toml'],
      offers: [{ value: ['./**', '.streamlit'] }],
      dependencies: ['streamlit', 'PyYAML'],
    },
  ],
  [
    'Streamlit in a folder, with its data beside it',
    { 'web/app.py': `${STREAMLIT}open("data.csv")`, 'web/data.csv': '' },
    { basedir: 'web', exec: { entrypoint: ['-m', 'streamlit', 'run', 'app.py', ...HEADLESS] } },
  ],
  [
    'Django',
    django(
      'DATABASES = {"ENGINE": "django.db.backends.sqlite3", "NAME": BASE_DIR / "db.sqlite3"}\nMEDIA_ROOT = BASE_DIR / "up"',
    ),
    {
      exec: {
        entrypoint: ['-c', expect.stringContaining('"migrate"')],
        'default-args': ['runserver', '127.0.0.1:8000', '--noreload'],
      },
      keep: ['db.sqlite3', 'up/**'],
    },
  ],
  [
    'Django with a database on a server',
    django('DATABASES = {"ENGINE": "django.db.backends.postgresql"}'),
    { exec: { entrypoint: ['-c', expect.not.stringContaining('"migrate"')] } },
  ],
  [
    'NiceGUI',
    { 'main.py': 'from nicegui import app, ui\napp.storage.general["a"] = 1\nui.run()' },
    { exec: { entrypoint: ['-c', expect.stringContaining('host="127.0.0.1"')] }, keep: ['.nicegui/**'], doubts: [] },
  ],
  [
    'one that opens itself to the network',
    { 'app.py': `${FLASK}app.run(host="0.0.0.0")` },
    { exec: { script: 'app.py' }, doubts: [expect.stringContaining('serves on every network')] },
  ],
])('init on %s', (_, tree, expected) => {
  expect(initialised(tree)).toMatchObject(expected);
});

test.each<[string, Tree]>([
  ["Flask's own server", { 'app.py': `${FLASK}app.run(debug=True)` }],
  ['a main block', { 'app.py': `${FLASK}if __name__ == "__main__": start()` }],
  ['uvicorn', { 'app.py': `${FASTAPI}import uvicorn\nuvicorn.run(api, port=9)` }],
  ['Gradio', { 'app.py': 'import gradio as gr\ngr.Blocks().launch()' }],
  ["Streamlit's own command", { 'app.py': 'from streamlit.web import cli\ncli.main()' }],
  ['a tool with a page among its parts', { 'app.py': 'import web\nprint(1)', 'web.py': FLASK }],
])('a program that is started by %s is run as it is', (_, tree) => {
  expect(initialised(tree).exec.script).toBe('app.py');
});

test('a server that the list brings along is not added', () => {
  expect(initialised({ 'main.py': FASTAPI, 'requirements.txt': 'fastapi[standard]' }).dependencies).toBeUndefined();
});

test('with no configuration, it gets the lines, and no full pass for ending at once', async () => {
  const source = folder({ 'app.py': FASTAPI, 'requirements.txt': 'fastapi' });
  const bare = await tryPackHere(source);
  const { status, suggestion = '' } = await judged(() => ({ ending: 0 }), await metadataOf(bare.pyz));
  expect([status, bare.stderr]).toEqual(['started-only', expect.stringContaining('nothing starts its server')]);

  writeTree(source, { 'pyproject.toml': suggestion });
  const mended = await tryPackHere(source);
  expect(mended.stderr).toBe('');
  expect((await metadataOf(mended.pyz)).systems.linux).toMatchObject({
    exec: { entrypoint: ['-m', 'uvicorn', 'app:api', ...ADDRESS] },
    requirements: ['requirements.txt'],
    dependencies: ['uvicorn'],
  });
});

test("the lines for a server repeat the project's own dependencies, which they replace", async () => {
  const source = folder({ 'app.py': FASTAPI, 'pyproject.toml': '[project]\nname = "a"\ndependencies = ["fastapi"]' });
  expect((await tryPackHere(source)).stderr).toContain('dependencies = ["fastapi", "uvicorn"]');
});

test("Django's folder with no configuration is given the lines that serve it", async () => {
  const { code, stderr } = await tryPackHere(folder(django('')));
  expect([code, stderr]).toEqual([1, expect.stringContaining('exec.default-args = ["runserver"')]);
});
