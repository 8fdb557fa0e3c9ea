// The part of a release's notes that installs that very release, and says what its standalone files need.
import { markdown } from '../github/markup.js';
import { installBlocks } from '../github/summaries.js';
import { linesForFolder } from '../pack/companions/installers.js';
import { urlPart } from '../pack/contents/published.js';
import { describeNeeds, howToInstall } from '../pack/pyz/needs-in-words.js';
import { openPack } from '../pack/pyz/read.js';
import { firstOfEach } from '../system/distinct.js';
import { assetName } from '../system/file-names.js';
import type { LocalAsset } from './api.js';
import type { Outlet, Program } from './survey.js';

export const MAX_NOTES_CHARACTERS = 125_000;

export interface Preface {
  text: string;
  /** Notes that hold this have the preface already, however a person has edited the rest. */
  line: string;
}

export function prefaceOf(program: Program, outlet: Outlet, tag: string): Preface {
  const path = tag.split('/').map(urlPart).join('/');
  const lines =
    outlet.kind === 'here' ? linesForFolder(program, `${outlet.releasesUrl}/download/${path}`) : program.install;
  const blocks = installBlocks(lines, markdown(program.name));
  if (program.tested) blocks.push(`Tested on ${markdown(program.tested)}.`);
  return { text: blocks.join('\n\n'), line: lines.posix };
}

/** One for each standalone file among the assets that needs something. Their packs tell what. */
export async function prefacesOfNeeds(assets: LocalAsset[]): Promise<Preface[]> {
  const prefaces: Preface[] = [];
  for (const { file, name } of assets) {
    if (!/\.pyz$|-(x64|arm64)(\.exe)?$/.test(name)) continue;
    // Any other file may have such a name too.
    const pack = await openPack(file).catch(() => undefined);
    for (const standalone of pack?.metadata.standalone ?? []) {
      const isAttached = assets.some((asset) => asset.name === assetName(standalone.file));
      const needs = describeNeeds(standalone);
      if (!isAttached || !needs) continue;
      const line = markdown(`${assetName(standalone.file)} ${needs}.`);
      prefaces.push({ line, text: `${line} ${markdown(howToInstall(standalone))}`.trimEnd() });
    }
  }
  return firstOfEach(prefaces, ({ line }) => line);
}

/** Each preface that the notes lack goes in front of them. */
export function withPrefaces(notes: string, prefaces: Preface[]): string {
  const missing = prefaces.filter(({ line }) => !notes.includes(line));
  return [...missing.map(({ text }) => text), notes].join('\n\n');
}
