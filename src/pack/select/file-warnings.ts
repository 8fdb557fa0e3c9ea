import type { Source } from '../../project/source.js';
import { whyNotPortable } from '../../system/file-names.js';
import { type Reporter, warnOfFirst } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import type { Entry } from './entries.js';
import type { GitView } from './git-view.js';
import { matchesOrAbove, startPatterns } from './patterns.js';

const LFS_POINTER = /^version https:\/\/git-lfs\.[^\n]*\n(.*\n)*oid sha256:/;
const MAX_LFS_POINTER_BYTES = 1024;
const KEY_FILE_NAME = /(^|\/)id_(rsa|dsa|ecdsa|ed25519)(_sk)?$|\.(p12|pfx|ppk|jks|keystore)$/i;
// The header alone may be a string in some parser; a key has its base64 body behind it.
const KEY_TEXT = /-----BEGIN [A-Z ]*PRIVATE KEY( BLOCK)?-----(\s|\\n)+[\w+/-]/;
const KEY_MARKER = Buffer.from('PRIVATE KEY');
// Four bytes in hexadecimal: a byte order mark, or two ASCII characters that each have a zero byte.
const UTF16_START = /^(fffe|feff|..00..00|00..00..)/;

export function warnOfEmptySubmodules(source: Source, { emptySubmodules }: GitView, reporter: Reporter): void {
  const exclude = startPatterns(source.settings.exclude ?? [], source.basedir);
  const advice = 'Run "git submodule update --init", or give the workflow "submodules: true".';
  const wanted = emptySubmodules.filter((name) => !matchesOrAbove(exclude, name, true));
  warnOfFirst(
    wanted.map((name) => `the submodule ${quote(name)} is empty. ${advice}`),
    reporter,
  );
}

export function warnOfNames(entries: Entry[], reporter: Reporter): void {
  const unportable: string[] = [];
  const clashes: string[] = [];
  const seen = new Map<string, string>();
  for (const { name } of entries) {
    const baseName = name.slice(name.lastIndexOf('/') + 1);
    const reason = whyNotPortable(baseName);
    if (reason) unportable.push(`${quote(name)} will be missing on Windows: ${reason}.`);
    const folded = name.normalize('NFC').toLowerCase();
    const twin = seen.get(folded);
    if (twin === undefined) {
      seen.set(folded, name);
    } else {
      const difference = twin.normalize('NFC') === name.normalize('NFC') ? 'how accents are encoded' : 'case';
      clashes.push(`${quote(twin)} and ${quote(name)} differ only by ${difference}: Windows or macOS keeps just one.`);
    }
  }
  warnOfFirst(unportable, reporter);
  warnOfFirst(clashes, reporter);
}

function isPrivateKey(name: string, start: Buffer): boolean {
  if (KEY_FILE_NAME.test(name)) return true;
  if (!start.includes(KEY_MARKER)) return false;
  return /\.(pem|key)$/i.test(name) || KEY_TEXT.test(start.toString('latin1'));
}

/** Python cannot run such a file. */
export function isUtf16(start: Buffer): boolean {
  return UTF16_START.test(start.toString('hex', 0, 4));
}

/** What is wrong with a file, going by its first bytes. */
export function contentWarning(name: string, start: Buffer): string | undefined {
  if (isPrivateKey(name, start))
    return `${quote(name)} looks like a private key, and anyone with the pack can read it.`;
  if (start.length < MAX_LFS_POINTER_BYTES && LFS_POINTER.test(start.toString('latin1'))) {
    return `${quote(name)} is a Git LFS pointer, not the file itself. Run "git lfs pull", or give the workflow "lfs: true".`;
  }
  if (name.endsWith('.py') && isUtf16(start)) {
    return `${quote(name)} is UTF-16, which Python cannot run. Save it as UTF-8.`;
  }
  return undefined;
}
