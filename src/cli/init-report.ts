// What `init` says of a project: what it is, what its pack runs, and what a release still lacks.
import path from 'node:path';
import { syntaxOf } from '../config/syntax.js';
import type { PackResult } from '../pack.js';
import { factLines, factsOf } from '../pyz/facts.js';
import type { Description } from '../pyz/metadata.js';
import { impliedLines } from '../source/applications.js';
import type { LoadedSource } from '../source/source.js';
import { displayPath, statOf } from '../system/paths.js';
import { indent, quote } from '../text.js';
import { describeSize } from './pack.js';

function whatItIs({ kind, file, basedir }: LoadedSource): string {
  if (kind === 'package') return `a Python package, in ${displayPath(file)}`;
  if (syntaxOf(file) === 'script') return `a script that describes itself, ${displayPath(file)}`;
  return `an application, in ${statOf(file) ? displayPath(file) : `the folder ${path.basename(basedir)}`}`;
}

export function describeTrial(source: LoadedSource, result: PackResult): string {
  const { description } = result;
  const facts = factLines([['Packs as', `${description.name}.pyz (${describeSize(result)})`], ...factsOf(description)]);
  return `Found ${whatItIs(source)}.\n${indent(facts.join('\n'))}`;
}

export function publishingAdvice(source: LoadedSource, { version }: Description, repository = 'OWNER/REPO'): string {
  const advice = (place: string, lines: string[]): string =>
    `To give your users a one-line installer and updates, add this to ${place}:\n${indent(lines.join('\n'))}`;
  const syntax = syntaxOf(source.file);
  if (syntax === 'yaml') {
    return advice(displayPath(source.file), [
      ...(version ? [] : ['version: {from: tag}']),
      `publish: ${quote(repository)}`,
    ]);
  }
  const lines = ['[tool.pyempaq]', ...(version ? [] : ['version.from = "tag"']), `publish = ${quote(repository)}`];
  if (syntax === 'script') {
    const comments = lines.map((line) => `# ${line}`);
    return advice(`the end of the metadata block in ${displayPath(source.file)}`, comments);
  }
  const pyproject = path.join(path.dirname(source.file), 'pyproject.toml');
  return advice(displayPath(pyproject), [...lines, ...(source.isBare ? impliedLines(source.settings) : [])]);
}
