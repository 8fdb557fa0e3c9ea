// The standard tables of pyproject.toml: [project] and [build-system].
import * as z from 'zod/mini';
import { type ConfigDocument, subDocument, textAt, textsAt, valueAt } from '../../formats/documents/document.js';
import { configSchema } from '../settings/schema.js';
import { validate } from '../settings/validate.js';
import { nonEmptyText, text } from '../settings/value-types.js';
import { generatedFilesIn } from './generated-files.js';
import { withMarkers } from './lines.js';
import { functionsIn } from './places.js';
import type { Project } from './project.js';
import type { Tool } from './tool.js';

const VERSIONS_FROM_TAGS = /scm|vcs|versioneer|versioningit|dynamic[-_]versioning|git[-_]versioning/i;

const standardTable = z.looseObject({
  name: z.optional(configSchema.shape.name),
  version: z.optional(text),
  'requires-python': z.optional(text),
  dependencies: z.optional(z.array(nonEmptyText)),
  'optional-dependencies': z.optional(z.record(text, z.array(nonEmptyText))),
});

/** `table` is [project], or a script's block, which has the same keys. */
export function readStandardTable(table: ConfigDocument): Partial<Project> {
  const fields = validate(standardTable, { ...table, data: table.data ?? {} });
  const optional = Object.entries(fields['optional-dependencies'] ?? {});
  const ofExtras = optional.flatMap(([extra, lines]) =>
    lines.map((line) => withMarkers(line, [`extra == "${extra}"`])),
  );
  return {
    name: fields.name,
    version: fields.version,
    requiresPython: fields['requires-python'],
    dependencies: [...(fields.dependencies ?? []), ...ofExtras],
    extras: optional.map(([extra]) => extra),
  };
}

export const pep621: Tool = {
  isPackage(pyproject) {
    const signs = [['build-system'], ['project', 'scripts'], ['project', 'gui-scripts'], ['project', 'dynamic']];
    return signs.some((key) => valueAt(pyproject, key) !== undefined) ? true : undefined;
  },

  read({ kind, document }) {
    const { data } = document;
    if (kind === 'script') return {};
    if (kind === 'application') {
      const functions = functionsIn(valueAt(data, ['project', 'scripts']));
      return { ...readStandardTable(subDocument(document, ['project'])), functions };
    }
    // A package's backend checks [project], and its wheel says the rest.
    const buildsWith = textsAt(data, 'build-system', 'requires');
    return {
      requiresPython: textAt(data, 'project', 'requires-python'),
      backend: textAt(data, 'build-system', 'build-backend'),
      takesVersionFromTags: buildsWith.some((line) => VERSIONS_FROM_TAGS.test(line)) ? true : undefined,
      generatedFiles: generatedFilesIn(data),
    };
  },
};
