import path from 'node:path';
import { type ConfigDocument, subDocument } from '../formats/documents/document.js';
import { crossCheck, resolveBasedir } from './settings/cross-checks.js';
import { overridesSchema } from './settings/schema.js';
import { validate } from './settings/validate.js';
import type { Source } from './source.js';

/** The settings under [tool.pyempaq]. */
export function readOverrides(
  document: ConfigDocument,
  file: string,
  kind: 'overrides' | 'package',
): Omit<Source, 'project'> {
  const section = subDocument(document, ['tool', 'pyempaq']);
  const data = section.data ?? {};
  const basedir = resolveBasedir(data, path.dirname(file));
  const settings = validate(overridesSchema, { ...section, data }, crossCheck(data, { file, basedir }, kind));
  return { file, basedir, settings, locate: section.locate };
}
