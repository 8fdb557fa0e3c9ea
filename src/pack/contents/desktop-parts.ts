import path from 'node:path';
import type { KeyPath } from '../../formats/documents/document.js';
import { isUrl } from '../../project/settings/cross-checks.js';
import type { Config } from '../../project/settings/schema.js';
import type { CompleteSource } from '../../project/source.js';
import { holdsCredential, withoutLogins } from '../../system/credentials.js';
import { PackError, type Position, type Reporter } from '../../system/problems.js';
import { sha256OfFile } from '../../system/sha256.js';
import { parseVersion, type Platform, PLATFORMS } from '../../system/targets.js';
import { quote } from '../../system/text.js';
import type { Description, Downloads } from '../pyz/metadata.js';
import type { Member } from '../pyz/write.js';
import { collectAppearance } from './appearance.js';

/** The opt-in parts for desktop users: menu entry, another Python, external tools. */
export interface DesktopParts {
  description: Pick<Description, 'author' | 'desktop' | 'python' | 'tools'>;
  members: Member[];
  /** Project files that travel as members of their own, and so stay out of the payload. */
  carriedFiles: string[];
}

type Configured = Partial<Record<Platform, { url: string; sha256: string; bin?: string }>>;

/** The `python` setting, with `true` spelled out. `publish` and `standalone` turn it on unless it is given. */
export function pythonSettings({ settings }: CompleteSource): Exclude<Config['python'], boolean> {
  const isOnByDefault = settings.publish !== undefined || Boolean(settings.standalone);
  const python = settings.python ?? isOnByDefault;
  if (python === true) return { download: 'auto' };
  if (python === false) return undefined;
  return python;
}

function checkForCredentials(url: string, at: Position, reporter: Reporter): void {
  const hasLogin = withoutLogins(url) !== url;
  if (hasLogin) throw new PackError({ ...at, message: 'this URL holds a credential, which every user could read.' });
  if (holdsCredential(url)) {
    reporter.warn({ ...at, message: 'this URL holds a credential, which every user can read.' });
  }
}

export async function collectDesktopParts(source: CompleteSource, reporter: Reporter): Promise<DesktopParts> {
  const { tools = [] } = source.settings;
  const appearance = collectAppearance(source, reporter);
  const python = pythonSettings(source);
  const members = new Map<string, Member>();
  const carriedFiles: string[] = [];

  async function describeDownloads(owner: KeyPath, configured: Configured = {}): Promise<Downloads> {
    const downloads: Downloads = {};
    for (const platform of PLATFORMS) {
      const item = configured[platform];
      if (!item) continue;
      const { url, bin } = item;
      const sha256 = item.sha256.toLowerCase();
      const at = (key: string) => source.locate([...owner, 'download', platform, key]);
      if (isUrl(url)) {
        checkForCredentials(url, at('url'), reporter);
        downloads[platform] = { url: new URL(url).href, sha256, bin };
        continue;
      }
      const file = path.resolve(source.basedir, url);
      const actual = await sha256OfFile(file);
      if (actual !== sha256) {
        throw new PackError({ ...at('sha256'), message: `the SHA-256 of ${quote(url)} is ${actual}.` });
      }
      const member = `downloads/${sha256}`;
      members.set(member, { name: member, content: file });
      carriedFiles.push(file);
      downloads[platform] = { member, sha256, bin };
    }
    return downloads;
  }

  const description: DesktopParts['description'] = { ...appearance.description, python: null, tools: [] };
  if (python) {
    // The downloads for "auto" are filled in later.
    const configured = typeof python.download === 'string' ? {} : python.download;
    description.python = { find: python.find ?? true, download: await describeDownloads(['python'], configured) };
  }
  for (const [index, tool] of tools.entries()) {
    description.tools.push({
      command: tool.command,
      'minimum-version': parseVersion(tool['minimum-version'] ?? ''),
      'version-args': tool['version-args'] ?? ['--version'],
      'version-pattern': tool['version-pattern'] ?? null,
      hint: tool.hint ?? '',
      download: await describeDownloads(['tools', index], tool.download),
    });
  }
  return { description, members: [...appearance.members, ...members.values()], carriedFiles };
}
