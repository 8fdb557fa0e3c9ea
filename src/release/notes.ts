// The part of a release's notes that installs that very release.
import { markdown } from '../github/markup.js';
import { installBlocks } from '../github/summaries.js';
import { linesForFolder } from '../pack/companions/installers.js';
import { urlPart } from '../pack/contents/published.js';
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

/** Each preface that the notes lack goes in front of them. */
export function withPrefaces(notes: string, prefaces: Preface[]): string {
  const missing = prefaces.filter(({ line }) => !notes.includes(line));
  return [...missing.map(({ text }) => text), notes].join('\n\n');
}
