import * as core from '@actions/core';
import { type InstallLines, installLines } from '../pack/companions/installers.js';
import type { PackResult } from '../pack/pack.js';
import { factsOf } from '../pack/pyz/facts.js';
import { asSentence } from '../project/setting-lines.js';
import {
  type Check,
  describeFailure,
  failedChecks,
  headline,
  type SmokeResult,
  type StandaloneVerdict,
} from '../smoke/results.js';
import { count, formatSeconds, formatSize } from '../system/text.js';
import { details, fenced, html, markdown, markdownTable, preformatted } from './markup.js';

// GitHub drops a summary of over 1 MiB whole.
const MAX_SUMMARY_BYTES = 900_000;
const MAX_LISTED_FILES = 1000;
const MAX_FACT_CHARACTERS = 5000;
const SIZE_COLUMN_WIDTH = 9;
const BETWEEN_BLOCKS = '\n\n';

function blocksThatFit(blocks: string[]): string[] {
  const kept: string[] = [];
  let bytes = 0;
  for (const block of blocks) {
    bytes += Buffer.byteLength(block) + BETWEEN_BLOCKS.length;
    if (bytes > MAX_SUMMARY_BYTES) return [...kept, 'The rest is too long for a summary; the log has it.'];
    kept.push(block);
  }
  return kept;
}

/** The last blocks are left out if they do not fit, so the important ones come first. */
export async function writeSummary(blocks: string[]): Promise<void> {
  if (!process.env.GITHUB_STEP_SUMMARY) return;
  const text = blocksThatFit(blocks).join(BETWEEN_BLOCKS);
  await core.summary.addRaw(`${text}\n`).write();
}

/** For a job's summary and a release's notes alike. */
export function installBlocks({ posix, windows }: InstallLines, what = 'it'): string[] {
  return [
    `To install ${what} on Linux or macOS:`,
    fenced(posix),
    'On Windows, in Command Prompt or PowerShell:',
    fenced(windows),
  ];
}

function factsTable({ description, size, sha256 }: PackResult): string {
  const facts: [string, string][] = [
    ['Size', `${formatSize(size)} (${size} bytes)`],
    ['SHA-256', sha256],
    ...factsOf(description),
  ];
  const rows = facts.map(
    ([label, value]) =>
      `<tr><th align="left">${label}</th><td><code>${html(value.slice(0, MAX_FACT_CHARACTERS))}</code></td></tr>`,
  );
  return `<table>\n${rows.join('\n')}\n</table>`;
}

function fileListing({ entries }: PackResult): string {
  const files = entries.filter((entry) => entry.kind !== 'folder');
  const listing = files.slice(0, MAX_LISTED_FILES).map((file) => {
    const size = file.kind === 'file' ? formatSize(file.size) : 'link';
    return `${size.padStart(SIZE_COLUMN_WIDTH)}  ${file.name}`;
  });
  const unlisted = files.length - listing.length;
  if (unlisted > 0) listing.push(`…and ${unlisted} more; "pyempaq inspect" lists all.`);
  return details(count(files.length, 'file'), listing.join('\n'));
}

/** One row for each package in the pack's bundle or in a standalone file. */
function bundledRows({ description, standalonePackages }: PackResult): string[][] {
  const packages = [...(description.bundle?.packages ?? []), ...standalonePackages];
  const distinct = new Map(packages.map((item) => [`${item.name} ${item.version}`, item]));
  return [...distinct.values()].map(({ name, version, licence }) => [name, version, licence].map(markdown));
}

export function packSummary(result: PackResult, artifactUrl: string | undefined): string[] {
  const { name, publish } = result.description;
  const blocks = [`### Packed ${markdown(name)}.pyz`, factsTable(result)];
  if (artifactUrl) blocks.push(`[Download the artifact](${artifactUrl})`);
  if (publish) blocks.push(...installBlocks(installLines(name, publish)));
  if (result.standaloneNotes.length > 0) blocks.push(preformatted(result.standaloneNotes.join('\n\n')));
  const bundled = bundledRows(result);
  if (bundled.length > 0) blocks.push(markdownTable(['Bundled package', 'Version', 'Licence'], bundled));
  blocks.push(fileListing(result));
  return blocks;
}

export const MARKS = {
  passed: '✅',
  'started-only': '🟡',
  refused: '☑️',
  failed: '❌',
  'not-tested': '⚠️',
  'no-cases': '⚠️',
  skipped: '➖',
};

export function noteBlock({ name, status, note = '' }: Check): string {
  const verdict = status === 'skipped' ? `Not checked whether ${name}` : asSentence(name);
  return `${MARKS[status]} ${markdown(`${verdict}: ${note}`)}`;
}

export function standaloneBlocks(verdicts: StandaloneVerdict[] = []): string[] {
  const rows = verdicts.map(({ file, python, status, signed }) => [
    markdown(signed ? `${file} (signed)` : file),
    markdown(python),
    `${MARKS[status]} ${status.replace('-', ' ')}`,
  ]);
  return rows.length > 0 ? [markdownTable(['Standalone file', 'Its Python', 'Result'], rows)] : [];
}

export function suggestionBlocks(result: SmokeResult): string[] {
  if (!result.advice || !result.suggestion) return [];
  return [`${MARKS[result.status]} ${markdown(result.advice)}`, preformatted(result.suggestion)];
}

export function smokeSummary(result: SmokeResult, screenshotUrl?: string): string[] {
  const where = `Python ${result.version} on ${result.system}`;
  const rows = result.checks.map(({ name, status, milliseconds }) => [
    markdown(name),
    `${MARKS[status]} ${status}`,
    status === 'skipped' ? '' : formatSeconds(milliseconds),
  ]);
  const blocks = [
    `### ${MARKS[result.status]} ${where}`,
    markdown(headline(result)),
    markdownTable(['Check', 'Result', 'Time'], rows),
    ...standaloneBlocks(result.standalone),
  ];
  if (screenshotUrl) blocks.push(`📷 [A screenshot of the program](${screenshotUrl})`);
  return [
    ...blocks,
    ...result.warnings.map((warning) => `⚠️ ${markdown(warning)}`),
    ...result.checks.filter(({ note }) => note).map(noteBlock),
    ...failedChecks(result).map((check) =>
      details(`${where}: ${check.name}`, describeFailure(check), { isOpen: true }),
    ),
    ...suggestionBlocks(result),
  ];
}
