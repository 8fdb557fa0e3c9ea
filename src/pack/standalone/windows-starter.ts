// The program at the start of a standalone file for Windows: windows-stub/standalone.c, with this project's resources.
import { readFileSync } from 'node:fs';
import { Data, NtExecutable, NtExecutableResource, Resource } from 'resedit';
import { pngHeight, pngWidth } from '../../formats/documents/png.js';
import { toolPath } from '../../system/installation.js';
import { parseVersion } from '../../system/targets.js';
import type { StarterFacts } from './starter.js';

const RAW_DATA = 10;
const ENGLISH = { lang: 1033, codepage: 1200 };
const FOR_WINDOWS_NT = 0x40004;
const APPLICATION = 1;
const LARGEST_VERSION_PART = 0xffff;
const LONGEST_TEXT = 255;
const FOLDER_NAME_CHARACTERS = 32;
const ICON_GROUP_ID = 1;
const ICON_BITS_PER_PIXEL = 32;

function titleOf({ description }: StarterFacts): string {
  return (description.desktop?.name ?? description.name).slice(0, LONGEST_TEXT);
}

function dword(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

function wideText(text: string, characters: number): Buffer {
  const bytes = Buffer.alloc(2 * characters);
  bytes.write(text, 'utf16le');
  return bytes;
}

/** The layout of windows-stub/label.h. */
function label(facts: StarterFacts): ArrayBuffer {
  const { description, python, fileSize } = facts;
  const fields = [
    dword(fileSize),
    dword(python.offset),
    dword(python.size),
    Buffer.from(python.sha256, 'hex'),
    wideText(`python-${python.sha256.slice(0, 20)}`, FOLDER_NAME_CHARACTERS),
    wideText(description.name, LONGEST_TEXT + 1),
    wideText(titleOf(facts), LONGEST_TEXT + 1),
  ];
  return new Uint8Array(Buffer.concat(fields)).buffer;
}

/** Windows shows the version's text as it is, and compares four numbers. */
function versionInfo(facts: StarterFacts): Resource.VersionInfo {
  const { name, version } = facts.description;
  const numbers = parseVersion(version ?? '').map((part) => Math.min(part, LARGEST_VERSION_PART));
  const [major = 0, minor = 0, patch = 0, build = 0] = numbers;
  const info = Resource.VersionInfo.create(ENGLISH.lang, { fileOS: FOR_WINDOWS_NT, fileType: APPLICATION }, []);
  info.setFileVersion(major, minor, patch, build, ENGLISH.lang);
  info.setProductVersion(major, minor, patch, build, ENGLISH.lang);
  const texts: Record<string, string> = {
    FileDescription: titleOf(facts),
    ProductName: titleOf(facts),
    InternalName: name,
    OriginalFilename: facts.fileName,
  };
  if (version) {
    texts.FileVersion = version.slice(0, LONGEST_TEXT);
    texts.ProductVersion = texts.FileVersion;
  }
  info.setStringValues(ENGLISH, texts);
  return info;
}

function addIcon(resources: NtExecutableResource, png: Buffer): void {
  const icon = Data.RawIconItem.from(new Uint8Array(png).buffer, pngWidth(png), pngHeight(png), ICON_BITS_PER_PIXEL);
  Resource.IconGroupEntry.replaceIconsForResource(resources.entries, ICON_GROUP_ID, ENGLISH.lang, [icon]);
}

export function windowsStarter(facts: StarterFacts): Buffer {
  const hasConsole = facts.description.desktop?.terminal ?? true;
  const built = toolPath(`windows-stub/built/standalone-${hasConsole ? 'console' : 'windowless'}.exe`);
  const program = NtExecutable.from(readFileSync(built));
  const resources = NtExecutableResource.from(program);
  resources.replaceResourceEntry({ type: RAW_DATA, id: 'PYEMPAQ', ...ENGLISH, bin: label(facts) });
  versionInfo(facts).outputToResourceEntries(resources.entries);
  if (facts.icon) addIcon(resources, facts.icon);
  resources.outputResource(program);
  return Buffer.from(program.generate());
}
