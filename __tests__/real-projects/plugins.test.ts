import path from 'node:path';
import { expect, test } from '@jest/globals';
import { LOOPBACK_ONLY } from '../support/extras.js';
import { folder, list, read, remove } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { machine, packSource, succeeded } from '../support/packs.js';
import { output, run } from '../support/processes.js';
import { needingIsolation, ONLINE, SLOW, sourceOf } from './pypi.js';

needingIsolation('llm', () => {
  test('keeps a plugin that it has installed when it moves to its next release', async () => {
    const [bin, plugins] = [folder(), folder()];
    const user = machine(undefined, { ...ONLINE, PYEMPAQ_BIN_DIR: bin });
    async function link(requirement: string) {
      const source = await sourceOf(requirement);
      expect(read(source, 'pyproject.toml')).toContain('setuptools.build_meta');
      const pyz = await packSource(source, ONLINE);
      return user.run(pyz, ['--pyempaq-action=link'], { seconds: SLOW.seconds });
    }
    const llm = (...args: string[]) => run([...LOOPBACK_ONLY, path.join(bin, 'llm'), ...args]);

    await link('llm==0.35');
    await output([PYTHON, '-m', 'pip', 'download', '--no-deps', '-d', plugins, 'llm-echo==0.4'], SLOW);
    expect(await llm('install', path.join(plugins, list(plugins)[0]))).toMatchObject({ code: 0 });
    remove(plugins);
    expect(await link('llm==0.36')).toMatchObject({ code: 0, stderr: '' });
    expect(await llm('--version')).toEqual(succeeded('llm, version 0.36\n'));
    expect((await llm('-m', 'echo', 'hello')).stdout).toContain('"prompt": "hello"');
  });
});
