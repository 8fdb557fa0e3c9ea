import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { SmokeResult } from '../smoke/results.js';
import { messageOf } from '../system/problems.js';
import { sha256 } from '../system/sha256.js';
import { parseVersion } from '../system/targets.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { runAttempt } from './artifact-service.js';
import { uploadArtifact } from './artifact-upload.js';
import { type Artifact, downloadArtifact, listArtifacts } from './artifacts.js';
import { warn } from './log.js';
import type { Cell, Matrix } from './matrix.js';

// Matrix jobs overwrite each other's outputs, so each result travels as an artifact. The attempt
// is in its name: re-running failed jobs adds new results and keeps those of the passed ones.

const RETENTION_DAYS = 1;

/** What a smoke job tells the report: its result, which file it ran, and where its picture is. */
export interface CellReport {
  result: SmokeResult;
  file?: string;
  url?: string;
  screenshotUrl?: string;
}

export type ReportedCell = Cell & Partial<CellReport>;

/** A cell for "3.12" that got a patch release which does not fit has tested nothing that it was meant to. */
function asTheCellSeesIt(cell: Cell, report: CellReport): CellReport {
  const { result } = report;
  const namesPatch = parseVersion(cell.python).length >= 3;
  const isMissed = result.status === 'refused' && result.otherPatchFits && !namesPatch;
  return isMissed ? { ...report, result: { ...result, status: 'not-tested' } } : report;
}

function prefixOf(cell: string): string {
  return `pyempaq-result-${cell}-attempt-`;
}

export function publishResult(cell: string, report: CellReport): Promise<number> {
  return withTemporaryFolder((folder) => {
    const file = path.join(folder, `${prefixOf(cell)}${runAttempt()}.json`);
    const text = JSON.stringify(report);
    writeFileSync(file, text);
    return uploadArtifact({ file, sha256: sha256(text), retentionDays: RETENTION_DAYS, overwrite: true });
  });
}

function latestAttemptOf({ cell }: Cell, artifacts: Artifact[]): Artifact | undefined {
  const prefix = prefixOf(cell);
  const attemptOf = ({ name }: Artifact): number => Number.parseInt(name.slice(prefix.length));
  const own = artifacts.filter(({ name }) => name.startsWith(prefix));
  const [latest] = own.sort((a, b) => attemptOf(b) - attemptOf(a));
  return latest;
}

/** A report that cannot be read costs a warning, and its cell counts as one that never reported. */
async function fetchReport(cell: Cell, artifacts: Artifact[], folder: string): Promise<CellReport | undefined> {
  const artifact = latestAttemptOf(cell, artifacts);
  if (!artifact) return undefined;
  try {
    const [file] = await downloadArtifact(artifact, folder);
    if (!file) return undefined;
    return asTheCellSeesIt(cell, JSON.parse(readFileSync(file, 'utf8')) as CellReport);
  } catch (error) {
    warn(messageOf(error));
    return undefined;
  }
}

export async function collectResults(matrix: Matrix): Promise<ReportedCell[]> {
  const artifacts = await listArtifacts('fetch the results');
  return withTemporaryFolder(async (folder) => {
    const cells: ReportedCell[] = [];
    for (const cell of matrix.include) {
      const report = await fetchReport(cell, artifacts, folder);
      cells.push({ ...cell, ...report });
    }
    return cells;
  });
}
