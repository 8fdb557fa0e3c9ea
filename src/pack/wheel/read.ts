import path from 'node:path';
import { readZip, type ZipItem } from '../../formats/zip/reader.js';
import { PackError } from '../../system/problems.js';
import { quote } from '../../system/text.js';

const MAX_LICENCE_LENGTH = 80;
const ABSOLUTE_PATH = /^([/\\]|[a-z]:[/\\])/i;
const STEP_UP = /(^|[/\\])\.\.([/\\]|$)/;
const IN_DIST_INFO = /^[^/]+\.dist-info\/([^/]+)$/;
// "name = module:function [extras]". A name that could be a path, or a comment, does not match.
const ENTRY_POINT = /^\s*([^=#;/\\\s][^=/\\]*?)\s*=\s*([^[]+)/;
// A line that starts with a blank goes on with the field before it.
const BETWEEN_FIELDS = /\n(?![ \t])/;

export interface Wheel {
  file: string;
  items: ZipItem[];
  /** These three are as METADATA spells them. */
  name: string | undefined;
  version: string | undefined;
  requiresPython: string | undefined;
  /** The values of one METADATA field. */
  field(name: string): string[];
  /** Command name to `module:function`. */
  scripts: Record<string, string>;
  /** The names among them that open a window. */
  guiScripts: string[];
  isPure: boolean;
}

function parseScripts(entryPoints: string, sections: string[]): Record<string, string> {
  const scripts: [string, string][] = [];
  let section = '';
  for (const line of entryPoints.split('\n')) {
    section = /^\[(.*)]/.exec(line)?.[1] ?? section;
    const [, name, target] = ENTRY_POINT.exec(line) ?? [];
    if (name && target && sections.includes(section)) scripts.push([name, target.replace(/\s/g, '')]);
  }
  return Object.fromEntries(scripts);
}

/** The values of METADATA's fields, by their names in lower case. */
function parseFields(header: string): Map<string, string[]> {
  const fields = new Map<string, string[]>();
  for (const text of header.split(BETWEEN_FIELDS)) {
    const [, written, value = ''] = /^([^:]*):\s*(.*)$/s.exec(text) ?? [];
    if (written === undefined) continue;
    const name = written.toLowerCase();
    const values = fields.get(name) ?? [];
    values.push(value);
    fields.set(name, values);
  }
  return fields;
}

/** The file of this name in the wheel's .dist-info folder. */
export function infoItem(items: ZipItem[], name: string): ZipItem | undefined {
  return items.find((item) => IN_DIST_INFO.exec(item.name)?.[1] === name);
}

/** Empty if there is no such file. */
async function infoText(items: ZipItem[], name: string): Promise<string> {
  const item = infoItem(items, name);
  if (!item) return '';
  const bytes = await item.read();
  return bytes.toString().replaceAll('\r\n', '\n');
}

export async function readWheel(file: string): Promise<Wheel> {
  const items = await readZip(file);
  const metadata = await infoText(items, 'METADATA');
  const [header = ''] = metadata.split('\n\n');
  if (!header) throw new PackError(`${path.basename(file)} has no METADATA.`);
  const fields = parseFields(header);
  const field = (name: string): string[] => [...(fields.get(name.toLowerCase()) ?? [])];
  const entryPoints = await infoText(items, 'entry_points.txt');
  return {
    file,
    items,
    name: field('Name')[0],
    version: field('Version')[0],
    requiresPython: field('Requires-Python')[0],
    field,
    scripts: parseScripts(entryPoints, ['console_scripts', 'gui_scripts']),
    guiScripts: Object.keys(parseScripts(entryPoints, ['gui_scripts'])),
    isPure: file.endsWith('-none-any.whl'),
  };
}

/** Whether the file's owner may run it. */
export function hasExecutableMode({ mode }: ZipItem): boolean {
  return (mode & 0o100) !== 0;
}

/** Where pip would put one of the wheel's files, from the folder of the packages. */
export function installedName({ file }: Wheel, item: ZipItem): string {
  const name = item.name.replace(/^[^/]+\.data\/(purelib|platlib)\//, '');
  if (ABSOLUTE_PATH.test(name) || STEP_UP.test(name)) {
    throw new PackError(`${path.basename(file)} holds ${quote(name)}, which reaches outside it.`);
  }
  return name;
}

function licencesInClassifiers(wheel: Wheel): string {
  const namesLicence = (classifier: string): boolean =>
    classifier.startsWith('License :: ') && classifier !== 'License :: OSI Approved';
  const classifiers = wheel.field('Classifier').filter(namesLicence);
  return classifiers.map((classifier) => classifier.split(' :: ').at(-1)).join(', ');
}

export function licenceOf(wheel: Wheel): string {
  const [expression] = wheel.field('License-Expression');
  if (expression) return expression;
  // The old free-text field holds anything from a short name to the whole licence.
  const [written = ''] = wheel.field('License');
  const text = written === 'UNKNOWN' ? '' : written;
  const [firstLine = ''] = text.split('\n');
  const beginning = firstLine.slice(0, MAX_LICENCE_LENGTH);
  const isShortName = text !== '' && beginning === text;
  if (isShortName) return text;
  return licencesInClassifiers(wheel) || beginning || 'unknown';
}
