import { valid } from '@renovatebot/pep440';
import { type FileKind, fileName } from '../../formats/release-files.js';
import { isRepository, publishedFolder } from '../../project/settings/publish.js';
import type { CompleteSource } from '../../project/source.js';
import { assetName } from '../../system/file-names.js';
import type { Reporter } from '../../system/problems.js';
import { quote } from '../../system/text.js';
import type { Description } from '../pyz/metadata.js';

// As `init` and the manual print it.
const PLACEHOLDER = /^(OWNER|YOU)\/|\/REPO$/;

/** Text as a part of a URL that is safe in every shell. */
export function urlPart(text: string): string {
  const percentEncoded = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text).replace(/[!'()*]/g, percentEncoded);
}

export function describePublishing(
  source: CompleteSource,
  version: string | null,
  reporter: Reporter,
): Description['publish'] {
  const { publish, name } = source.settings;
  if (!publish) return null;
  if (PLACEHOLDER.test(publish)) {
    const message = `${quote(publish)} only stands for your repository, so the installers would lead nowhere. Write its real name.`;
    reporter.warn({ ...source.locate(['publish']), message });
  }
  if (!valid(version ?? '')) {
    const message =
      'without a "version" such as 1.4.2 or {from: tag}, an update cannot tell newer from older, and takes whatever is published.';
    reporter.warn({ ...source.locate(['publish']), message });
  }
  const inUrl = (kind: FileKind): string => {
    const file = fileName(name, kind);
    return urlPart(isRepository(publish) ? assetName(file) : file);
  };
  return {
    url: publishedFolder(publish),
    pack: inUrl('pack'),
    manifest: inUrl('manifest'),
    sh: inUrl('sh'),
    cmd: inUrl('cmd'),
  };
}
