import * as core from '@actions/core';
import { collectResults, type ReportedCell } from '../github/cell-results.js';
import { cellVerdict, gridSummary, warningsOf } from '../github/grid.js';
import { logText, warn } from '../github/log.js';
import { parseMatrix } from '../github/matrix.js';
import { nameCells, sharedFailures } from '../github/shared-failures.js';
import { writeSummary } from '../github/summaries.js';
import { UserError } from '../system/problems.js';
import { linesInput, textInput } from './inputs.js';

function describe(cell: ReportedCell): string {
  return `${cell.os}, Python ${cell.python}: ${cellVerdict(cell)}`;
}

function hasRunProgram({ result }: ReportedCell): boolean {
  return result?.status === 'passed' || result?.status === 'started-only';
}

/** `jobsResult` is how GitHub says that the smoke jobs have ended. */
function problemsOf(cells: ReportedCell[], jobsResult: string): string[] {
  const failures = sharedFailures(cells).map((failure) => `${failure.check.cause} (on ${nameCells(failure.cells)})`);
  const untested = cells.filter(({ result }) => !result?.passed && result?.status !== 'failed');
  const problems = [...new Set(failures), ...untested.map(describe)];
  if (problems.length > 0) return problems;
  // A job that died on a re-run leaves the result of its earlier attempt behind.
  if (jobsResult !== 'success') return [`a smoke job ended in "${jobsResult}" without reporting it.`];
  if (cells.some(hasRunProgram)) return [];
  const lacks = cells.find(({ result }) => result?.lacks)?.result?.lacks;
  if (lacks) return [`the program ran in no cell: it needs ${lacks}. Add a runner that has that to "os".`];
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
  // Their jobs have passed, since the runner lacks something, or the pack rightly refused its patch release.
  const missed = cells.filter(({ result }) => result?.status === 'not-tested' && result.passed);
  for (const cell of missed) warn(describe(cell));
  for (const message of warningsOf(cells)) warn(message);
  await writeSummary(gridSummary(textInput('title') ?? 'Smoke test', cells, problems.length === 0, packWarnings));
  if (problems.length > 0) throw new UserError(problems.map((message) => ({ message })));
  core.setOutput('passed', true);
}
