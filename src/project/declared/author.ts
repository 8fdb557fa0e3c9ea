// Who has written a project, which Windows shows as its publisher.
import path from 'node:path';
import { textAt } from '../../formats/documents/document.js';
import { readToml } from '../../formats/documents/toml-document.js';
import { ConfigError } from '../../system/problems.js';

/** Of a list such as `"Ann, Inc." <ann@example.org>, Bo <bo@example.org>`. A bare address is no name. */
export function firstNameIn(people = ''): string | undefined {
  const [first = ''] = people.split('<');
  const name = first.trim().replace(/^"(.*)"$/, '$1');
  const isName = name !== '' && name !== 'UNKNOWN' && !name.includes('@');
  return isName ? name : undefined;
}

/** It counts beside a pyempaq.yaml too, where a pyproject.toml that cannot be read is no obstacle. */
export function authorIn(folder: string): string | undefined {
  try {
    const { data } = readToml(path.join(folder, 'pyproject.toml'));
    return textAt(data, 'project', 'authors', 0, 'name') ?? firstNameIn(textAt(data, 'tool', 'poetry', 'authors', 0));
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}
