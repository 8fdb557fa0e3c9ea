import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { loadSource } from '../../src/project/load.js';
import { ConfigError, type Problem } from '../../src/system/problems.js';
import { folder, type Tree, writeTree } from '../support/files.js';

const BASIC = 'name: app\nexec:\n  script: main.py\n';
const root = folder({ 'main.py': '', 'año.py': '' });

async function load(content: string | Buffer, name = 'pyempaq.yaml', tree: Tree = {}) {
  const warnings: Problem[] = [];
  const reporter = { debug() {}, info() {}, progress() {}, warn: (problem: Problem) => warnings.push(problem) };
  const source = loadSource(path.join(writeTree(root, { ...tree, [name]: content }), name), reporter);
  return { ...source, warnings };
}

async function problems(content: string | Buffer, name?: string): Promise<string[]> {
  const error = await load(content, name).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  return error.problems.map(({ line, column, message }: Problem) => `${line}:${column}: ${message}`);
}

describe('encodings', () => {
  const text = 'name: Año nuevo\nexec:\n  script: año.py\n';
  const utf16 = (value: string) => Buffer.from(value, 'utf16le');
  test.each([
    ['UTF-8', text],
    ['UTF-8 with a BOM', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a BOM', utf16(text)],
  ])('%s reads like a clean file', async (_, content) => {
    expect((await load(content)).settings).toEqual({ name: 'Año nuevo', exec: { script: 'año.py' } });
  });

  test('a legacy code page is named', async () => {
    expect(await problems(Buffer.from(text, 'latin1'))).toEqual([expect.stringMatching(/^1:8: .*Windows-1252.*UTF-8/)]);
  });
});

test('scalars mean what was written', async () => {
  const { settings } = await load(
    `${BASIC}  default-args: [010, 1.10, no, 1e3, .]\nunpack-restrictions:\n  minimum-python-version: 3.10\nlock: yes\nexclude:\n`,
  );
  expect(settings.exec?.['default-args']).toEqual(['010', '1.10', 'no', '1e3', '.']);
  expect(settings['unpack-restrictions']).toEqual({ 'minimum-python-version': '3.10' });
  expect(settings.lock).toBe(true);
  expect(settings.exclude).toBeUndefined();
});

test('anchors and merge keys work, and a repeated key is a warning', async () => {
  const { settings, warnings } = await load(
    `${BASIC}name: later\nsmoke:\n- &a {args: [x], timeout: 5}\n- {<<: *a, timeout: 9}\n`,
  );
  expect(settings).toMatchObject({ name: 'later', smoke: [{ timeout: 5 }, { args: ['x'], timeout: 9 }] });
  expect(warnings).toMatchObject([{ line: 4, message: '"name" is given twice; this one is used.' }]);
});

describe('what PyEmpaq reads', () => {
  const minimum = (value: string) => `unpack-restrictions:\n  minimum-python-version: ${value}`;
  test.each([
    ['include: [\nmain.py, # a [note\n# more\n"a#b",\n]', { include: ['main.py', 'a#b'] }],
    ['  default-args: [\n  a,\n  b\n  ]\nexclude: [\nc]', { exec: { 'default-args': ['a', 'b'] }, exclude: ['c'] }],
    ['smoke:\n- stdin: |\n    [\n    x\n  env: {\nA: b\n}', { smoke: [{ stdin: '[\nx\n', env: { A: 'b' } }] }],
    ['version: "a"#note\nexclude: [b]#note', { version: 'a', exclude: ['b'] }],
    ['unpack-restrictions: ~\nbasedir: ""', { 'unpack-restrictions': undefined }],
    [minimum('~'), { 'unpack-restrictions': { 'minimum-python-version': undefined } }],
    [minimum('"3.9.0rc1"'), { 'unpack-restrictions': { 'minimum-python-version': '3.9.0' } }],
    [minimum('"v3.8"'), { 'unpack-restrictions': { 'minimum-python-version': '3.8' } }],
    ['dependencies: ["", a]\nexclude: [""]', { dependencies: ['a'], exclude: [] }],
  ])('%j is read', async (text, settings) => {
    expect((await load(BASIC + text)).settings).toMatchObject(settings);
  });

  test('YAML is read under the name pack.cfg', async () => {
    expect((await load(BASIC, 'pack.cfg')).settings).toEqual({ name: 'app', exec: { script: 'main.py' } });
  });

  test('a problem keeps its place in such a list', async () => {
    expect(await problems(`${BASIC}include: [\n"",\na, ../b\n]`)).toEqual([expect.stringMatching(/^6:4: .*outside/)]);
  });

  test('a list that is never closed is still an error', async () => {
    expect((await problems(`${BASIC}include: [a\nexclude: b\n`))[0]).toMatch(/^5:1: invalid YAML/);
  });
});

test.each([
  ['exec: main.py', '2:7: "exec" needs a key that says what to run, as in "exec: {script: main.py}".'],
  ['exec: python -m pkg', 'as in "exec: {module: pkg}".'],
  ['exec: [main.py, a]', 'as in "exec: {entrypoint: [main.py, a]}".'],
  ['script: main.py', '2:1: "script" belongs under "exec", as in "exec: {script: main.py}".'],
  ['exec: {script: main.py, lock: true}', '"lock" belongs beside "exec", not under it.'],
  ['exec: {script: mian.py}', 'Did you mean "main.py"?'],
  ['exec: {script: main}', 'Did you mean "main.py"?'],
  ['exec: {script: "pkg.cli:main"}', 'Did you mean "exec: {function: pkg.cli:main}"?'],
  ['exec: {script: python main.py}', 'Did you mean "exec: {script: main.py}"?'],
  ['exec: {script: notes.cli}', 'For a module, write "exec: {module: notes.cli}".'],
  ['exec: {module: a}\ndependencies: [requirements.txt]', 'Write "requirements: [requirements.txt]".'],
  ['exec: {module: a}\nrequirements: [tabulate]', 'write "dependencies: [tabulate]".'],
])('%j gets the line that was meant', async (text, message) => {
  expect((await problems(`name: a\n${text}`)).at(-1)).toContain(message);
});

test('in pyproject.toml, the line that was meant is TOML', async () => {
  expect(await problems('[tool.pyempaq]\nexec = "main.py"', 'pyproject.toml')).toEqual([
    expect.stringContaining(`as in 'exec.script = "main.py"'.`),
  ]);
});

test('basedir is relative to the file', async () => {
  expect((await load(`${BASIC}basedir: ..`, 'conf/pyempaq.yaml')).basedir).toBe(root);
});

test('all problems come at once, each with its place', async () => {
  const text = 'name: ../up\nexec:\n  script: gone.py\n  module: a\n  cwd: calller\nrequirements: r.txt\nexclud: [x]\n';
  expect(await problems(text)).toEqual([
    '1:7: "name" must be a file name that every system allows: it must not hold a slash.',
    '2:1: "exec" needs exactly one of script, module, entrypoint, function, but has script and module.',
    `3:11: "exec.script": "gone.py" does not exist in ${root}.`,
    '5:8: "exec.cwd" cannot be "calller". Did you mean "caller"?',
    '6:15: "requirements" must be a list, but is "r.txt". Write ["r.txt"].',
    '7:1: unknown key "exclud". Did you mean "exclude"?',
  ]);
});

test.each([
  ['', /^1:1: this file is empty.*name: myapp/],
  ['# nothing\n', /this file is empty/],
  ['name: app\nexec:\n\tscript: main.py', /^3:1: .*tab.*Use spaces/],
  [`${BASIC}include:\n  - *.py`, /^5:5: .*Put it in quotes: "\*\.py"/],
  [`${BASIC}include: [**/*.py]`, /^4:11: .*Put it in quotes: "\*\*\/\*\.py"/],
  [`${BASIC}exclude:\n  - !foo`, /^5:\d+: .*Put it in quotes: "!foo"/],
  ['- a\n- b', /must be a set of keys, but is a list/],
  ['exec: {script: main.py}', /"name" is missing/],
  ['name: CON\nexec: {script: main.py}', /reserves that name/],
  ['name: a\nexec: {script: ../main.py}', /is outside the project/],
  ['name: a\nexec: {module: main.py}', /For a file, use "script"/],
  ['name: a\nexec: {function: main}', /pkg\.module:main/],
  [`${BASIC}include: [../*]`, /reaches outside the project/],
  [`${BASIC}basedir: nowhere`, /"basedir" must be a folder/],
  [`${BASIC}smoke:\n- stdout: {contain: x}`, /^5:12: unknown key "contain". Did you mean "contains"/],
  [`${BASIC}smoke:\n- stdout: {matches: "("}`, /not a valid regular expression/],
  [`${BASIC}bundle: {platforms: [linux]}`, /Did you mean "linux-x64"/],
  [`${BASIC}bundle: true\nlock: false`, /always locks/],
  [`${BASIC}python: {download: {linux-x64: {url: "http://127.0.0.1/p"}}}`, /sha256" is missing/],
  [`${BASIC}__proto__: {a: b}`, /unknown key "__proto__"/],
])('%j gets a message that says how to mend it', async (text, message) => {
  expect(await problems(text)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['pyempaq.yaml', 'name:\u00a0app\nexec: {}', /^1:6: .*no-break space/],
  ['pyempaq.yaml', `\`\`\`yaml\n${BASIC}\`\`\``, /^1:1: .*code fence/],
  ['PYPROJECT.TOML', '[project]\nname =\u00a0"a"', /^2:7: .*no-break space/],
])('what pasting leaves in %s is named', async (name, text, message) => {
  expect((await problems(text, name))[0]).toMatch(message);
});

describe('limits', () => {
  test('a flood of problems is cut short', async () => {
    expect(await problems(`${BASIC}smoke: [${'1,'.repeat(500)}]`)).toHaveLength(101);
    expect((await problems(`${BASIC}smoke: [${'1,'.repeat(190_000)}]`)).length).toBeLessThanOrEqual(101);
  });

  test('only the first few missing files are looked for under another name', async () => {
    const hinted = (await problems(`${BASIC}requirements: [${'mian.py,'.repeat(50)}]`)).filter((text) =>
      text.includes('Did you'),
    );
    expect(hinted).toHaveLength(10);
  });

  test('a long file is not read again for every unindented list', async () => {
    const lists = Array.from({ length: 30 }, (_, index) => `k${index}: [\nb]\n`).join('');
    expect((await problems(`#${'x'.repeat(500_000)}\n${lists}`))[0]).toMatch(/^11:1: invalid YAML/);
  });

  test('over 1 MiB', async () => {
    expect((await problems(`${BASIC}#${'x'.repeat(1 << 20)}`))[0]).toContain('at most 1 MiB');
  });

  test.each([
    [
      'an alias bomb',
      `a0: &a0 [x, x]\n${Array.from({ length: 20 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`).join('\n')}`,
    ],
    ['an alias to itself', 'a: &a [*a]'],
    ['deep nesting', '['.repeat(20_000)],
  ])('%s', async (_, text) => {
    expect((await problems(text)).join()).toMatch(/nested too deeply/);
  });
});

describe('inline script metadata', () => {
  const script =
    '#!/usr/bin/env python3\n# /// script\n# requires-python = ">=3.10,<4"\n# dependencies = ["año"]\n# ///\n';
  test.each([script, `\ufeff${script.replaceAll('\n', '\r\n')}`])('supplies the project', async (content) => {
    expect(await load(content, 'tool.py')).toMatchObject({
      settings: { name: 'tool', exec: { script: 'tool.py', cwd: 'caller' }, include: ['tool.py'] },
      project: { dependencies: ['año'], requiresPython: '>=3.10,<4' },
    });
  });

  test('reports places in the script', async () => {
    expect(await problems('\n# /// script\n# [tool.pyempaq]\n# lokc = true\n# ///', 'tool.py')).toEqual([
      '4:3: unknown key "lokc". Did you mean "lock"?',
    ]);
    expect(await problems('# /// script\nprint()', 'tool.py')).toEqual([expect.stringContaining('never closed')]);
  });
});

test('an unquoted 3.10 in TOML stays 3.10', async () => {
  const toml = '[project]\nname = "a"\n[tool.pyempaq.unpack-restrictions]\nminimum-python-version = 3.10';
  expect((await load(toml, 'pyproject.toml')).settings['unpack-restrictions']).toEqual({
    'minimum-python-version': '3.10',
  });
});

test.each(['pyempaq.yaml', 'pyproject.toml', 'tool.py'])(
  'any bytes as %s give a project or a clean error',
  async (name) => {
    const pieces = `${BASIC}|name|exec|smoke|tools|include|python|basedir|: |- |\n|  |[|]|{|}|,|"|&a |*a|<<|? |!|\\0|=|.|~|%YAML 1.1|---|[tool.pyempaq]\n|[project]\n|# /// script\n|# ///\n|# `;
    const nearMiss = fc
      .array(fc.constantFrom(...pieces.split('|')), { maxLength: 14 })
      .map((parts) => Buffer.from(parts.join('')));
    const bytes = fc.oneof(fc.uint8Array().map(Buffer.from), nearMiss, nearMiss);
    const property = fc.asyncProperty(bytes, async (content) => {
      const outcome = await load(content, name).catch((error) => error);
      expect(outcome instanceof ConfigError ? 'refused' : (outcome.kind ?? outcome.stack)).toMatch(
        /^(refused|application|package)$/,
      );
    });
    await fc.assert(property, { seed: 2026, numRuns: 2000 });
  },
);
