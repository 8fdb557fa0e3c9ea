import { lstatSync, readFileSync, readlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { folder, listAll, read, ROOT, type Tree } from '../support/files.js';
import { onLinux, PYTHON } from '../support/host.js';
import { machine, member, packScript, packSource, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { largeTree } from './large-tree.js';

const CHECK_ARCHIVE = `
import hashlib, io, json, sys, zipfile
pack = zipfile.ZipFile(sys.argv[1])
digests = {name: hashlib.sha256(pack.read(name)).hexdigest() for name in pack.namelist() if name != "metadata.json"}
runtime = "".join(digests.pop(name) + "  " + name + "\\n" for name in sorted(digests) if name.startswith("_pyempaq/"))
digests["_pyempaq/"] = hashlib.sha256(runtime.encode()).hexdigest()
print(digests == json.loads(pack.read("metadata.json"))["digests"], zipfile.ZipFile(io.BytesIO(pack.read("orig.zip"))).testzip())
`;

test('a pack is a shebang and a zip with a digest of every member', async () => {
  const pyz = await packScript('', {}, largeTree());
  expect(readFileSync(pyz, 'latin1').slice(0, 25)).toBe('#!/usr/bin/env python3\nPK');
  expect(await member(pyz, 'metadata.json')).toMatch(/^\{"format": 2, "install": "app-[0-9a-f]{20}",\n/);
  expect(await output([PYTHON, '-c', CHECK_ARCHIVE, pyz])).toBe('True None');
});

test.each<[object, string[]]>([
  [{}, ['dependencies', 'desktop', 'fetch', 'notice', 'own_wheels', 'releases', 'tags']],
  [
    { dependencies: ['dep'], desktop: true, publish: 'a/b', version: '1' },
    ['dependencies/wheels', 'notice', 'own_wheels', 'tags'],
  ],
])('with %j the runtime is in the pack exactly as it is written, less %j', async (settings, unused) => {
  const [pyz, unzipped, root] = [await packScript('', settings), folder(), path.join(ROOT, 'python-runtime')];
  await output([PYTHON, '-m', 'zipfile', '-e', pyz, unzipped]);
  const sources = (top: string) =>
    listAll(top).flatMap((name) => (name.endsWith('.py') ? [[name, read(top, name)]] : []));
  const isUsed = ([name]: string[]) =>
    ![...unused, 'metadata', 'standalone'].some((item) => name.startsWith(`_pyempaq/${item}/`));
  expect(sources(unzipped)).toEqual(sources(root).filter(isUsed));
});

test("a traceback names the runtime's own lines", async () => {
  const hook = folder({ 'sitecustomize.py': 'import os\nos.ftruncate = None\n' });
  const { stderr } = await machine().runWith(await packScript(''), { PYTHONPATH: hook, PYEMPAQ_DEBUG: '1' });
  const [, line] = /conductor\.py", line (\d+)/.exec(stderr) ?? [];
  expect(read(ROOT, 'python-runtime/_pyempaq/conductor.py').split('\n')[Number(line) - 1]).toContain('os.ftruncate');
});

onLinux('any tree', () => {
  test('comes out of pack and unpack as it went in', async () => {
    const name = fc.oneof(
      fc.constantFrom('a', 'b', 'é', 'e\u0301', ' ', 'a\\b', 'c:', '-r', '*', 'x\ny', '😀'),
      fc.string({ unit: 'grapheme', minLength: 1, maxLength: 5 }).filter((text) => !/^\.|[/\0\ufffd]/.test(text)),
    );
    const content = fc.oneof(
      fc.uint8Array({ maxLength: 300 }).map(Buffer.from),
      fc.nat(700_000).map((size) => Buffer.alloc(size, 'ab')),
    );
    const item = fc.record({ parents: fc.array(name, { maxLength: 3 }), name, content, kind: fc.nat(4) });
    const describeTree = (root: string) =>
      listAll(root).map((file) => {
        const [full, stats] = [path.join(root, file), lstatSync(path.join(root, file))];
        if (stats.isSymbolicLink())
          return [file, 'link', path.relative(root, path.resolve(path.dirname(full), readlinkSync(full)))];
        return stats.isDirectory() ? [file] : [file, stats.mode & 0o100, readFileSync(full, 'base64')];
      });

    const property = fc.asyncProperty(fc.array(item, { maxLength: 12 }), async (items) => {
      const tree: Tree = {};
      for (const [index, { parents, kind, ...file }] of items.entries()) {
        const key = [...parents, `${file.name}.${index}`].join('/');
        const earlier = Object.keys(tree).at(-1)?.replace(/\/$/, '');
        const canLink = kind === 2 && earlier && !Object.hasOwn(Object(Object.values(tree).at(-1)), 'link');
        if (kind === 0) tree[`${key}/`] = '';
        else if (canLink) tree[key] = { link: '../'.repeat(parents.length) + earlier };
        else tree[key] = kind === 1 ? { executable: file.content.toString('hex') } : file.content;
      }
      const [source, user] = [project({}, tree), machine()];
      expect(await user.act(await packSource(source), 'install')).toEqual(succeeded(''));
      expect(describeTree(path.join(user.installs()[0], 'orig'))).toEqual(describeTree(source));
    });
    await fc.assert(property, { seed: 2026, numRuns: 30 });
  });
});
