// Settings as the maintainer would paste them, in the syntax of the project's own configuration.
import type { Metadata } from '../../pack/pyz/metadata.js';
import { tomlLine } from '../../project/setting-lines.js';
import type { SmokeCase } from '../../project/settings/smoke-schema.js';

type Configured = Pick<Metadata, 'syntax' | 'implied-settings'>;

const CONFIGURATION_NAMES = { yaml: 'pyempaq.yaml', toml: 'pyproject.toml', script: "the script's metadata block" };

/** JSON's texts, numbers and lists are also YAML's and TOML's. */
export function asValue(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(asValue).join(', ')}]` : JSON.stringify(value);
}

/** A table differs between the two, in the sign behind each key. */
function asEntry({ syntax }: Configured, key: string, value: unknown): string {
  const sign = syntax === 'yaml' ? ': ' : ' = ';
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return key + sign + asValue(value);
  const items = Object.entries(value).map(([name, item]) => asValue(name) + sign + asValue(item));
  return `${key}${sign}{ ${items.join(', ')} }`;
}

export function configurationName({ syntax }: Configured): string {
  return CONFIGURATION_NAMES[syntax];
}

/** A folder with no configuration would lose what it got by itself, so those lines come along. */
export function asToml(pack: Configured, keys: string[], laterTables: string[] = []): string {
  const own = [...pack['implied-settings'], ...keys];
  const ownTable = own.length > 0 ? ['[tool.pyempaq]', ...own] : [];
  const prefix = pack.syntax === 'script' ? '# ' : '';
  return [...ownTable, ...laterTables].map((line) => prefix + line).join('\n');
}

export function settingToPaste(pack: Configured, key: string, value: string[]): string {
  if (pack.syntax === 'yaml') return `${key}: ${asValue(value)}`;
  return asToml(pack, [tomlLine({ key: [key], value })]);
}

/** The keys alone, for a case that exists. */
export function caseLines(pack: Configured, testCase: SmokeCase): string[] {
  const entries = Object.entries(testCase).filter(([, value]) => value !== undefined);
  return entries.map(([key, value]) => asEntry(pack, key, value));
}

export function caseToPaste(pack: Configured, testCase: SmokeCase): string {
  const lines = caseLines(pack, testCase);
  if (pack.syntax === 'yaml') return `smoke:\n  - ${lines.join('\n    ')}`;
  return asToml(pack, [], ['[[tool.pyempaq.smoke]]', ...lines]);
}
