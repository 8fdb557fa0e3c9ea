// The program at the start of a standalone file for Windows: windows-stub/standalone.c, with this project's resources.
import { readFileSync } from 'node:fs';
import { NtExecutable, NtExecutableResource, Resource } from 'resedit';
import { toolPath } from '../../system/installation.js';
import { ENGLISH, iconImages, LONGEST_TEXT, versionInfo } from '../companions/windows-resources.js';
import { titleOf } from '../pyz/metadata.js';
import type { StarterFacts } from './starter.js';

const RAW_DATA = 10;
const FOLDER_NAME_CHARACTERS = 32;
const ICON_GROUP_ID = 1;

function dword(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value % 2 ** 32); // A draft may be of a file that is then refused as too large.
  return bytes;
}

function wideText(text: string, characters: number): Buffer {
  const bytes = Buffer.alloc(2 * characters);
  bytes.write(text, 'utf16le');
  return bytes;
}

/** The layout of windows-stub/label.h. */
function label({ description, contentId, python, bytecode, fileSize }: StarterFacts): ArrayBuffer {
  const fields = [
    dword(fileSize),
    ...[python, bytecode].flatMap(({ offset, size, sha256 }) => [
      dword(offset),
      dword(size),
      Buffer.from(sha256, 'hex'),
    ]),
    wideText(`python-${python.sha256.slice(0, 20)}`, FOLDER_NAME_CHARACTERS),
    wideText(contentId, FOLDER_NAME_CHARACTERS),
    wideText(description.name, LONGEST_TEXT + 1),
    wideText(titleOf(description).slice(0, LONGEST_TEXT), LONGEST_TEXT + 1),
  ];
  return new Uint8Array(Buffer.concat(fields)).buffer;
}

export function windowsStarter(facts: StarterFacts): Buffer {
  const hasConsole = facts.description.desktop?.terminal ?? true;
  const built = toolPath(`windows-stub/built/standalone-${hasConsole ? 'console' : 'windowless'}.exe`);
  const program = NtExecutable.from(readFileSync(built));
  const resources = NtExecutableResource.from(program);
  resources.replaceResourceEntry({ type: RAW_DATA, id: 'PYEMPAQ', ...ENGLISH, bin: label(facts) });
  versionInfo(facts.description, facts.fileName).outputToResourceEntries(resources.entries);
  if (facts.icon) {
    const images = iconImages(facts.icon);
    Resource.IconGroupEntry.replaceIconsForResource(resources.entries, ICON_GROUP_ID, ENGLISH.lang, images);
  }
  resources.outputResource(program);
  return Buffer.from(program.generate());
}
