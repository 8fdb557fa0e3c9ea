// What `init` says of a project: what it is, what its pack runs, and what a release still lacks.
import path from 'node:path';
import { describeSize, type PackResult } from '../pack/pack.js';
import { factLines, factsOf } from '../pack/pyz/facts.js';
import type { Description } from '../pack/pyz/metadata.js';
import { impliedSettings } from '../project/applications.js';
import type { Lacking } from '../project/lacking-settings.js';
import { addThis, type Setting, yamlLine } from '../project/setting-lines.js';
import { syntaxOf } from '../project/settings/syntax.js';
import type { LoadedSource } from '../project/source.js';
import { displayPath } from '../system/paths.js';
import { indent } from '../system/text.js';
import type { FirstConfig } from './first-config.js';

function whatItIs({ kind, file, basedir, isBare }: LoadedSource): string {
  if (kind === 'package' && isBare) return `a Python package's wheels, in the folder ${path.basename(basedir)}`;
  if (kind === 'package') return `a Python package, in ${displayPath(file)}`;
  if (syntaxOf(file) === 'script') return `a script that describes itself, ${displayPath(file)}`;
  if (isBare) return `an application, in the folder ${path.basename(basedir)}`;
  return `an application, in ${displayPath(file)}`;
}

export function describeTrial(source: LoadedSource, result: PackResult): string {
  const { description } = result;
  const facts = factLines([['Packs as', `${description.name}.pyz (${describeSize(result)})`], ...factsOf(description)]);
  return `Found ${whatItIs(source)}.\n${indent(facts.join('\n'))}`;
}

function publishingSettings({ version }: Description, repository: string): Setting[] {
  const publish = { key: ['publish'], value: repository };
  return version ? [publish] : [{ key: ['version', 'from'], value: 'tag' }, publish];
}

/** Paragraphs that each end in lines to paste. */
export function adviceOn(
  source: LoadedSource,
  description: Description,
  { needed, offers }: Omit<Lacking, 'doubts'>,
  repository = 'OWNER/REPO',
): string[] {
  const suggestions: { purpose: string; settings: Setting[] }[] = [];
  if (needed.length > 0) suggestions.push({ purpose: 'For the program to work as a pack', settings: needed });
  if (!description.publish) {
    const settings = publishingSettings(description, repository);
    suggestions.push({ purpose: 'To give your users a one-line installer and updates', settings });
  }
  if (source.settings['update-notice'] === undefined) {
    const purpose = description.publish ? 'To tell your users of each new version' : 'To tell them of each update too';
    suggestions.push({ purpose, settings: [{ key: ['update-notice'], value: true }] });
  }
  for (const { why, ...setting } of offers) suggestions.push({ purpose: `${why} For that`, settings: [setting] });

  const implied = impliedSettings(source);
  return suggestions.map(({ purpose, settings }, index) => {
    // The first opens [tool.pyempaq]. With that table a bare folder must also state what was implied without it.
    const isOpened = index > 0;
    const toAdd = isOpened ? settings : [...settings, ...implied];
    return `${purpose}, ${addThis(source.file, toAdd, isOpened)}`;
  });
}

export function describeFirstConfig({ choices, offers }: FirstConfig): string {
  const offered = offers.map(
    (offer) => `${offer.why} For that, take the "#" from this line in pyempaq.yaml:\n  # ${yamlLine(offer)}`,
  );
  return [choices.join('\n'), ...offered].join('\n\n');
}
