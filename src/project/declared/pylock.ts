// pylock.toml, the standard lock file (PEP 751), which any tool may write.
import path from 'node:path';
import { tablesAt, textAt } from '../../formats/documents/document.js';
import { parseLargeToml } from '../../formats/documents/toml-document.js';
import { releaseOf } from './places.js';
import type { LockedPackage } from './project.js';
import type { Tool } from './tool.js';

function lockedPackage(table: Record<string, unknown>): LockedPackage {
  return {
    ...releaseOf(table, 'sdist', 'wheels', 'archive'),
    marker: textAt(table, 'marker'),
    isFromIndex: !table.vcs && !table.directory && !table.archive,
    url: textAt(table, 'archive', 'url'),
    commit: textAt(table, 'vcs', 'commit-id'),
    reference: textAt(table, 'vcs', 'requested-revision'),
  };
}

export const pylock: Tool = {
  lock: ({ folder }) => ({
    file: path.join(folder, 'pylock.toml'),
    goesWith: ['pyproject.toml', 'Pipfile', 'requirements.txt'].map((name) => path.join(folder, name)),
    mayBeExport: true,
    parse: (text) => tablesAt(parseLargeToml(text), 'packages').map(lockedPackage),
  }),
};
