import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf } from '../problems.js';
import type { SmokeResult } from '../smoke/results.js';
import { sha256 } from '../system/sha256.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { downloadArtifact, listArtifacts, runAttempt, uploadArtifact } from './artifacts.js';
import type { ReportedCell } from './grid.js';
import { annotate } from './log.js';
import type { Matrix } from './matrix.js';

// Matrix jobs overwrite each other's outputs, so each result travels as an artifact. The attempt
// is in its name: re-running failed jobs adds new results and keeps those of the passed ones.

const RETENTION_DAYS = 1;

function prefixOf(cell: string): string {
  return `pyempaq-result-${cell}-attempt-`;
}

export function publishResult(cell: string, result: SmokeResult): Promise<number> {
  return withTemporaryFolder((folder) => {
    const file = path.join(folder, `${prefixOf(cell)}${runAttempt()}.json`);
    const text = JSON.stringify(result);
    writeFileSync(file, text);
    return uploadArtifact({ file, sha256: sha256(text), retentionDays: RETENTION_DAYS, overwrite: true });
  });
}

export async function collectResults(matrix: Matrix): Promise<ReportedCell[]> {
  const artifacts = await listArtifacts('fetch the results');
  return withTemporaryFolder(async (folder) => {
    const cells: ReportedCell[] = [];
    for (const cell of matrix.include) {
      const prefix = prefixOf(cell.cell);
      const attemptOf = (name: string): number => Number.parseInt(name.slice(prefix.length));
      const [latest] = artifacts
        .filter(({ name }) => name.startsWith(prefix))
        .sort((a, b) => attemptOf(b.name) - attemptOf(a.name));
      let result: SmokeResult | undefined;
      try {
        const [file] = latest ? await downloadArtifact(latest, folder) : [];
        if (file) result = JSON.parse(readFileSync(file, 'utf8')) as SmokeResult;
      } catch (error) {
        annotate('warning', { message: messageOf(error) });
      }
      cells.push({ ...cell, result });
    }
    return cells;
  });
}
