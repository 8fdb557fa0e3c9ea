// unzip-stream, as @actions/artifact uses it, on scripts/replacements/binary.
import { once } from 'node:events';
import { createReadStream, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, read } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { output } from '../support/processes.js';

const require = createRequire(import.meta.url);

// Where it cannot seek, zipfile puts each file's sizes behind its content.
const WRITES_ZIP = `import sys, types, zipfile
path, sizes, width = sys.argv[1:]
if width == "64":
    zipfile.ZIP_FILECOUNT_LIMIT = 0
with open(path, "wb") as file:
    target = file if sizes == "before" else types.SimpleNamespace(write=file.write, flush=file.flush)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in (("folder/large", b"ab" * 50000), ("small", b"c")):
            with archive.open(name, "w", force_zip64=width == "64") as member:
                member.write(text)
`;

test('unzip-stream gets our replacement', () => {
  const found = createRequire(require.resolve('unzip-stream')).resolve('binary');
  expect(realpathSync(found)).toContain(path.join('scripts', 'replacements', 'binary'));
});

test.each([
  ['before', '32'],
  ['behind', '32'],
  ['before', '64'],
  ['behind', '64'],
])('a zip is extracted whose sizes come %s the content, in %s bits', async (sizes, width) => {
  const zip = path.join(folder(), 'artifact.zip');
  const into = folder();
  await output([PYTHON, '-c', WRITES_ZIP, zip, sizes, width]);
  await once(createReadStream(zip).pipe(require('unzip-stream').Extract({ path: into })), 'close');
  expect([read(into, 'folder/large'), read(into, 'small')]).toEqual(['ab'.repeat(50000), 'c']);
});

test('a field that the bytes are too short for is null, which unzip-stream takes for absent', () => {
  const bytes = Buffer.from([9, 1, 0, 0, 0, 1, 0, 0, 0, 9]);
  const { vars } = require('binary').parse(bytes).skip(1).word64lu('whole').word16lu('cut').word32lu('beyond');
  expect(vars).toEqual({ whole: 2 ** 32 + 1, cut: null, beyond: null });
});
