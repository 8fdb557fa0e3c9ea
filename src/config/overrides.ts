import path from 'node:path';
import { crossCheck, resolveBasedir } from './cross-checks.js';
import { type ConfigDocument, subDocument } from './document.js';
import type { Source } from './project.js';
import { overridesSchema } from './schema.js';
import { validate } from './validate.js';

/** The settings under [tool.pyempaq]. */
export function readOverrides(document: ConfigDocument, file: string, kind: 'overrides' | 'package'): Source {
  const section = subDocument(document, ['tool', 'pyempaq']);
  const data = section.data ?? {};
  const basedir = resolveBasedir(data, path.dirname(file));
  const settings = validate(overridesSchema, { ...section, data }, crossCheck(data, { file, basedir }, kind));
  return { file, basedir, settings, locate: section.locate };
}
