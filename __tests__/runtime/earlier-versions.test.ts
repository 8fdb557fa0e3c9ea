// A locked pack takes from the installed versions what they have whole.
import { readFileSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { archive } from '../support/downloads.js';
import { folder, listAll, read, remove, ROOT } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { serve, serveIndex } from '../support/http.js';
import { needingUv } from '../support/locking.js';
import { succeeded } from '../support/packs.js';
import { until } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { lockRelease, SHOWS, userOf, wheels } from './earlier-versions.js';

const BIG = { hashed: true, files: { 'big-1.0.data/scripts/plain': '#!python\nimport sys\nprint(sys.prefix)' } };
let first: string, second: string;

const fileIn = (root: string, name: RegExp) => path.join(root, listAll(root).find((file) => name.test(file)) ?? 'none');
const moduleIn = (install: string) => fileIn(install, /big\/__init__\.py$/);
const bytecodeIn = (install: string) => fileIn(install, /big\/__pycache__\/.*pyc$/);

/** Keeps the size and the date, and shows through every hard link. */
function changeInPlace(file: string): void {
  const { atime, mtime } = statSync(file);
  writeFileSync(file, read(file).replace('1.0', '6.6'));
  utimesSync(file, atime, mtime);
}

needingUv('a new version', () => {
  beforeAll(async () => {
    await wheel(wheels, 'big', '1.0', BIG);
    for (const version of ['1.0', '2.0']) await wheel(wheels, 'small', version);
    [first, second] = await Promise.all([lockRelease(['big', 'small==1.0']), lockRelease(['big', 'small==2.0'])]);
  });

  test('asks only for the changed wheel, takes the bytecode, and outlives the old version', async () => {
    const user = await userOf(first);
    expect([await user.run(second), user.asked()]).toEqual([succeeded('1.0 2.0\n'), ['small']]);
    expect(statSync(bytecodeIn(user.newer())).ino).toBe(statSync(bytecodeIn(user.old)).ino);
    expect(await user.run(first)).toEqual(succeeded('1.0 1.0\n'));
    expect((await user.act(second, 'prune')).stdout).toMatch(/^Removed[^\n]*\n$/);
    expect([await user.act(second, 'install'), user.asked()]).toEqual([succeeded(''), []]);
    expect([await user.run(first), user.asked()]).toEqual([succeeded('1.0 1.0\n'), ['small']]);
  });

  test('does not take another wheel of the same name and version', async () => {
    const [user, others] = [await userOf(first), folder()];
    await wheel(others, 'big', '1.0', { hashed: true, files: { 'big/more.py': 'print("more")' } });
    const { env } = await serveIndex(others);
    expect(await user.runWith(await lockRelease(['big'], 'import big.more', others), env)).toEqual(succeeded('more\n'));
  });

  test.each([
    ['another lock', async () => second, ['big', 'small']],
    ['the same lock', () => lockRelease(['big', 'small==1.0'], `${SHOWS} # new`), ['big']],
  ])('with %s leaves a changed file to the version that changed it', async (_, pack, fetched) => {
    const user = await userOf(first);
    changeInPlace(moduleIn(user.old));
    expect([(await user.run(await pack())).stdout.slice(0, 3), user.asked()]).toEqual(['1.0', fetched]);
    expect(read(moduleIn(user.old))).toContain('6.6');
  });

  test("takes neither the user's own upgrade nor its bytecode", async () => {
    const upgrades = folder();
    const upgrade = JSON.stringify(await wheel(upgrades, 'big', '3.0'));
    const script = `import subprocess, sys\nsubprocess.check_call([sys.executable, "-m", "pip", "-qq", "install", ${upgrade}])`;
    const user = await userOf(await lockRelease(['big', 'small==1.0'], script));
    expect(read(moduleIn(user.old))).toContain('3.0');
    expect([await user.run(second), user.asked()]).toEqual([succeeded('1.0 2.0\n'), ['small']]);
  });

  test('takes no bytecode that is cut short', async () => {
    const user = await userOf(first);
    truncateSync(bytecodeIn(user.old), 30);
    expect([await user.run(second), user.asked()]).toEqual([succeeded('1.0 2.0\n'), ['small']]);
  });

  test('is repaired by the install action, which fetches only the damaged package', async () => {
    const user = await userOf(first);
    await user.run(second);
    user.asked();
    changeInPlace(moduleIn(user.newer()));
    expect([(await user.act(second, 'install')).code, user.asked()]).toEqual([0, ['big']]);
    expect(read(moduleIn(user.newer()))).toContain('1.0');
  });

  test("never carries one package's overwrite, nor writes into the old version", async () => {
    const own = folder();
    for (const name of ['one', 'two']) await wheel(own, name, '1.0', { files: { 'both.py': `print("${name}")` } });
    const [alone, together] = await Promise.all(
      [['two'], ['one', 'two']].map((names) => lockRelease(names, 'import both', own)),
    );
    const growing = await userOf(alone, own);
    expect([await growing.run(together), growing.asked()]).toEqual([succeeded('one\n'), ['one']]);
    expect(read(fileIn(growing.old, /both\.py$/))).toContain('two');
    expect(await (await userOf(together, own)).run(alone)).toEqual(succeeded('two\n'));
  });

  test('hands only a source package to pip, and builds it once', async () => {
    const made = await wheel(folder(), 'built', '1.2', { hashed: true });
    const tree = {
      'built-1.2/PKG-INFO': 'Metadata-Version: 2.2\nName: built\nVersion: 1.2\n',
      'built-1.2/pyproject.toml': '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]',
      'built-1.2/backend.py': `import os, shutil
def build_wheel(folder, *_, **__): return os.path.basename(shutil.copy(${JSON.stringify(made)}, folder))`,
    };
    writeFileSync(path.join(wheels, 'built-1.2.tar.gz'), await archive('gz', Object.entries(tree)));
    const script = `${SHOWS}\nimport built\nprint(built.VERSION)`;
    const [added, later] = await Promise.all(
      ['1.0', '2.0'].map((v) => lockRelease(['big', 'built', `small==${v}`], script)),
    );
    const user = await userOf(first);
    expect([await user.run(added), user.asked()]).toEqual([succeeded('1.0 1.0\n1.2\n'), ['built']]);
    expect([await user.run(later), user.asked()]).toEqual([succeeded('1.0 2.0\n1.2\n'), ['small']]);
  });

  test.each([
    ['is where it was', (pyz: string) => pyz, ['small']],
    ['has been replaced', (pyz: string) => writeFileSync(pyz, readFileSync(second)), ['big', 'small']],
  ])('finds an install with no receipts, whose pack %s', async (_, then, fetched) => {
    const pyz = path.join(folder({ 'app.pyz': readFileSync(first) }), 'app.pyz');
    const user = await userOf(pyz);
    remove(fileIn(user.base, /receipts\.json$/));
    then(pyz);
    expect([await user.run(second), user.asked()]).toEqual([succeeded('1.0 2.0\n'), fetched]);
  });

  test("leaves nothing that a released pack would call the user's", async () => {
    const user = await userOf(first);
    await user.act(second, 'install');
    const { stdout } = await user.act(path.join(ROOT, '__tests__/released/format-2.pyz'), 'uninstall');
    expect([stdout.replace(/^Removed .*\n/gm, ''), listAll(user.base)]).toEqual(['', []]);
  });

  onPosix('on POSIX', () => {
    test("gives the scripts that it takes this version's Python", async () => {
      const user = await userOf(first);
      const script = 'import subprocess, sys\nsubprocess.call("big")\nsubprocess.call("plain")';
      const { stdout } = await user.run(await lockRelease(['big'], script));
      expect([stdout, user.asked()]).toEqual([`big script\n${user.newer()}/venv\n`, []]);
    });

    test('is mended after a kill in the middle of taking', async () => {
      const [user, stalled] = [await userOf(first), await serve(() => undefined)];
      const running = user.start(second, [], { env: { PIP_INDEX_URL: stalled.url } });
      await until(() => statSync(moduleIn(user.old)).nlink > 2);
      running.child.kill('SIGKILL');
      await running.done;
      expect([await user.run(second), user.asked()]).toEqual([succeeded('1.0 2.0\n'), ['small']]);
      expect(await user.run(first)).toEqual(succeeded('1.0 1.0\n'));
    });
  });
});
