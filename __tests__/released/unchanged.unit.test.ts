// A search and replace across the repository can reach into a fixture. Add a digest for a new one, and never change one.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { listAll } from '../support/files.js';

const AS_RELEASED = {
  'desktop/app.pyz': 'fc2132d038f5bda13dd60f2c0305be5f185244b63f838f52ddea3bc12721afa0',
  'format-1.pyz': 'f9959496134588a7624219a9b523d7b52c7b06ff491e4d563c2fb18171b1c629',
  'format-2.pyz': '2b364196aaba218980ee6ab44e09e84342822d408da2ec12a3f6e3699e6f497b',
  'published/app-install.cmd': '665aaa2b7dd4252bf14343b38b9b4d90d8ad3d311278316cf64683a845c30336',
  'published/app-install.sh': '3b1b77fb9b0785b4a51ee7b20db6e0bbdfeecc296489e2f38246c1dad60bbfb2',
  'published/app.json': 'bd87f3a15ae7bf8dbaeee34a51de767ec610332b8026f2c6314d22bbfbf6645f',
  'published/app.pyz': '2248f7c75661bbf01b29777addacd1f33b2ad7295211fed150939e97e68dd4d3',
  'published-package/app-install.cmd': 'b003c0941bbccc31143f896b1c4436b065a6d2c876a2a6046b6123a9431a9253',
  'published-package/app-install.sh': '5513a97ecfa8f87e82394daae8203e7c2a8658aad970fadc227e8ca828d7ce72',
  'published-package/app.json': '69f2eacbde5c842940a4425332a542c1e800aeb593a55ff6a7583c36037868eb',
  'published-package/app.pyz': '977f33c48fae82c004e66ea5025f0e2d20e15fe53ef4830dbcd14ad67437b42e',
  'published-package/dep-1.0-py3-none-any.whl': '9e8c2caae4adb56f6db7fee269df460d1f16635809062aecfe517799276cdd54',
};

test('every fixture has the bytes that were released', () => {
  const fixtures = listAll(import.meta.dirname).filter((name) => name.includes('.') && !name.endsWith('.ts'));
  const digests = fixtures.map((name) => [name, sha256(readFileSync(path.join(import.meta.dirname, name)))]);
  expect(Object.fromEntries(digests)).toEqual(AS_RELEASED);
});
