// Settings of ours that stand where nothing reads them: in another file, under another heading, or under a wrong file name.
import path from 'node:path';
import { distance } from 'fastest-levenshtein';
import { type ConfigDocument, entriesAt, isMapping, type KeyPath, valueAt } from '../formats/documents/document.js';
import { readInlineMetadata } from '../formats/documents/inline-metadata.js';
import { readPythonSource } from '../formats/documents/python-code.js';
import { linesOfData } from '../formats/documents/slips.js';
import { readToml } from '../formats/documents/toml-document.js';
import { displayPath, statOf } from '../system/paths.js';
import { ConfigError, type Problem } from '../system/problems.js';
import { indent, quote } from '../system/text.js';
import { namesInFolder } from './code/folder-listing.js';
import { usualScript } from './code/programs.js';
import { settingsFileOf } from './setting-lines.js';
import { whyNotPublishable } from './settings/publish.js';
import { configSchema } from './settings/schema.js';
import { syntaxOf } from './settings/syntax.js';

const OWN_TABLE = ['tool', 'pyempaq'];
const MOST_TYPOS = 2;
// As in "pyempaq.yaml.txt" and ".pyempaq.toml", but not "pyempaq.gui.yaml", which may be a second program's.
const NAME_OF_SETTINGS = /^\.?([a-z_-]+)(\.ya?ml|\.toml)?\.(ya?ml|toml|json|cfg|ini|txt|rtf)$/i;
// The standard tables have these keys too.
const ALSO_STANDARD = ['name', 'version', 'dependencies'];
// In any table, these are ours when they are true. Nuitka has a "standalone" of its own.
const TELLING_SWITCHES = ['standalone', 'update-notice', 'launchers', 'desktop'];

function isNearOurName(word: string): boolean {
  return distance(word.toLowerCase().slice(0, 20), 'pyempaq') <= MOST_TYPOS;
}

/** A file that cannot be read is reported where it counts. */
function readable(read: () => ConfigDocument): ConfigDocument | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

function isOursAnywhere(key: string, value: unknown, folder: string): boolean {
  if (key !== 'publish') return TELLING_SWITCHES.includes(key) && value === 'true';
  // A task runner may have a script of that name.
  return typeof value === 'string' && !whyNotPublishable(value) && !statOf(path.join(folder, value));
}

/** The places outside [tool.pyempaq] that hold a setting of ours, or a whole table of them. */
function strayPaths(data: unknown, table: KeyPath, folder: string): KeyPath[] {
  const heading = table.join('.');
  if (heading === OWN_TABLE.join('.') || heading.startsWith('tool.nuitka')) return [];
  const isStandardTable = ['', 'project', 'build-system', 'tool'].includes(heading);
  return entriesAt(data, ...table).flatMap(([key, value]) => {
    const here = [...table, key];
    if (isMapping(value)) {
      const isMeantForUs = table.length < 2 && isNearOurName(key) && here.join('.') !== OWN_TABLE.join('.');
      return isMeantForUs ? [here] : strayPaths(data, here, folder);
    }
    const isOurKey = Object.hasOwn(configSchema.shape, key) && !ALSO_STANDARD.includes(key);
    return (isStandardTable && isOurKey) || isOursAnywhere(key, value, folder) ? [here] : [];
  });
}

/** `tables` are those of `file`, and `used` is the file whose settings count. */
function unreadIn(tables: ConfigDocument | undefined, file: string, used: string): Problem[] {
  if (!tables) return [];
  const paths = strayPaths(tables.data, [], path.dirname(file));
  if (file !== used && entriesAt(tables.data, ...OWN_TABLE).length > 0) paths.push(OWN_TABLE);
  const isYaml = syntaxOf(used) === 'yaml';
  const place = isYaml ? `to ${displayPath(used)}` : `under [tool.pyempaq] in ${displayPath(used)}`;
  const reason = file === used ? '' : `, since ${displayPath(used)} is the configuration`;
  return paths.map((keys) => {
    const value = valueAt(tables.data, keys);
    const key = String(keys.at(-1));
    const what = isMapping(value) ? `[${keys.join('.')}]` : quote(key);
    const lines = linesOfData(isMapping(value) ? value : { [key]: value }, isYaml ? 'yaml' : 'toml');
    const message = `${what} is not read here${reason}. Remove it, and add this ${place}:\n${indent(lines.join('\n'))}`;
    return { ...tables.locate(keys, 'key'), message };
  });
}

function misnamedFiles(folder: string, used: string): Problem[] {
  return namesInFolder(folder).flatMap((name) => {
    const file = displayPath(path.join(folder, name));
    const stem = NAME_OF_SETTINGS.exec(name)?.[1] ?? '';
    if (name === 'pyproject.toml.txt') {
      return { file, message: 'this is not read. Name it pyproject.toml.' };
    }
    if (!isNearOurName(stem)) return [];
    // Where the disk ignores case, another spelling is the very file.
    if (statOf(path.join(folder, name))?.ino === statOf(used)?.ino) return [];
    const message =
      syntaxOf(used) === 'yaml'
        ? `this is not read, since ${displayPath(used)} is the configuration. Move its settings there.`
        : 'this is not read. Settings count in a file named pyempaq.yaml, or under [tool.pyempaq] in pyproject.toml.';
    return { file, message };
  });
}

function unreadInSetupCfg(folder: string): Problem[] {
  const file = path.join(folder, 'setup.cfg');
  if (!/^\[(tool[:.])?pyempaq\]/m.test(readPythonSource(file))) return [];
  const message = 'its section for pyempaq is not read. Settings count under [tool.pyempaq] in pyproject.toml.';
  return [{ file: displayPath(file), message }];
}

/** `source` need not exist. Unless it `speaksForFolder`, the files beside it may be another program's. */
export function unreadSettings(source: string, speaksForFolder: boolean): Problem[] {
  const folder = path.dirname(source);
  const used = settingsFileOf(source);
  const ofToml = (file: string): Problem[] =>
    unreadIn(
      readable(() => readToml(file)),
      file,
      used,
    );
  const ofScript = (file: string): Problem[] =>
    unreadIn(
      readable(() => readInlineMetadata(file)),
      file,
      used,
    );
  if (syntaxOf(source) === 'script') return ofScript(source);
  if (!speaksForFolder) return syntaxOf(source) === 'toml' ? ofToml(used) : [];
  const script = usualScript(folder);
  return [
    ...misnamedFiles(folder, used),
    ...ofToml(path.join(folder, 'pyproject.toml')),
    ...(script ? ofScript(path.join(folder, script)) : []),
    ...unreadInSetupCfg(folder),
  ];
}
