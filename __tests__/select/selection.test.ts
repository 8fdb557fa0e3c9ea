import { spawnSync } from 'node:child_process';
import { closeSync, ftruncateSync, openSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { checkFileCount } from '../../src/pack/select/limits.js';
import { folder, list } from '../support/files.js';
import { onLinux, onPosix } from '../support/host.js';
import { machine, packedNames, packSource, succeeded, tryPack } from '../support/packs.js';
import { cli } from '../support/processes.js';
import { project } from '../support/projects.js';

test('hidden files, caches and virtualenvs stay out unless they are named', async () => {
  const tree = { '.env': '', 'a/__pycache__/x.pyc': '', 'env/pyvenv.cfg': '', 'env/lib/x.py': '', 'a/b.py': '' };
  expect(await packedNames(project({}, tree))).toEqual(['a/b.py', 'main.py', 'pyempaq.yaml']);
  expect(await packedNames(project({ include: ['main.py', '.env', 'env', '*/__pycache__/*'] }, tree))).toEqual([
    '.env',
    'a/__pycache__/x.pyc',
    'env/lib/x.py',
    'env/pyvenv.cfg',
    'main.py',
  ]);
});

test('a named folder brings its contents, and an excluded one takes all below it', async () => {
  const tree = { 'assets/a/b.png': '', 'assets/raw/c.psd': '', 'other.txt': '' };
  const settings = { include: ['main.py', 'assets', 'assets/raw/c.psd'], exclude: ['assets/raw'] };
  expect(await packedNames(project(settings, tree))).toEqual(['assets/a/b.png', 'main.py']);
});

test.each([[[]], [['-o', 'out/deep']]])('packing twice inside the project gives the same bytes (%j)', async (args) => {
  const cwd = project({ launchers: true });
  const elsewhere = readFileSync(await packSource(cwd));
  for (let round = 0; round < 2; round++) {
    expect((await cli(['.', ...args], { cwd })).code).toBe(0);
    expect(readFileSync(path.join(cwd, args[1] ?? '', 'app.pyz')).equals(elsewhere)).toBe(true);
  }
});

test('the bytes depend on neither folder, dates nor time zone', async () => {
  const [first, second] = [project({}, { 'a/é.txt': 'x'.repeat(999) }), project({}, { 'a/é.txt': 'x'.repeat(999) })];
  utimesSync(path.join(second, 'main.py'), 0, 0);
  const packs = [await packSource(first, { TZ: 'Asia/Tokyo' }), await packSource(second, { TZ: 'America/Lima' })];
  expect(readFileSync(packs[0]).equals(readFileSync(packs[1]))).toBe(true);
});

test('a refusal exits with 2, and writes nothing', async () => {
  const { code, stderr, out } = await tryPack(project({ exclude: ['main.py'] }));
  expect([code, stderr, list(out)]).toEqual([2, expect.stringContaining('"main.py" is not in the pack'), []]);
});

test('unmatched patterns, private keys and credentials are warned of', async () => {
  const key = `-----BEGIN RSA ${'PRIVATE'} KEY-----\nMIIB`;
  const settings = { include: ['**', 'docs/*'], dependencies: ['a @ https://me:hunter2@example.com/a.whl'] };
  const tree = { 'deploy.txt': key, id_rsa: 'x', 'parser.py': `MARK = "${key.split('\n')[0]}"` };
  const { code, stderr } = await tryPack(project(settings, tree));
  expect(code).toBe(0);
  expect(stderr).toMatch(/pyempaq.yaml:1:\d+: warning: "docs\/\*" matches nothing/);
  expect(stderr).toContain('holds a credential');
  expect(stderr.match(/"\S+" looks like a private key/g)).toHaveLength(2);
  expect(stderr).not.toMatch(/parser.py|hunter2/);
});

test('the limits are 1,000,000 files and 2 GiB', async () => {
  expect(() => checkFileCount(1_000_000)).not.toThrow();
  expect(() => checkFileCount(1_000_001)).toThrow('at most 1,000,000 files');
  const source = project();
  const fd = openSync(path.join(source, 'big.bin'), 'w');
  ftruncateSync(fd, 2 ** 31);
  closeSync(fd);
  expect(await tryPack(source)).toMatchObject({ code: 2, stderr: expect.stringMatching(/under 2 GiB.*"big.bin"/) });
});

onLinux('names', () => {
  test('that other systems cannot hold are warned of, and packed as they are', async () => {
    const source = project({}, { 'a\\b': '', 'ab:cd': '', 'aux.c': '', README: '', readme: '', 'x\x1b[2J': '' });
    const { stderr } = await tryPack(source);
    expect(stderr.match(/will be missing on Windows/g)).toHaveLength(4);
    expect(stderr).toContain('"README" and "readme" differ only by case');
    expect(stderr).not.toContain('\x1b');
    expect(await packedNames(source)).toEqual(expect.arrayContaining(['a\\b', 'ab:cd']));
  });

  test('that are not UTF-8 are refused', async () => {
    const source = project();
    writeFileSync(Buffer.from(`${source}/caf\xe9`, 'latin1'), '');
    expect(await tryPack(source)).toMatchObject({ code: 2, stderr: expect.stringContaining('not valid UTF-8') });
  });
});

onPosix('links and modes', () => {
  test('survive the trip', async () => {
    const source = project(
      {},
      {
        'main.py': `import os
print(open("alias/f").read(), open("abs").read(), open("visible/g").read(), open("real/loop/real/f").read())
print(os.path.islink("alias"), os.access("run.sh", os.X_OK), os.access("main.py", os.X_OK), os.listdir("empty"))`,
        'real/f': 'F',
        'real/loop': { link: '..' },
        alias: { link: 'real' },
        '.hidden/g': 'G',
        '.hidden/self': { link: '.' },
        visible: { link: '.hidden' },
        'run.sh': { executable: '' },
        'empty/': '',
      },
    );
    spawnSync('ln', ['-s', path.join(source, 'real/f'), path.join(source, 'abs')]);
    const pyz = await packSource(source);
    expect(await machine().run(pyz)).toEqual(succeeded('F F G F\nTrue True False []\n'));
    expect(statSync(pyz).mode & 0o777).toBe(0o755);
  });

  test('a link to a folder does not bring back what was excluded there', async () => {
    const tree = { 'real/secret': '', 'real/f': '', alias: { link: 'real' } };
    expect(await packedNames(project({ exclude: ['real/secret'] }, tree))).toEqual([
      'alias',
      'main.py',
      'pyempaq.yaml',
      'real/f',
    ]);
  });

  test('what cannot travel is left out with a warning', async () => {
    const source = project(
      {},
      { out: { link: folder({ x: '' }) }, dangling: { link: 'gone' }, self: { link: 'self' } },
    );
    spawnSync('mkfifo', [path.join(source, 'pipe')]);
    expect((await tryPack(source)).stderr.match(/"\w+"(?= is left out)/g)?.sort()).toEqual([
      '"dangling"',
      '"out"',
      '"pipe"',
      '"self"',
    ]);
    expect(await packedNames(source)).toEqual(['main.py', 'pyempaq.yaml']);
  });
});
