import { describeFailure, headline } from '../smoke/results.js';
import { count, shellWord } from '../text.js';
import type { ReportedCell } from './cell-results.js';
import { code, details, markdown, markdownTable } from './markup.js';
import { nameCells, sharedFailures } from './shared-failures.js';
import { MARKS, suggestionBlocks } from './summaries.js';

const MAX_CELL_CHARACTERS = 80;

export function cellVerdict({ result }: ReportedCell): string {
  return result ? headline(result) : 'never reported';
}

export function warningsOf(cells: ReportedCell[]): string[] {
  return [...new Set(cells.flatMap(({ result }) => result?.warnings ?? []))];
}

function table(cells: ReportedCell[]): string {
  const distinct = (key: 'os' | 'python'): string[] => [...new Set(cells.map((cell) => cell[key]))];
  const rows = distinct('os').map((os) => [
    markdown(os),
    ...distinct('python').map((python) => {
      const cell = cells.find((item) => item.os === os && item.python === python);
      if (!cell) return '';
      const verdict = cellVerdict(cell);
      const shown = verdict.length > MAX_CELL_CHARACTERS ? `${verdict.slice(0, MAX_CELL_CHARACTERS)}…` : verdict;
      return `${MARKS[cell.result?.status ?? 'failed']} ${markdown(shown)}`;
    }),
  ]);
  return markdownTable(['', ...distinct('python').map((python) => `Python ${markdown(python)}`)], rows);
}

function tally(cells: ReportedCell[]): string {
  const having = (...statuses: string[]): number =>
    cells.filter(({ result }) => result && statuses.includes(result.status)).length;
  const [startedOnly, notTested] = [having('started-only'), having('not-tested')];
  return [
    `${having('passed', 'refused', 'started-only')} of ${cells.length} passed`,
    ...(startedOnly > 0 ? [`${startedOnly} of them started only`] : []),
    ...(notTested > 0 ? [`${notTested} not tested`] : []),
  ].join(', ');
}

function howToRun(cells: ReportedCell[]): string[] {
  const { file, url, result } = cells.find((cell) => cell.file) ?? {};
  if (!file || !result) return [];
  const get = url ? `Download [${markdown(file)}](${url}), and run it` : `Run ${markdown(file)}`;
  return [`${get} with Python ${result.needs}: ${code(`python ${shellWord(file)}`)}`];
}

/** Systems by Pythons, the file, then each failure once. */
export function gridSummary(title: string, cells: ReportedCell[], passed: boolean): string[] {
  return [
    `### ${MARKS[passed ? 'passed' : 'failed']} ${markdown(title)}: ${tally(cells)}`,
    table(cells),
    ...howToRun(cells),
    ...warningsOf(cells).map((warning) => `⚠️ ${markdown(warning)}`),
    ...sharedFailures(cells).map(({ check, cells: sharing }) =>
      details(
        `${check.cause} (${count(sharing.length, 'cell')})`,
        `${check.name}\non ${nameCells(sharing)}\n\n${describeFailure(check)}`,
      ),
    ),
    ...suggestionBlocks(cells.find(({ result }) => result?.suggestion)?.result),
  ];
}
