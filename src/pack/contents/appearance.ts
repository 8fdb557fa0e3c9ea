// How the program shows on its user's desktop: its icon, its author and its menu entry.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { KeyPath } from '../../formats/documents/document.js';
import { type Icon, parseIcon } from '../../formats/documents/icon.js';
import { type DesktopSettings, LONGEST_ID } from '../../project/settings/desktop-schema.js';
import { example } from '../../project/settings/syntax.js';
import { type CompleteSource, hasTarget } from '../../project/source.js';
import { PackError, type Reporter } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import type { Description, Desktop } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';

const PNG_MEMBER = 'icon.png';
const ICO_MEMBER = 'icon.ico';

interface Appearance {
  description: Pick<Description, 'author' | 'desktop'>;
  members: Member[];
}

/** The `desktop` setting, with `true` spelled out. */
function desktopSettings({ settings }: CompleteSource): DesktopSettings | undefined {
  if (settings.desktop === true) return {};
  if (settings.desktop === false) return undefined;
  return settings.desktop;
}

export function iconAmong(members: Member[]): Icon | undefined {
  const [png, ico] = [PNG_MEMBER, ICO_MEMBER].map((wanted) => members.find(({ name }) => name === wanted)?.content);
  if (!Buffer.isBuffer(png)) return undefined;
  return Buffer.isBuffer(ico) ? { png, ico } : { png };
}

function iconMembers(file: string | undefined, key: KeyPath, source: CompleteSource): Member[] {
  if (file === undefined) return [];
  const icon = parseIcon(readFileSync(path.resolve(source.basedir, file)));
  if (!icon) {
    const message = `${quote(file)} is not a PNG or an .ico. The icons of all three systems are made from one such file.`;
    throw new PackError({ ...source.locate(key), message });
  }
  const members: Member[] = [{ name: PNG_MEMBER, content: icon.png, store: true }];
  if (icon.ico) members.push({ name: ICO_MEMBER, content: icon.ico });
  return members;
}

/** Released packs gave this to their menu entry on macOS. */
function defaultId(name: string): string {
  const escaped = name.replace(/[^A-Za-z0-9]/gu, (character) => `-${character.codePointAt(0)?.toString(16)}-`);
  return `pyempaq.${escaped}`.slice(0, LONGEST_ID);
}

function describeDesktop(desktop: DesktopSettings, name: string, hasIcon: boolean): Desktop {
  return {
    name: desktop.name ?? name,
    id: desktop.id ?? defaultId(name),
    comment: desktop.comment ?? '',
    terminal: desktop.terminal ?? false,
    icon: hasIcon ? PNG_MEMBER : null,
    opens: [...new Set(desktop.opens?.map((item) => item.toLowerCase()))],
    'info-plist': desktop['info-plist'] ?? {},
  };
}

function warnOfUnusedIcon(source: CompleteSource, reporter: Reporter): void {
  const { icon, desktop, standalone, launchers, python, publish } = source.settings;
  if (icon === undefined || desktop || standalone || launchers || python || publish) return;
  const message = '"icon" has no effect, since a .pyz cannot have one. It is for "standalone" and "desktop".';
  reporter.warn({ ...source.locate(['icon']), message });
}

export function collectAppearance(source: CompleteSource, reporter: Reporter): Appearance {
  const { settings, project } = source;
  const desktop = desktopSettings(source);
  warnOfUnusedIcon(source, reporter);
  const members = desktop?.icon
    ? iconMembers(desktop.icon, ['desktop', 'icon'], source)
    : iconMembers(settings.icon, ['icon'], source);
  const description = {
    author: desktop?.publisher ?? project.author ?? '',
    desktop: desktop ? describeDesktop(desktop, settings.name, members.length > 0) : null,
  };
  return { description, members };
}

/** With several commands and no default, a start with no arguments only lists them. */
export function warnOfMenuWithoutCommand(source: CompleteSource, description: Description, reporter: Reporter): void {
  const { desktop, package: info, systems } = description;
  if (!desktop || !info || hasTarget(systems.linux.exec)) return;
  const line = example(source.file, ['exec', 'script'], info.gui[0] ?? info.commands[0] ?? '');
  const message = `the menu entry would start none of the package's commands. Name the one to start, as in ${line}.`;
  reporter.warn({ ...source.locate(['desktop'], 'key'), message });
}
