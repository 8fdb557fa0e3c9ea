import { appendFileSync, cpSync, readFileSync, renameSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, list, listAll, read, remove } from '../support/files.js';
import { onLinux, onPosix, PYTHON } from '../support/host.js';
import { damage, machine, native, packScript, SHOWS_VERSION, succeeded } from '../support/packs.js';
import { output, run } from '../support/processes.js';
import { wheel } from '../support/wheels.js';

const COUNTS_RUNS = `${SHOWS_VERSION}\nimport helper\nopen("saved", "a").write("x")\nprint(open("saved").read())`;

test('32 first runs at once give one install and 32 successes', async () => {
  const [pyz, user] = [await packScript(SHOWS_VERSION, { dependencies: ['dep==1.0'] }), machine()];
  await wheel(user.wheels, 'dep', '1.0');
  const results = await Promise.all(Array.from({ length: 32 }, () => user.runWith(pyz, { PYEMPAQ_DEBUG: '1' })));
  expect(results.map(({ code, stdout }) => `${code} ${stdout}`)).toEqual(Array(32).fill('0 1.0\n'));
  expect(results.filter(({ stderr }) => stderr.includes('installing with'))).toHaveLength(1);
  expect(user.installs()).toHaveLength(1);
});

test('ephemeral runs at once all succeed, and leave nothing', async () => {
  const [pyz, user] = [await packScript('print(open("data").read())', {}, { data: 'here' }), machine()];
  const results = await Promise.all(Array.from({ length: 16 }, () => user.runWith(pyz, { PYEMPAQ_EPHEMERAL: '1' })));
  expect(results.map(({ code, stdout }) => `${code} ${stdout}`)).toEqual(Array(16).fill('0 here\n'));
  expect(list(user.base)).toEqual([]);
});

describe.each(['dep', 'dep==1.0'])('an install of %s is mended, and keeps what the program wrote,', (dependency) => {
  const find = (base: string, ending: string) =>
    path.join(base, listAll(base).find((name) => name.endsWith(ending)) ?? '');
  test.each<[string, (base: string) => void]>([
    ['without its virtualenv', (base) => remove(find(base, '/venv'))],
    ['without pyvenv.cfg', (base) => remove(find(base, 'pyvenv.cfg'))],
    ['without a package', (base) => remove(find(base, 'site-packages/dep'))],
    ['with an emptied module', (base) => truncateSync(find(base, 'dep/__init__.py'))],
    ['without one of its own modules', (base) => remove(find(base, 'helper.py'))],
    ['with a garbled launch file', (base) => writeFileSync(find(base, '/launch'), 'garbled')],
  ])('%s', async (_, breakIt) => {
    const [pyz, user] = [
      await packScript(COUNTS_RUNS, { dependencies: [dependency] }, { 'helper.py': '1' }),
      machine(),
    ];
    await wheel(user.wheels, 'dep', '1.0');
    await user.run(pyz);
    breakIt(user.base);
    expect(await user.run(pyz)).toEqual(succeeded('1.0\nxx\n'));
  });

  test('after its folder has moved', async () => {
    const script = `${COUNTS_RUNS}\nimport subprocess, sys\nsys.stdout.flush()\nsubprocess.call("dep", shell=True)`;
    const [pyz, user] = [await packScript(script, { dependencies: [dependency] }, { 'helper.py': '' }), machine()];
    await wheel(user.wheels, 'dep', '1.0');
    await user.run(pyz);
    renameSync(user.base, `${user.base} moved`);
    expect(await user.runWith(pyz, { PYEMPAQ_UNPACK_BASE_PATH: `${user.base} moved` })).toEqual(
      succeeded('1.0\nxx\ndep script\n'),
    );
  });
});

test('a repair keeps packed files that the program has changed', async () => {
  const [pyz, user] = [
    await packScript('print(open("notes").read())', {}, { notes: 'a', todo: 'c', 'deep/data': 'b' }),
    machine(),
  ];
  await user.run(pyz);
  const project = path.join(user.installs()[0], 'orig');
  appendFileSync(path.join(project, 'notes'), ' and more');
  truncateSync(path.join(project, 'todo'));
  remove(project, 'deep');
  await user.act(pyz, 'install');
  expect(['notes', 'todo', 'deep/data'].map((name) => read(project, name))).toEqual(['a and more', '', 'b']);
});

test("packages that overwrite each other's files do not count as broken", async () => {
  const [pyz, user] = [await packScript('', { dependencies: ['one', 'two'] }), machine()];
  await wheel(user.wheels, 'one', '1.0', { files: { 'shared/a.py': 'x = 1', 'shared/b.py': '' } });
  await wheel(user.wheels, 'two', '1.0', { files: { 'shared/a.py': '', 'shared/b.py': 'x = 1' } });
  await user.run(pyz);
  remove(user.wheels);
  expect(await user.act(pyz, 'install')).toEqual(succeeded(''));
});

onLinux('when the base Python is removed', () => {
  test('the virtualenv is linked to the running one, with no index', async () => {
    const prefix = await output([PYTHON, '-c', 'import sys; print(sys.base_prefix)']);
    const copy = folder({ 'bin/': '' });
    cpSync(PYTHON, path.join(copy, 'bin/python3'), { dereference: true });
    symlinkSync(path.join(prefix, 'lib'), path.join(copy, 'lib'));
    const [pyz, user] = [
      await packScript(`import pip\n${SHOWS_VERSION}`, { dependencies: ['dep'] }),
      machine(native(path.join(copy, 'bin/python3'))),
    ];
    await wheel(user.wheels, 'dep', '1.0');
    expect(await user.run(pyz)).toEqual(succeeded('1.0\n'));
    remove(copy);
    remove(user.wheels);
    expect(await run([PYTHON, pyz], { env: user.env })).toEqual(succeeded('1.0\n'));
  });
});

describe('a damaged pack', () => {
  test.each([
    ['_pyempaq/boot.py', 100],
    ['_pyempaq/cold.py', 100],
    ['_pyempaq/install/unpack.py', 900],
    ['_pyempaq/ui/window.py', 100],
    ['_pyempaq/__init__.py', 20],
    ['def locat', 0],
    ['orig.zip', 60],
    ['"default-args"', 0],
    ['"install": "app-', 3],
  ])('near %s gives 69 before anything is unpacked', async (near, distance) => {
    const user = machine();
    const result = await user.run(damage(await packScript('print("ran")'), near, distance));
    expect(result).toMatchObject({ code: 69, stdout: '', stderr: expect.stringMatching(/^[^\n]*is damaged[^\n]*\n$/) });
    expect(listAll(user.base).filter((name) => name.includes('orig'))).toEqual([]);
  });

  test("in the zip's directory gives 69 too", async () => {
    const bytes = readFileSync(await packScript(''));
    bytes[bytes.lastIndexOf('_pyempaq/warm.py')] ^= 1;
    expect((await machine().run(path.join(folder({ 'app.pyz': bytes }), 'app.pyz'))).code).toBe(69);
  });

  test.each(['zipfile', 'hashlib'])('is not blamed for a Python without %s', async (module) => {
    const hook = folder({ 'sitecustomize.py': `import sys\nsys.modules["${module}"] = None\n` });
    expect(await machine(undefined, { PYTHONPATH: hook }).run(await packScript(''))).toMatchObject({
      code: 68,
      stderr: expect.stringMatching(new RegExp(`^[^\n]*Python is incomplete.*${module}.*\n$`)),
    });
  });
});

describe('a payload with valid digests cannot write outside its install', () => {
  const FORGE = `
import hashlib, io, json, sys, zipfile
source = zipfile.ZipFile(sys.argv[1])
inner = io.BytesIO()
with zipfile.ZipFile(inner, "w") as payload:
    for name, target in json.loads(sys.argv[3]):
        member = zipfile.ZipInfo(name)
        member.external_attr = (0o120777 if target else 0o100644) << 16
        payload.writestr(member, target or "escaped")
metadata = json.loads(source.read("metadata.json"))
metadata["digests"]["orig.zip"] = hashlib.sha256(inner.getvalue()).hexdigest()
rest = json.dumps({key: value for key, value in metadata.items() if key not in ("format", "install")})[1:]
first = '{"format": 1, "install": "app-%s",\\n' % hashlib.sha256(rest.encode()).hexdigest()[:20]
with zipfile.ZipFile(sys.argv[2], "w") as forged:
    for name in source.namelist():
        forged.writestr(name, {"orig.zip": inner.getvalue(), "metadata.json": first + rest}.get(name) or source.read(name))`;

  const outside = folder();
  test.each([
    [[['../../escaped', '']]],
    [[[`${outside.replace(/^\w:/, '').replaceAll('\\', '/')}/escaped`, '']]],
    [[['link', '../..']]],
    [[['link', '/']]],
    [
      [
        ['link', '.'],
        ['link/link/up', '../..'],
      ],
    ],
  ])('%j', async (members) => {
    const [forged, user] = [path.join(folder(), 'app.pyz'), machine()];
    await output([PYTHON, '-c', FORGE, await packScript(''), forged, JSON.stringify(members)]);
    expect(await user.run(forged)).toMatchObject({ code: 69, stderr: expect.stringContaining('reaches outside') });
    expect([...listAll(user.base), ...listAll(outside)].filter((name) => /escaped|link/.test(name))).toEqual([]);
  });
});

onPosix('a repair', () => {
  test('does not write through a link that the program made', async () => {
    const [pyz, user, outside] = [await packScript('', {}, { 'data/file': 'x' }), machine(), folder()];
    await user.run(pyz);
    remove(user.installs()[0], 'orig/data');
    symlinkSync(outside, path.join(user.installs()[0], 'orig/data'));
    expect(await user.act(pyz, 'install')).toEqual(succeeded(''));
    expect(list(outside)).toEqual([]);
    writeFileSync(path.join(outside, 'mine'), readFileSync(pyz));
    await user.act(pyz, 'uninstall');
    expect([list(user.base), list(outside)]).toEqual([['.kept'], ['mine']]);
  });
});
