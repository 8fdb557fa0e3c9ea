import * as core from '@actions/core';
import { collectResults, type ReportedCell } from '../github/cell-results.js';
import { cellVerdict, gridSummary, warningsOf } from '../github/grid.js';
import { annotate, logText } from '../github/log.js';
import { parseMatrix } from '../github/matrix.js';
import { nameCells, sharedFailures } from '../github/shared-failures.js';
import { writeSummary } from '../github/summaries.js';
import { UserError } from '../problems.js';
import { linesInput, textInput } from './inputs.js';

function describe(cell: ReportedCell): string {
  return `${cell.os}, Python ${cell.python}: ${cellVerdict(cell)}`;
}

function problemsOf(cells: ReportedCell[], jobs: string): string[] {
  const failures = sharedFailures(cells).map(
    ({ check, cells: sharing }) => `${check.cause} (on ${nameCells(sharing)})`,
  );
  const others = cells.filter(({ result }) => !result?.passed && result?.status !== 'failed').map(describe);
  if (failures.length + others.length > 0) return [...new Set(failures), ...others];
  // A job that died on a re-run leaves the result of its earlier attempt behind.
  if (jobs !== 'success') return [`a smoke job ended in "${jobs}" without reporting it.`];
  if (cells.some(({ result }) => result?.status === 'passed' || result?.status === 'started-only')) return [];
  return [
    `the program ran in no cell: it needs Python ${cells[0]?.result?.needs}. Add such a version to "python-versions".`,
  ];
}

export async function reportCommand(): Promise<void> {
  core.setOutput('passed', false);
  const packWarnings = linesInput('warnings');
  const cells = await collectResults(parseMatrix(textInput('matrix') ?? ''));
  const problems = problemsOf(cells, textInput('smoke-result') ?? 'success');
  logText(cells.map(describe).join('\n'));
  for (const cell of cells.filter(({ result }) => result?.status === 'not-tested' && result.passed)) {
    annotate('warning', { message: describe(cell) });
  }
  for (const message of warningsOf(cells)) annotate('warning', { message });
  await writeSummary(gridSummary(textInput('title') ?? 'Smoke test', cells, problems.length === 0, packWarnings));
  if (problems.length > 0) throw new UserError(problems.map((message) => ({ message })));
  core.setOutput('passed', true);
}
