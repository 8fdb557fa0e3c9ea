import { headline, type SmokeResult } from '../smoke/results.js';
import { markdown, markdownTable } from './markup.js';
import type { Cell } from './matrix.js';
import { failureDetails, MARKS } from './summaries.js';

const MAX_CELL_CHARACTERS = 80;

export interface ReportedCell extends Cell {
  result: SmokeResult | undefined;
}

export function cellTitle({ os, python }: Cell): string {
  return `${os}, Python ${python}`;
}

export function cellVerdict({ result }: ReportedCell): string {
  return result ? headline(result) : 'never reported';
}

/** Systems by Pythons, then the failures. */
export function gridSummary(title: string, cells: ReportedCell[], passed: boolean): string[] {
  const distinct = (key: 'os' | 'python'): string[] => [...new Set(cells.map((cell) => cell[key]))];
  const rows = distinct('os').map((os) => [
    markdown(os),
    ...distinct('python').map((python) => {
      const cell = cells.find((item) => item.os === os && item.python === python);
      if (!cell) return '';
      return `${MARKS[cell.result?.status ?? 'failed']} ${markdown(cellVerdict(cell).slice(0, MAX_CELL_CHARACTERS))}`;
    }),
  ]);
  const good = cells.filter((cell) => cell.result?.passed).length;
  return [
    `### ${MARKS[passed ? 'passed' : 'failed']} ${markdown(title)}: ${good} of ${cells.length} passed`,
    markdownTable(['', ...distinct('python').map((python) => `Python ${markdown(python)}`)], rows),
    ...cells.flatMap((cell) => (cell.result ? failureDetails(cell.result, cellTitle(cell)) : [])),
  ];
}
