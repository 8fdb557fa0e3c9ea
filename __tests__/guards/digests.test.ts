// Files that are sound in themselves, so that only a SHA-256 can tell them from the right ones.
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { folder, listAll } from '../support/files.js';
import { PYTHON, TESTED_HERE } from '../support/host.js';
import { closedPort } from '../support/http.js';
import { machine, packScript, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';

const WRITES_ANEW = `import io, sys, zipfile
source, target, change = sys.argv[1:]
with zipfile.ZipFile(source) as pack:
    members = {name: pack.read(name) for name in pack.namelist()}
def zip_of(name, text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(name, text)
    return content.getvalue()
exec(change)
with zipfile.ZipFile(target, "w") as pack:
    for name, content in members.items():
        pack.writestr(name, content)`;
const OTHER_PAYLOAD = `members["orig.zip"] = zip_of("main.py", "print('other')")`;
const OTHER_PAYLOAD_WITH_DIGEST = `import hashlib
def digest(): return hashlib.sha256(members["orig.zip"]).hexdigest().encode()
before = digest()
${OTHER_PAYLOAD}
members["metadata.json"] = members["metadata.json"].replace(before, digest())`;

describe('a pack whose zip was written anew, with correct CRCs,', () => {
  let pyz: string;
  beforeAll(async () => {
    const settings = { publish: await closedPort(), desktop: true, python: false, ...TESTED_HERE };
    pyz = await packScript('print("ran")', settings);
  });
  const newUser = () => machine(undefined, { PYEMPAQ_MENU: '0' });

  /** `change` is Python code that edits `members`. */
  async function writtenAnew(change: string): Promise<string> {
    const copy = path.join(folder(), 'app.pyz');
    await output([PYTHON, '-c', WRITES_ANEW, pyz, copy, change]);
    return copy;
  }

  test('runs if its members are the same', async () => {
    expect(await newUser().run(await writtenAnew(''))).toEqual(succeeded('ran\n'));
  });

  test.each([
    ['has another payload', OTHER_PAYLOAD],
    ["has another payload with its digest, under the first one's id", OTHER_PAYLOAD_WITH_DIGEST],
    ['has a changed runtime', 'members["_pyempaq/__init__.py"] += b"# changed"'],
    ['has gained a member', 'members["extra.txt"] = b""'],
    ['has lost its payload', 'del members["orig.zip"]'],
  ])('gives 69 and unpacks nothing if it %s', async (_, change) => {
    const user = newUser();
    expect(await user.run(await writtenAnew(change))).toMatchObject({
      code: 69,
      stdout: '',
      stderr: expect.stringContaining('does not match its digest'),
    });
    expect(listAll(user.base).filter((name) => name.includes('orig'))).toEqual([]);
  });

  test('is not stored for the menu entry by an update if it has another payload', async () => {
    const user = newUser();
    const { code } = await user.act(await writtenAnew(OTHER_PAYLOAD), 'update');
    expect([code, listAll(user.base).filter((name) => name.endsWith('.pyz'))]).toEqual([69, []]);
  });
});
