import { build as buildPlist } from 'plist';
import type { Icon } from '../../formats/documents/icon.js';
import { pngWidth } from '../../formats/documents/png.js';
import type { PlistValue } from '../../project/settings/desktop-schema.js';
import { sha256 } from '../../system/sha256.js';
import { parseVersion } from '../../system/targets.js';
import { type Description, titleOf } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import type { ArchiveItem } from './archives.js';

// By width in pixels. macOS scrambles a PNG in the kinds that are meant for small icons, so those for Retina screens stand in.
const ICON_KINDS: Record<number, string> = {
  32: 'ic11',
  64: 'ic12',
  128: 'ic07',
  512: 'ic09',
  1024: 'ic10',
};
const KIND_FOR_OTHER_WIDTHS = 'ic08';
const BLOCK_HEADER_BYTES = 8;

/** Four letters, the length of the whole block, and the content. */
function icnsBlock(kind: string, content: Buffer): Buffer {
  const header = Buffer.alloc(BLOCK_HEADER_BYTES);
  header.write(kind);
  header.writeUInt32BE(BLOCK_HEADER_BYTES + content.length, kind.length);
  return Buffer.concat([header, content]);
}

function pngAsIcns(png: Buffer): Buffer {
  const kind = ICON_KINDS[pngWidth(png)] ?? KIND_FOR_OTHER_WIDTHS;
  return icnsBlock('icns', icnsBlock(kind, png));
}

type Typed = string | boolean | Typed[] | { [key: string]: Typed };

/** Settings come as text. A number stays so, since macOS wants its versions as text. */
function withBooleans(value: PlistValue): Typed {
  if (typeof value === 'string') return /^(true|false)$/i.test(value) ? value.toLowerCase() === 'true' : value;
  if (Array.isArray(value)) return value.map(withBooleans);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withBooleans(item)]));
}

/** macOS takes three numbers, and nothing else. */
function versionKeys(version: string | null): Record<string, string> {
  const [major, minor = 0, patch = 0] = parseVersion(version ?? '');
  if (major === undefined) return {};
  const numbers = `${major}.${minor}.${patch}`;
  return { CFBundleShortVersionString: numbers, CFBundleVersion: numbers };
}

function infoPlist(description: Description, oldestMacos = ''): Buffer {
  const { name, version, desktop } = description;
  const info: Record<string, Typed> = {
    CFBundleName: titleOf(description),
    CFBundleDisplayName: titleOf(description),
    CFBundleIdentifier: desktop?.id ?? `pyempaq.launcher.${sha256(name).slice(0, 16)}`,
    ...versionKeys(version),
    CFBundleExecutable: 'start',
    CFBundlePackageType: 'APPL',
    CFBundleIconFile: 'icon.icns',
    // Without this, an app that is a script asks for Rosetta on Apple Silicon.
    LSArchitecturePriority: ['arm64', 'x86_64'],
  };
  if (oldestMacos) info.LSMinimumSystemVersion = oldestMacos;
  for (const [key, value] of Object.entries(desktop?.['info-plist'] ?? {})) info[key] = withBooleans(value);
  return Buffer.from(`${buildPlist(info, { invalidCharReplacement: ' ' })}\n`);
}

/** For the app that the runtime writes as the menu entry. */
export function plistMembers(description: Description): Member[] {
  return description.desktop ? [{ name: 'Info.plist', content: infoPlist(description) }] : [];
}

/** Where an `.app` has the file that it starts. */
export function appExecutable(name: string): string {
  return `${name}.app/Contents/MacOS/start`;
}

export function appItems(
  description: Description,
  executable: Omit<ArchiveItem, 'name'>,
  icon?: Icon,
  oldestMacos = '',
): ArchiveItem[] {
  const contents = `${description.name}.app/Contents`;
  const items: ArchiveItem[] = [
    { name: `${contents}/Info.plist`, content: infoPlist(description, oldestMacos) },
    { ...executable, name: appExecutable(description.name), mode: 0o755 },
  ];
  if (icon) items.push({ name: `${contents}/Resources/icon.icns`, content: pngAsIcns(icon.png) });
  return items;
}
