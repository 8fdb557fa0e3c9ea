// Wheels that were built elsewhere, checked to be whole and to be one release of one project.
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { isSameVersion } from '../../formats/versions/compare.js';
import type { ZipItem } from '../../formats/zip/reader.js';
import { displayPath } from '../../system/paths.js';
import { describeSystemError, messageOf, PackError, systemErrorCode, UserError } from '../../system/problems.js';
import { firstFew, normalizeName, quote } from '../../system/text.js';
import type { Entries } from '../select/entries.js';
import { installedName, readWheel, type Wheel } from './read.js';
import { parseWheelName, type WheelName } from './tags.js';

const LARGEST_TEXT = 2_000_000;
const TEXT = /\.pyw?$|\.data\/scripts\/|\.dist-info\/METADATA$/;
const START_BYTES = 200;

export interface ReleasedWheel extends Wheel {
  tags: WheelName;
  /** Its files by their installed names, to be looked at and not packed: all but code and metadata is cut short. */
  outline: Entries;
}

/** The zip reader checks no checksum, and the user's machine would be the first to notice. */
async function readChecked(item: ZipItem): Promise<Buffer> {
  const isText = TEXT.test(item.name) && item.size <= LARGEST_TEXT;
  const kept: Buffer[] = [];
  let crc = 0;
  for await (const chunk of (await item.open()) as AsyncIterable<Buffer>) {
    crc = crc32(chunk, crc);
    if (isText) kept.push(chunk);
    else if (kept.length === 0) kept.push(chunk.subarray(0, START_BYTES));
  }
  if (crc !== item.crc) throw new Error(`${quote(item.name)} does not match its checksum`);
  return Buffer.concat(kept);
}

/** `known` are the files of the wheels before it. Most are the same again, and share their memory. */
async function outlineOf(wheel: Wheel, known: Map<string, Buffer>): Promise<Entries> {
  const outline: Entries = new Map();
  for (const item of wheel.items.filter(({ name }) => !name.endsWith('/'))) {
    const name = installedName(wheel, item);
    const read = await readChecked(item);
    const key = `${item.crc} ${item.name}`;
    const content = known.get(key) ?? read;
    known.set(key, content);
    outline.set(name, { kind: 'file', name, content, size: item.size, executable: false });
  }
  return outline;
}

async function readReleased(file: string, known: Map<string, Buffer>): Promise<ReleasedWheel> {
  const refuse = (message: string): PackError => new PackError({ file: displayPath(file), message });
  const tags = parseWheelName(file);
  if (!tags) throw refuse('a wheel must keep the name that it was built with, such as app-1.0-py3-none-any.whl.');
  try {
    const wheel = await readWheel(file);
    const outline = await outlineOf(wheel, known);
    const { name = '', version = '' } = wheel;
    if (normalizeName(name) !== normalizeName(tags.name) || !isSameVersion(version, tags.version)) {
      throw refuse(`its METADATA is that of ${quote(`${name} ${version}`)}. Build the wheel again, and keep its name.`);
    }
    return { ...wheel, tags, outline };
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (systemErrorCode(error)) throw refuse(`cannot be read: ${describeSystemError(error)}`);
    // The zip library sets its sentences apart with two spaces, and the first one names the cause.
    const [firstSentence = ''] = messageOf(error).split('.  ');
    const cause = firstSentence.replace(/\.$/, '');
    throw refuse(`this wheel is damaged (${cause}). Build or download it again.`);
  }
}

function refuseSeveralReleases(files: string[]): void {
  const releases: { file: string; name: string; version: string }[] = [];
  for (const file of files) {
    const tags = parseWheelName(file);
    if (!tags) continue;
    const name = normalizeName(tags.name);
    const isKnown = releases.some((known) => known.name === name && isSameVersion(known.version, tags.version));
    if (!isKnown) releases.push({ file, name, version: tags.version });
  }
  const [first, second] = releases;
  if (!first || !second) return;
  const [nameInFile, versionInFile] = path.basename(first.file).split('-');
  const pattern = `${nameInFile}-${versionInFile}-*.whl`;
  const found = firstFew(releases.map(({ name, version }) => `${name} ${version}`));
  throw new PackError(
    `the wheels must be one release of one project, but they are ${found}. ` +
      `Remove the others, or name yours in "wheels" with a pattern that ends as ${quote(pattern)} does.`,
  );
}

/** In the order of their names, with 3.9 before 3.10. */
export async function readRelease(files: string[]): Promise<ReleasedWheel[]> {
  const padded = (file: string): string => path.basename(file).replace(/\d+/g, (digits) => digits.padStart(9, '0'));
  const sorted = files.toSorted((a, b) => (padded(a) < padded(b) ? -1 : 1));
  refuseSeveralReleases(sorted);
  const wheels: ReleasedWheel[] = [];
  const known = new Map<string, Buffer>();
  for (const file of sorted) wheels.push(await readReleased(file, known));
  return wheels;
}
