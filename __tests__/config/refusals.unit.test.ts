// Settings that packing refuses or warns of. yaml.unit.test.ts has those of the file's syntax.
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { parseCases } from '../../src/project/settings/cases.js';
import { folder, list } from '../support/files.js';
import { packHere, tryPackHere } from '../support/in-process.js';
import { isWindows } from '../support/processes.js';
import { project, requiring } from '../support/projects.js';

test.each<[object, object, RegExp]>([
  [{ exclude: ['main.py'] }, {}, /the script "main.py" is not in the pack/],
  [{ exec: { entrypoint: ['-u', 'gone.py'] } }, {}, /"gone.py" does not exist/],
  [{ exec: { module: 'pkg.cli' }, exclude: ['pkg'] }, { 'pkg/cli.py': '' }, /"pkg\/cli.py" is not in the pack/],
  [{ requirements: ['r.txt'], include: ['*.py'] }, { 'r.txt': '' }, /"r.txt" is not in the pack/],
  [
    { requirements: ['a/r.txt'] },
    { 'a/r.txt': 'x\n-c ../.pins', '.pins': '' },
    /r.txt:2:1: .*".pins" is not in the pack/,
  ],
  [{ requirements: ['r.txt'] }, { 'r.txt': Buffer.from('\ufeff-r r.txt', 'utf16le') }, /includes itself/],
  [{ dependencies: ['./vendor/x.whl'] }, {}, /x.whl" is not in the pack/],
  [{ dependencies: ['requests=2.0'] }, {}, /not a requirement that pip accepts/],
  [{ platforms: { windows: { exec: { script: '.w.py' } } } }, { '.w.py': '' }, /".w.py" is not in the pack/],
  [{ desktop: { icon: 'main.py' } }, {}, /is not a PNG/],
])('%j is refused, and nothing is written', async (settings, tree, message) => {
  const { code, stderr, out } = await tryPackHere(project(settings, tree as never));
  expect({ code, stderr, written: list(out) }).toEqual({
    code: 2,
    stderr: expect.stringMatching(message),
    written: [],
  });
});

test.each<[object, number, string]>([
  [{ publish: 'http://example.com/app' }, 1, 'must use https'],
  [{ publish: 'https://me:pw@example.com/app' }, 1, 'no login'],
  [{ publish: 'https://github.com/octo/app' }, 1, 'Write "octo/app"'],
  [{ publish: 'octo/app' }, 0, 'an update cannot tell newer from older'],
  [
    { python: { download: { 'windows-x64': { url: 'https://example.com/a"b', sha256: '0'.repeat(64) } } } },
    1,
    'no double quote',
  ],
  [{ python: true, 'unpack-restrictions': { 'minimum-python-version': '3.99' } }, 0, 'no Python in the built-in table'],
])('%j gets a word', async (settings, code, message) => {
  expect(await tryPackHere(project(settings))).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test.each<[object, number, string]>([
  [{ standalone: true, lock: false }, 1, '"standalone" always locks'],
  [{ standalone: [] }, 1, '"standalone" is empty'],
  [{ standalone: ['windows-64'] }, 1, 'Did you mean "windows-x64"'],
  [
    { standalone: true, 'unpack-restrictions': { 'maximum-python-version': '3.8' } },
    2,
    'the built-in table has no Python for linux-x64',
  ],
])('%j is refused', async (settings, code, message) => {
  expect(await tryPackHere(project(settings))).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test.each([
  ['../up', "below the case's folder"],
  ['/etc/x', "below the case's folder"],
  ['a:b', 'every system allows'],
])('a case cannot bring the file %s', async (name, message) => {
  expect(await tryPackHere(project({ smoke: [{ files: { [name]: '' } }] }))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
});

test.each([
  [{ from: 'tags' }, 'Did you mean "tag"?'],
  [{ form: 'tag' }, 'Did you mean "from"?'],
])('version: %j is refused', async (version, message) => {
  expect(await tryPackHere(project({ version }))).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
});

test.each([
  ['<3.7', 1, 'no Python fits'],
  ['<=3.12', 0, 'ends at Python 3.12.0'],
  ['modern', 0, 'cannot be read'],
])('requires-python "%s" gets a word', async (specifier, code, message) => {
  expect(await tryPackHere(requiring(specifier))).toMatchObject({ code, stderr: expect.stringContaining(message) });
});

test.each(['../x', '/x', 'a\\b'])('keep cannot be %s', async (pattern) => {
  await expect(packHere(project({ keep: [pattern] }))).rejects.toThrow("inside the project's folder");
});

test('a case on a terminal cannot check "stderr"', async () => {
  await expect(packHere(project({ smoke: [{ terminal: true, stderr: 'x' }] }))).rejects.toThrow('check "stdout"');
});

test.each([
  [{ serves: { path: 'health' } }, 'must start with "/"'],
  [{ serves: { port: 0 } }, 'must be from 1 to 65535'],
  [{ serves: true, 'exit-code': 0 }, 'A server is stopped once it answers'],
])('the case %j is refused', async (testCase, message) => {
  await expect(packHere(project({ smoke: [testCase] }))).rejects.toThrow(message);
});

describe.each([
  ['- stdout:\n    not-contains: a\n    not-contains: b', '"not-contains" is given twice'],
  ['- stdout: # Report', 'has no value, so it checks nothing'],
  ['- serves:\n    body: # Report', 'has no value, so it checks nothing'],
  ['- stdout:\n    equals:', 'has no value, so it checks nothing'],
])('the check that YAML loses in %j', (cases, message) => {
  test('is an error among given cases', () => {
    const reporter = { debug() {}, info() {}, progress() {}, warn() {} };
    expect(() => parseCases(cases, 'cases.yaml', reporter)).toThrow(message);
  });

  test("is a warning in a project's own file", async () => {
    const source = project({}, { 'pyempaq.yaml': `name: app\nexec: {script: main.py}\nsmoke:\n${cases}` });
    expect(await tryPackHere(source)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(`warning: .*${message}`),
    });
  });
});

// On Windows, making a link takes a privilege.
(isWindows ? test.skip : test)('a script that is a link out of the project is refused', async () => {
  const outside = path.join(folder({ 'other.py': '' }), 'other.py');
  const source = project({ exec: { script: 'linked.py' } }, { 'linked.py': { link: outside } });
  expect((await tryPackHere(source)).stderr).toContain('"exec.script": "linked.py" is a link out of the project');
});
