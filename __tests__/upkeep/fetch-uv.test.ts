import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { fetchUv, type Toolbox } from '../../src/python-tools/toolbox.js';
import { sha256 } from '../../src/system/sha256.js';
import { folder, list, read, ROOT } from '../support/files.js';
import { onPosix, PYTHON } from '../support/host.js';
import { serveIndex } from '../support/http.js';
import { tryPack } from '../support/packs.js';
import { CLEAN_ENV } from '../support/processes.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const PINNED = JSON.parse(read(ROOT, 'src/python-tools/pinned-uv.json'));

function standInUv(wheels: string, version: string): Promise<string> {
  const files = { [`uv-${version}.data/scripts/uv`]: '#!/bin/sh\necho stand-in\n' };
  return wheel(wheels, 'uv', version, { files, entryPoints: '' });
}

onPosix('with no uv on PATH', () => {
  test('a wheel that is not the pinned one is refused, and nothing is cached', async () => {
    const [wheels, cache] = [folder(), folder()];
    const wrong = await standInUv(wheels, PINNED.version);
    await wheel(wheels, 'dep', '1.0');
    const env = {
      PATH: folder({ python3: { executable: `#!/bin/sh\nexec "${PYTHON}" "$@"\n` } }),
      PIP_FIND_LINKS: wheels,
      XDG_CACHE_HOME: cache,
    };
    const result = await tryPack(project({ dependencies: ['dep'], lock: true }), env);
    expect(list(path.join(cache, 'pyempaq-packer'))).toEqual([]);
    expect(result.code).toBe(2);
    expect(result.stderr).toContain(
      `the wheel that pip found for uv ${PINNED.version} is not one of the pinned ones: its SHA-256 is ${sha256(readFileSync(wrong))}.`,
    );
    expect(list(result.out)).toEqual([]);
  });

  test("a pinned wheel is fetched from the user's index, though a newer one is there", async () => {
    const [wheels, cache] = [folder(), folder()];
    const right = await standInUv(wheels, '1.0');
    await standInUv(wheels, '2.0');
    const { env } = await serveIndex(wheels, 'user:password');
    const toolbox = { pip: [PYTHON, '-m', 'pip'], pipEnv: { ...CLEAN_ENV, ...env } } as Toolbox;
    const digests = { 'for another system': '0'.repeat(64), [path.basename(right)]: sha256(readFileSync(right)) };
    const uv = await fetchUv(toolbox, { version: '1.0', wheels: digests }, path.join(cache, 'uv-1.0'));
    expect(read(uv)).toContain('echo stand-in');
    expect(list(cache)).toEqual(['uv-1.0']);
  });
});
