// What Windows shows of a program's file: its title, its publisher, its version and its icon.
import { Data, Resource } from 'resedit';
import type { Icon } from '../../formats/documents/icon.js';
import { pngHeight, pngWidth } from '../../formats/documents/png.js';
import { parseVersion } from '../../system/targets.js';
import { type Description, titleOf } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';

export const ENGLISH = { lang: 1033, codepage: 1200 };
export const LONGEST_TEXT = 255;
const FOR_WINDOWS_NT = 0x40004;
const APPLICATION = 1;
const LARGEST_VERSION_PART = 0xffff;
const ICON_BITS_PER_PIXEL = 32;

/** Windows shows the version's text as it is, and compares four numbers. */
export function versionInfo(description: Description, fileName: string): Resource.VersionInfo {
  const { name, version, author } = description;
  const numbers = parseVersion(version ?? '').map((part) => Math.min(part, LARGEST_VERSION_PART));
  const [major = 0, minor = 0, patch = 0, build = 0] = numbers;
  const info = Resource.VersionInfo.create(ENGLISH.lang, { fileOS: FOR_WINDOWS_NT, fileType: APPLICATION }, []);
  info.setFileVersion(major, minor, patch, build, ENGLISH.lang);
  info.setProductVersion(major, minor, patch, build, ENGLISH.lang);
  const texts = {
    FileDescription: titleOf(description),
    ProductName: titleOf(description),
    CompanyName: author,
    InternalName: name,
    OriginalFilename: fileName,
    FileVersion: version,
    ProductVersion: version,
  };
  for (const [key, text] of Object.entries(texts)) {
    if (text) info.setStringValue(ENGLISH, key, text.slice(0, LONGEST_TEXT));
  }
  return info;
}

export function iconImages({ png, ico }: Icon): (Data.IconItem | Data.RawIconItem)[] {
  if (ico) return Data.IconFile.from(new Uint8Array(ico)).icons.map(({ data }) => data);
  return [Data.RawIconItem.from(new Uint8Array(png).buffer, pngWidth(png), pngHeight(png), ICON_BITS_PER_PIXEL)];
}

/** The runtime gives it to the copy of Python that bears the program's name. */
export function versionMembers(description: Description): Member[] {
  if (!description.python) return [];
  const { bin } = versionInfo(description, `${description.name}.exe`).generateResource();
  return [{ name: 'version-resource', content: Buffer.from(bin) }];
}
