import * as core from '@actions/core';
import { collectResults } from '../github/cell-results.js';
import { cellTitle, cellVerdict, gridSummary } from '../github/grid.js';
import { logText } from '../github/log.js';
import { parseMatrix } from '../github/matrix.js';
import { writeSummary } from '../github/summaries.js';
import { UserError } from '../problems.js';
import { textInput } from './inputs.js';

export async function reportCommand(): Promise<void> {
  core.setOutput('passed', false);
  const cells = await collectResults(parseMatrix(textInput('matrix') ?? ''));
  const describe = (cell: (typeof cells)[number]): string => `${cellTitle(cell)}: ${cellVerdict(cell)}`;
  const problems = cells.filter((cell) => !cell.result?.passed).map(describe);
  // A job that died on a re-run leaves the result of its earlier attempt behind.
  const jobs = textInput('smoke-result') ?? 'success';
  if (problems.length === 0 && jobs !== 'success')
    problems.push(`a smoke job ended in "${jobs}" without reporting it.`);

  logText(cells.map(describe).join('\n'));
  await writeSummary(gridSummary(textInput('title') ?? 'Smoke test', cells, problems.length === 0));
  if (problems.length > 0) throw new UserError(problems.map((message) => ({ message })));
  core.setOutput('passed', true);
}
