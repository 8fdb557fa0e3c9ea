// What PyEmpaq takes in a pyempaq.yaml, put in the form that the schema knows.
import { type ConfigDocument, isMapping } from '../../formats/documents/document.js';

const LISTS = ['dependencies', 'include', 'exclude'];
const MINIMUM = 'minimum-python-version';
// A Python's version is compared by its numbers alone, so 3.9.0rc1 counts as 3.9.0.
const FULL_VERSION = /^\s*v?(\d+(?:\.\d+)*)(?:[-._]?(?:a|b|c|rc|alpha|beta|pre|dev|post)\d*){0,3}(?:\+\S+)?\s*$/i;

/** YAML's "~" is text here, as every scalar is, since `basedir: ~` names the home folder. */
function isNothing(value: unknown): boolean {
  return value === '' || value === '~';
}

function restrictionsOf(given: unknown): unknown {
  if (!isMapping(given)) return isNothing(given) ? undefined : given;
  const minimum = given[MINIMUM];
  if (typeof minimum !== 'string') return given;
  return { ...given, [MINIMUM]: isNothing(minimum) ? undefined : minimum.replace(FULL_VERSION, '$1') };
}

export function withPyempaqSpellings(document: ConfigDocument): ConfigDocument {
  if (!isMapping(document.data)) return document;
  const data = { ...document.data };
  if (data.basedir === '') delete data.basedir;
  if ('unpack-restrictions' in data) data['unpack-restrictions'] = restrictionsOf(data['unpack-restrictions']);

  // Empty items are dropped. A problem with a later item must still point at its place in the file.
  const indexesInFile = new Map<unknown, number[]>();
  for (const key of LISTS) {
    const items = data[key];
    if (!Array.isArray(items)) continue;
    const keptIndexes = [...items.keys()].filter((index) => items[index] !== '');
    data[key] = keptIndexes.map((index): unknown => items[index]);
    indexesInFile.set(key, keptIndexes);
  }
  const locate: ConfigDocument['locate'] = (path, part) => {
    const [key, index, ...rest] = path;
    const indexInFile = indexesInFile.get(key)?.[Number(index)];
    if (key === undefined || indexInFile === undefined) return document.locate(path, part);
    return document.locate([key, indexInFile, ...rest], part);
  };
  return { ...document, data, locate };
}
