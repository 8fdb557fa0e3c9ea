import type { Reporter } from '../problems.js';
import { whyNotPortable } from '../system/file-names.js';
import { quote } from '../text.js';
import type { Entry } from './entries.js';

const MAX_OF_A_KIND = 20;
const KEY_FILE_NAME = /(^|\/)id_(rsa|dsa|ecdsa|ed25519)(_sk)?$|\.(p12|pfx|ppk|jks|keystore)$/i;
// The header alone may be a string in some parser; a key has its base64 body behind it.
const KEY_TEXT = /-----BEGIN [A-Z ]*PRIVATE KEY( BLOCK)?-----(\s|\\n)+[\w+/-]/;
const KEY_MARKER = Buffer.from('PRIVATE KEY');

export function warnOfFirst(messages: string[], reporter: Reporter): void {
  for (const message of messages.slice(0, MAX_OF_A_KIND)) reporter.warn({ message });
  if (messages.length > MAX_OF_A_KIND)
    reporter.warn({ message: `…and ${messages.length - MAX_OF_A_KIND} more such files.` });
}

export function warnOfNames(entries: Entry[], reporter: Reporter): void {
  const unportable: string[] = [];
  const clashes: string[] = [];
  const seen = new Map<string, string>();
  for (const { name } of entries) {
    const cut = name.lastIndexOf('/') + 1;
    const reason = whyNotPortable(name.slice(cut));
    if (reason) unportable.push(`${quote(name)} will be missing on Windows: ${reason}.`);
    const folded = name.normalize('NFC').toLowerCase();
    const twin = seen.get(folded);
    if (twin === undefined) seen.set(folded, name);
    else {
      const difference = twin.normalize('NFC') === name.normalize('NFC') ? 'how accents are encoded' : 'case';
      clashes.push(`${quote(twin)} and ${quote(name)} differ only by ${difference}: Windows or macOS keeps just one.`);
    }
  }
  warnOfFirst(unportable, reporter);
  warnOfFirst(clashes, reporter);
}

export function privateKeyWarning(name: string, start: Buffer): string | undefined {
  const isKey =
    KEY_FILE_NAME.test(name) ||
    (start.includes(KEY_MARKER) && (/\.(pem|key)$/i.test(name) || KEY_TEXT.test(start.toString('latin1'))));
  return isKey ? `${quote(name)} looks like a private key, and anyone with the pack can read it.` : undefined;
}
