import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { onPosix } from '../support/host.js';
import { packageTree } from '../support/packages.js';
import { packedNames, tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';

const IGNORED = { '.gitignore': '*.env\nbuilt/\n', 'prod.env': '', 'conf/test.env': '', 'built/a': '' };

describe('what git ignores', () => {
  test('is packed by default, and named', async () => {
    const source = await committed(project({}, IGNORED));
    expect((await tryPack(source)).stderr).toContain(
      'git ignores "built", "conf/test.env", "prod.env", but the pack holds them',
    );
    expect(await packedNames(source)).toContain('prod.env');
  });

  test('is packed without a word with gitignore: false', async () => {
    expect((await tryPack(await committed(project({ gitignore: false }, IGNORED)))).stderr).toBe('');
  });

  test('stays out with gitignore: true, unless include spells its name or git tracks it', async () => {
    const source = await committed(project({ gitignore: true, include: ['**', 'built'] }, IGNORED));
    await git(source, 'add', '--force', 'conf/test.env');
    expect(await packedNames(source)).toEqual(['built/a', 'conf/test.env', 'main.py', 'pyempaq.yaml']);
  });

  onPosix('behind a link that git tracks', () => {
    test('is named with gitignore: true', async () => {
      const source = await committed(project({ gitignore: true }, { ...IGNORED, settings: { link: 'prod.env' } }));
      expect((await tryPack(source)).stderr).toContain('git ignores "prod.env", but the link "settings" brings it in');
    });
  });

  test('stays out of a folder with no configuration, also outside a repository', async () => {
    expect(await packedNames(folder({ 'main.py': '', ...IGNORED }))).toEqual(['main.py']);
  });

  test('does not cover a project that its repository ignores as a whole', async () => {
    const repository = await committed(folder({ '.gitignore': 'out', 'out/main.py': '' }));
    expect(await packedNames(path.join(repository, 'out'))).toEqual(['main.py']);
  });

  test("is named in a package's wheel, and gitignore keeps it from the build", async () => {
    const tree = { '.gitignore': '*.env', 'src/tool/prod.env': '' };
    expect((await tryPack(folder({ ...packageTree(), ...tree }))).stderr).toContain('git ignores "src/tool/prod.env"');
    expect(
      await packedNames(folder({ ...packageTree({}, '[tool.pyempaq]\ngitignore = true'), ...tree })),
    ).not.toContain('tool/prod.env');
  });
});

test('a Git LFS pointer is named, with the input that mends it', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 5\n`;
  expect((await tryPack(project({}, { 'model.bin': pointer }))).stderr).toMatch(
    /"model.bin" is a Git LFS pointer.*"lfs: true"/,
  );
});

test('an empty submodule is named, with the input that mends it', async () => {
  const [source, clone] = [await committed(project()), folder()];
  await git(source, 'submodule', 'add', await committed(folder({ a: '' })), 'vendor');
  expect((await tryPack(await committed(source))).stderr).toBe('');
  await git(clone, 'clone', source, '.');
  expect((await tryPack(clone)).stderr).toMatch(/submodule "vendor" is empty.*"submodules: true"/);
});

test('a data file that git tracks and the wheel lacks is named, with the setting for it', async () => {
  const source = await committed(
    writeTree(folder(packageTree({ sources: ['__init__.py'] })), { 'src/tool/tests/x.json': '' }),
  );
  expect((await tryPack(source)).stderr).toMatch(
    /git tracks "src\/tool\/data.txt", which the wheel lacks.*package data/,
  );
});

onPosix('an exclusion', () => {
  test.each([
    ['/secrets.json', 'secrets.json'],
    ['conf\\prod.ini', 'conf/prod.ini'],
    ['*.ini', '**/*.ini'],
  ])('%s that cannot match gets the spelling %s', async (pattern, meant) => {
    const source = project({ exclude: [pattern, 'never-here'] }, { 'secrets.json': '', 'conf/prod.ini': '' });
    expect((await tryPack(source)).stderr.trim().split('\n')).toEqual([
      expect.stringContaining(`excludes nothing. Did you mean "${meant}"?`),
    ]);
  });

  test('that a link gets around is named', async () => {
    const source = project({ exclude: ['private'] }, { 'private/key': '', shortcut: { link: 'private/key' } });
    expect((await tryPack(source)).stderr).toContain('"private/key" is excluded, but the link "shortcut" brings it in');
  });
});
