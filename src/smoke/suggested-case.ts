import type { Syntax } from '../config/syntax.js';
import type { Trial } from './judge.js';

/** The trial as a case for the maintainer to paste, with the first word that it printed as its check. */
export function suggestCase({ testCase, outcome }: Trial, syntax: Syntax): string {
  const args = `[${(testCase.args ?? []).map((word) => JSON.stringify(word)).join(', ')}]`;
  const word = /^\s*([a-z][\w-]{1,40}:?)\s/i.exec(outcome.stdout.text)?.[1];
  if (syntax === 'yaml') return ['smoke:', `  - args: ${args}`, ...(word ? [`    stdout: "${word}"`] : [])].join('\n');
  const lines = ['[[tool.pyempaq.smoke]]', `args = ${args}`, ...(word ? [`stdout = "${word}"`] : [])];
  return lines.map((line) => (syntax === 'script' ? `# ${line}` : line)).join('\n');
}
