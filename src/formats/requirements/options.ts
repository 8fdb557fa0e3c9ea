// The options of a requirements file, as pip's command line parser reads them.
import { split } from 'shlex';
import { quote } from '../../system/text.js';

export interface Option {
  /** The long form, without its dashes. */
  option: string;
  value: string;
}

const FLAGS = ['no-index', 'pre', 'prefer-binary', 'require-hashes', 'no-require-hashes'];
const PER_REQUIREMENT = ['hash', 'config-settings', 'global-option', 'install-option'];
const WITH_VALUE = [
  'requirement',
  'constraint',
  'editable',
  'index-url',
  'pypi-url',
  'extra-index-url',
  'find-links',
  'trusted-host',
  'no-binary',
  'only-binary',
  'use-feature',
  'all-releases',
  'only-final',
  ...PER_REQUIREMENT,
];
const SHORT: Record<string, string> = {
  r: 'requirement',
  c: 'constraint',
  e: 'editable',
  f: 'find-links',
  i: 'index-url',
  C: 'config-settings',
};

// "--long", "--long=attached", "-s" or "-sattached".
const OPTION_WORD = /^(?:--(?<long>[^=]+)=?|-(?<short>\w))(?<attached>.+)?$/s;

/** These belong to the requirement on their line. */
export function isPerRequirement({ option }: Option): boolean {
  return PER_REQUIREMENT.includes(option);
}

/** A long option may be cut short while it stays unambiguous. */
function longName(written: string): string | undefined {
  const known = [...FLAGS, ...WITH_VALUE];
  const matches = known.includes(written) ? [written] : known.filter((name) => name.startsWith(written));
  if (matches.length !== 1) return undefined;
  const [name] = matches;
  return name === 'pypi-url' ? 'index-url' : name;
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
    const { long, short, attached } = OPTION_WORD.exec(word)?.groups ?? {};
    if (!long && !short) continue;
    const option = long ? longName(long) : SHORT[short ?? ''];
    if (!option) return `a requirements file has no option ${quote(word)}`;
    if (FLAGS.includes(option)) {
      options.push({ option, value: '' });
      continue;
    }
    const value = attached ?? queue.next().value;
    if (value === undefined) return `${word} needs a value`;
    options.push({ option, value });
  }
  return options;
}

export function optionLine({ option, value }: Option): string {
  const needsQuotes = /[\s\\]/.test(value);
  const written = needsQuotes ? `'${value}'` : value;
  return `--${option} ${written}`.trim();
}
