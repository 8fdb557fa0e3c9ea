// The options of a requirements file, as pip's command line parser reads them.
import { split } from 'shlex';
import { quote } from '../text.js';

export interface Option {
  /** The long form, without its dashes. */
  option: string;
  value: string;
}

const FLAGS = ['no-index', 'pre', 'prefer-binary', 'require-hashes', 'no-require-hashes'];
const WITH_VALUE = [
  ...['requirement', 'constraint', 'editable', 'index-url', 'pypi-url', 'extra-index-url', 'find-links'],
  ...['trusted-host', 'no-binary', 'only-binary', 'use-feature', 'all-releases', 'only-final'],
  ...['hash', 'config-settings', 'global-option', 'install-option'],
];
const SHORT: Record<string, string> = {
  r: 'requirement',
  c: 'constraint',
  e: 'editable',
  f: 'find-links',
  i: 'index-url',
  C: 'config-settings',
};

/** These belong to the requirement on their line. */
export function isPerRequirement({ option }: Option): boolean {
  return ['hash', 'config-settings', 'global-option', 'install-option'].includes(option);
}

/** A long option may be cut short while it stays unambiguous. */
function longName(written: string): string | undefined {
  const known = [...FLAGS, ...WITH_VALUE];
  const matches = known.includes(written) ? [written] : known.filter((name) => name.startsWith(written));
  return matches.length === 1 ? matches[0]?.replace('pypi-url', 'index-url') : undefined;
}

/** The options, or why pip would refuse them. */
export function parseOptions(text: string): Option[] | string {
  let words: string[];
  try {
    words = split(text);
  } catch {
    return 'a quote is never closed';
  }
  const options: Option[] = [];
  const queue = words.values();
  for (const word of queue) {
    const [, long, short, attached] = /^(?:--([^=]+)=?|-(\w))(.+)?$/s.exec(word) ?? [];
    if (!long && !short) continue;
    const option = long ? longName(long) : SHORT[short ?? ''];
    if (!option) return `a requirements file has no option ${quote(word)}`;
    const value = FLAGS.includes(option) ? '' : (attached ?? queue.next().value);
    if (value === undefined) return `${word} needs a value`;
    options.push({ option, value });
  }
  return options;
}

export function optionLine({ option, value }: Option): string {
  return `--${option} ${/[\s\\]/.test(value) ? `'${value}'` : value}`.trim();
}
