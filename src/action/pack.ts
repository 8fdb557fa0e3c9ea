import { mkdtempSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as core from '@actions/core';
import { artifactUrl } from '../github/artifact-service.js';
import { uploadArtifact } from '../github/artifact-upload.js';
import { downloadWheels } from '../github/artifacts.js';
import { zippedName } from '../github/companions.js';
import { actionReporter, logText } from '../github/log.js';
import { shortened } from '../github/markup.js';
import { buildMatrix, type Matrix, placeCells } from '../github/matrix.js';
import { warnOfStorage } from '../github/storage.js';
import { packSummary, writeSummary } from '../github/summaries.js';
import { isWorthTesting } from '../pack/contents/tested-pythons.js';
import { pack, type PackResult } from '../pack/pack.js';
import { loadSource } from '../project/load.js';
import { formatProblem, type Reporter } from '../system/problems.js';
import { sha256OfFile } from '../system/sha256.js';
import { platformOfRunner } from '../system/targets.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { formatSize } from '../system/text.js';
import { badInput, flagInput, integerInput, listInput, pushedTag, textInput } from './inputs.js';

// The output reaches the report as one variable, of which Windows allows 32,767 characters.
const MOST_WARNINGS = 30;
const LONGEST_WARNING = 500;
const FORBIDDEN_IN_ARTIFACT_NAME = /["<>:|*?\r\n\\/]/;
// One of our two words, or a version as setup-python takes it, such as "3.12" or "pypy3.11".
const PYTHON_CHOICE = /^(all|ends|[a-z-]*\d[\w.+-]*)$/;

function forOutput(warnings: string[]): string[] {
  const shown = warnings.slice(0, MOST_WARNINGS).map((text) => shortened(text, LONGEST_WARNING));
  const more = warnings.length - shown.length;
  return more > 0 ? [...shown, `…and ${more} more, in the log of the pack step.`] : shown;
}

function readInputs() {
  const artifactName = textInput('artifact-name');
  if (artifactName && FORBIDDEN_IN_ARTIFACT_NAME.test(artifactName)) {
    throw badInput('artifact-name', 'free of " < > : | * ? \\ and /');
  }
  const pythons = listInput('python-versions');
  if (pythons.some((version) => !PYTHON_CHOICE.test(version))) {
    throw badInput('python-versions', '"all", "ends", or versions such as "3.12"');
  }
  // An unquoted 3.10 in a workflow arrives as 3.1.
  if (pythons.includes('3.1')) throw badInput('python-versions', 'quoted, as in "3.10"');
  return {
    source: textInput('source') ?? '.',
    outputDir: textInput('output-dir'),
    upload: flagInput('upload', true),
    artifactName,
    retentionDays: integerInput('retention-days', 0),
    overwrite: flagInput('overwrite', false),
    wheelArtifacts: listInput('wheel-artifacts'),
    systems: listInput('os'),
    pythons,
  };
}

type Inputs = ReturnType<typeof readInputs>;

async function packSource(
  inputs: Inputs,
  artifactWheels: string[] | undefined,
  reporter: Reporter,
): Promise<PackResult> {
  const source = loadSource(inputs.source, reporter, artifactWheels);
  const folder = inputs.outputDir ?? mkdtempSync(path.join(os.tmpdir(), 'pyempaq-'));
  return pack(source, folder, reporter, { pythons: inputs.pythons, runners: inputs.systems, pushedTag: pushedTag() });
}

function packWithArtifacts(inputs: Inputs, reporter: Reporter): Promise<PackResult> {
  if (inputs.wheelArtifacts.length === 0) return packSource(inputs, undefined, reporter);
  return withTemporaryFolder(async (downloads) =>
    packSource(inputs, await downloadWheels(inputs.wheelArtifacts, downloads), reporter),
  );
}

function matrixOf({ systems, pythons: listed }: Inputs, result: PackResult, reporter: Reporter): Matrix {
  const { matrixPythons: pythons, description, ownWheelPythons } = result;
  const cells = buildMatrix(systems, pythons, description).include.filter(({ os, python }) =>
    isWorthTesting({ platform: platformOfRunner(os), python }, { listed, pythons }, ownWheelPythons),
  );
  return { include: placeCells(cells, reporter) };
}

/** Each file becomes an artifact of its own. Returns the URL of the pack's. */
async function uploadAll(result: PackResult, { artifactName, retentionDays, overwrite }: Inputs): Promise<string> {
  const options = { retentionDays, overwrite };
  const id = await uploadArtifact({ file: result.path, sha256: result.sha256, name: artifactName, ...options });
  const url = artifactUrl(id);
  core.setOutput('artifact-id', id);
  core.setOutput('artifact-url', url);

  const companionIds: number[] = [];
  for (const file of result.companions) {
    const ending = path.basename(file).slice(result.description.name.length);
    const name = artifactName ? zippedName(artifactName, ending) : undefined;
    const sha256 = await sha256OfFile(file);
    companionIds.push(await uploadArtifact({ file, sha256, name, ...options }));
  }
  core.setOutput('launcher-artifact-ids', companionIds.join(','));
  return url;
}

export async function packCommand(): Promise<void> {
  const inputs = readInputs();
  const warnings: string[] = [];
  const reporter: Reporter = {
    ...actionReporter,
    warn(problem) {
      warnings.push(formatProblem(problem));
      actionReporter.warn(problem);
    },
  };
  const result = await packWithArtifacts(inputs, reporter);
  logText(`Packed ${result.path} (${formatSize(result.size)}, SHA-256 ${result.sha256})`);
  core.setOutput('path', result.path);
  core.setOutput('name', result.description.name);
  core.setOutput('version', result.description.version ?? '');
  core.setOutput('sha256', result.sha256);
  core.setOutput('size', result.size);
  core.setOutput('launchers', result.companions.join('\n'));
  core.setOutput('matrix', matrixOf(inputs, result, reporter));
  // A tag's run is taken to release its files.
  const isKeptUnasked = inputs.upload && inputs.retentionDays === undefined && pushedTag() === undefined;
  if (isKeptUnasked) warnOfStorage([result.path, ...result.companions], reporter);
  core.setOutput('warnings', forOutput(warnings));

  const url = inputs.upload ? await uploadAll(result, inputs) : undefined;
  await writeSummary(packSummary(result, url));
}
