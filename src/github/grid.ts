import { describeFailure, headline, type SmokeResult, type Status } from '../smoke/results.js';
import { firstOfEach } from '../system/distinct.js';
import { parseVersion } from '../system/targets.js';
import { count, shellWord } from '../system/text.js';
import type { ReportedCell } from './cell-results.js';
import { code, details, markdown, markdownTable, shortened } from './markup.js';
import { listedOs } from './matrix.js';
import { nameCells, type SharedFailure, sharedFailures } from './shared-failures.js';
import { standaloneVerdictsOf, warningsOfUntested } from './standalone-grid.js';
import { MARKS, noteBlock, standaloneBlocks, suggestionBlocks } from './summaries.js';

const MAX_CELL_CHARACTERS = 80;

export function cellVerdict({ result }: ReportedCell): string {
  return result ? headline(result) : 'never reported';
}

function resultsOf(cells: ReportedCell[]): SmokeResult[] {
  return cells.map(({ result }) => result).filter((result) => result !== undefined);
}

export function warningsOf(cells: ReportedCell[]): string[] {
  const ofCells = new Set(cells.flatMap(({ result }) => result?.warnings ?? []));
  return [...ofCells, ...warningsOfUntested(cells)];
}

function cellText(cell: ReportedCell): string {
  const mark = MARKS[cell.result?.status ?? 'failed'];
  const verdict = markdown(shortened(cellVerdict(cell), MAX_CELL_CHARACTERS));
  const picture = cell.screenshotUrl ? ` ([screenshot](${cell.screenshotUrl}))` : '';
  const move = cell['listed-os'] ? ` (on ${markdown(cell.os)})` : '';
  return `${mark} ${verdict}${picture}${move}`;
}

function table(cells: ReportedCell[]): string {
  const systems = [...new Set(cells.map(listedOs))];
  const pythons = [...new Set(cells.map(({ python }) => python))];
  function textAt(os: string, python: string): string {
    const cell = cells.find((item) => listedOs(item) === os && item.python === python);
    return cell ? cellText(cell) : '';
  }
  const header = ['', ...pythons.map((python) => `Python ${markdown(python)}`)];
  const rows = systems.map((os) => [markdown(os), ...pythons.map((python) => textAt(os, python))]);
  return markdownTable(header, rows);
}

function tally(cells: ReportedCell[]): string {
  const countOf = (wanted: Status): number => resultsOf(cells).filter(({ status }) => status === wanted).length;
  const startedOnly = countOf('started-only');
  const notTested = countOf('not-tested');
  const passed = countOf('passed') + countOf('refused') + startedOnly;
  const parts = [`${passed} of ${cells.length} passed`];
  if (startedOnly > 0) parts.push(`${startedOnly} of them started only`);
  if (notTested > 0) parts.push(`${notTested} not tested`);
  return parts.join(', ');
}

/** The Pythons that the program has passed under, as in "3.10 to 3.14" or "3.10, 3.14". */
function describeTestedPythons(cells: ReportedCell[]): string {
  const distinct = new Set<number>();
  for (const { passed, ranUnder, lacks } of resultsOf(cells)) {
    if (!passed || !ranUnder || lacks) continue;
    const [, minor = 0] = parseVersion(ranUnder);
    distinct.add(minor);
  }
  const minors = [...distinct].sort((a, b) => a - b);
  const oldest = Math.min(...minors);
  const newest = Math.max(...minors);
  const isUnbroken = minors.length > 1 && newest - oldest === minors.length - 1;
  return isUnbroken ? `3.${oldest} to 3.${newest}` : minors.map((minor) => `3.${minor}`).join(', ');
}

function howToRun(cells: ReportedCell[]): string[] {
  const { file, url } = cells.find((cell) => cell.file) ?? {};
  if (!file) return [];
  const opening = url ? `Download [${markdown(file)}](${url}), and run it` : `Run ${markdown(file)}`;
  const command = code(`python ${shellWord(file)}`);
  const pythons = describeTestedPythons(cells);
  const tested = pythons ? ` It was tested on Python ${pythons}.` : '';
  return [`${opening} with ${command}.${tested}`];
}

/** What was skipped and why, and what an update started from. Each is said once. */
function notesOf(cells: ReportedCell[]): string[] {
  const amounts = new Map<string, number>();
  for (const check of cells.flatMap(({ result }) => result?.checks ?? [])) {
    if (!check.note) continue;
    const block = noteBlock(check);
    amounts.set(block, (amounts.get(block) ?? 0) + 1);
  }
  return [...amounts].map(([block, amount]) => `${block} (${count(amount, 'cell')})`);
}

function notesOfSilence(cells: ReportedCell[]): string[] {
  if (cells.every(({ result }) => result)) return [];
  return [
    `${MARKS.failed} A cell never reports if its job gets no runner, runs out of time, or ends before the test. The job's log has the cause.`,
  ];
}

function failureBlock({ check, cells }: SharedFailure): string {
  const title = `${check.cause} (${count(cells.length, 'cell')})`;
  return details(title, `${check.name}\non ${nameCells(cells)}\n\n${describeFailure(check)}`);
}

/** The first result with each sentence of advice. The lines to paste do not count, since a case's seconds may differ. */
function distinctAdvice(cells: ReportedCell[]): SmokeResult[] {
  const advised = resultsOf(cells).filter(({ advice }) => advice);
  return firstOfEach(advised, ({ advice = '' }) => advice);
}

/** Systems by Pythons, the file, the warnings and notes, then each failure once. */
export function gridSummary(title: string, cells: ReportedCell[], passed: boolean, packWarnings: string[]): string[] {
  return [
    `### ${MARKS[passed ? 'passed' : 'failed']} ${markdown(title)}: ${tally(cells)}`,
    table(cells),
    ...standaloneBlocks(standaloneVerdictsOf(cells)),
    ...howToRun(cells),
    ...[...packWarnings, ...warningsOf(cells)].map((warning) => `⚠️ ${markdown(warning)}`),
    ...notesOf(cells),
    ...notesOfSilence(cells),
    ...sharedFailures(cells).map(failureBlock),
    ...distinctAdvice(cells).flatMap(suggestionBlocks),
  ];
}
