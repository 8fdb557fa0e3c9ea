import { pngWidth } from '../../formats/documents/png.js';
import { sha256 } from '../../system/sha256.js';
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

function infoPlist(name: string): string {
  const info = {
    CFBundleName: name.replaceAll('&', '&amp;'),
    CFBundleIdentifier: `pyempaq.launcher.${sha256(name).slice(0, 16)}`,
    CFBundleExecutable: 'start',
    CFBundlePackageType: 'APPL',
    CFBundleIconFile: 'icon.icns',
  };
  const pairs = Object.entries(info).map(([key, value]) => `  <key>${key}</key><string>${value}</string>\n`);
  // Without this, an app that is a script asks for Rosetta on Apple Silicon.
  pairs.push('  <key>LSArchitecturePriority</key><array><string>arm64</string><string>x86_64</string></array>\n');
  return `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">\n<dict>\n${pairs.join('')}</dict>\n</plist>\n`;
}

/** Where an `.app` has the file that it starts. */
export function appExecutable(name: string): string {
  return `${name}.app/Contents/MacOS/start`;
}

export function appItems(name: string, executable: Omit<ArchiveItem, 'name'>, icon: Buffer | undefined): ArchiveItem[] {
  const contents = `${name}.app/Contents`;
  const items: ArchiveItem[] = [
    { name: `${contents}/Info.plist`, content: Buffer.from(infoPlist(name)) },
    { ...executable, name: appExecutable(name), mode: 0o755 },
  ];
  if (icon) items.push({ name: `${contents}/Resources/icon.icns`, content: pngAsIcns(icon) });
  return items;
}
