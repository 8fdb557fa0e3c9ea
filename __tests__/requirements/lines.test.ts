import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { folder, type Tree } from '../support/files.js';
import { serveIndex } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { commandTree } from '../support/packages.js';
import { machine, packScript, SHOWS_VERSION, succeeded, WITH_PIP } from '../support/packs.js';
import { wheel } from '../support/wheels.js';

const FROM_FILE = { requirements: ['r.txt'] };

test('a folder of wheels that is named behind another option is read again for a new version', async () => {
  const user = machine();
  for (const build of ['old', 'new']) {
    const file = await wheel(folder(), 'dep', '1.0', { files: { 'dep/__init__.py': `VERSION = "${build}"` } });
    const tree = {
      'r.txt': '--no-index --find-links wheels\ndep==1.0',
      [`wheels/${path.basename(file)}`]: readFileSync(file),
    };
    expect(await user.run(await packScript(SHOWS_VERSION, FROM_FILE, tree))).toEqual(succeeded(`${build}\n`));
  }
});

test('a requirements file in UTF-16 without a mark works', async () => {
  const user = machine(undefined, WITH_PIP);
  await wheel(user.wheels, 'dep', '1.0');
  const pyz = await packScript(SHOWS_VERSION, FROM_FILE, { 'r.txt': Buffer.from('dep\r\n', 'utf16le') });
  expect(await user.run(pyz)).toEqual(succeeded('1.0\n'));
});

needingUv('with uv', () => {
  test.each(['-i URL --trusted-host 127.0.0.1 --pre', '--pre --extra-index-url URL'])(
    '%s on one line is locked as pip reads it',
    async (line) => {
      const [own, usual] = [folder(), folder()];
      await Promise.all([wheel(own, 'dep', '2.0a1'), wheel(own, 'dep', '1.5'), wheel(usual, 'dep', '1.0')]);
      const env = (await serveIndex(usual)).env;
      const tree = { 'r.txt': `${line.replace('URL', (await serveIndex(own)).index)}\ndep` };
      const pyz = await packScript(SHOWS_VERSION, { ...FROM_FILE, lock: true }, tree, env);
      expect(await machine().runWith(pyz, env)).toEqual(succeeded('2.0a1\n'));
    },
  );

  test('--pre in a requirements file is followed when installing', async () => {
    const user = machine();
    for (const version of ['1.0', '2.0a1']) await wheel(user.wheels, 'dep', version);
    expect(await user.run(await packScript(SHOWS_VERSION, FROM_FILE, { 'r.txt': '--pre\ndep' }))).toEqual(
      succeeded('2.0a1\n'),
    );
  });

  describe('a credential that stays in a locked pack is warned of, and masked', () => {
    test.each<[string, (url: string) => [Tree, string?]]>([
      [
        'a script',
        (url) => [
          { 'a.py': `# /// script\n# dependencies = ["dep @ ${url}"]\n# tool.pyempaq.lock = true\n# ///` },
          'a.py',
        ],
      ],
      [
        "a wheel's METADATA",
        (url) => [commandTree('pass', { metadata: [`Requires-Dist: dep @ ${url}`] }, '[tool.pyempaq]\nlock = true')],
      ],
      [
        'a query',
        (url) => [
          {
            'main.py': '',
            'pyempaq.yaml': `name: a\nexec: {script: main.py}\nlock: true\ndependencies: ["dep @ ${url}?token=hunter2"]`,
          },
        ],
      ],
    ])('in %s', async (_, make) => {
      const wheels = folder();
      const name = path.basename(await wheel(wheels, 'dep', '1.0'));
      const [tree, source = '.'] = make(
        (await serveIndex(wheels, 'me:hunter2')).index.replace('simple/', `files/${name}`),
      );
      const { code, stdout, summary } = await runAction(
        { upload: 'false', source },
        folder(tree),
        packingWith(folder()),
      );
      expect([code, stdout]).toEqual([0, expect.stringMatching(/::warning.*holds a credential/)]);
      expect(stdout + summary).not.toContain('hunter2');
    });
  });
});
