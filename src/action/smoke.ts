import { copyFileSync } from 'node:fs';
import path from 'node:path';
import * as core from '@actions/core';
import { artifactUrl } from '../github/artifact-service.js';
import { publishResult } from '../github/cell-results.js';
import { downloadCompanions } from '../github/companions.js';
import { withDesktopIfNeeded } from '../github/hosted-desktop.js';
import { actionReporter, logText, warn } from '../github/log.js';
import { uploadScreenshot } from '../github/screenshots.js';
import { smokeSummary, writeSummary } from '../github/summaries.js';
import { openPack } from '../pack/pyz/read.js';
import { parseCases } from '../project/settings/cases.js';
import type { SmokeCase } from '../project/settings/smoke-schema.js';
import { publishedEndings } from '../smoke/journey/mirror.js';
import { standaloneForThisMachine } from '../smoke/journey/standalone.js';
import { refuseMissingPrevious } from '../smoke/journey/update.js';
import { failedStep, headline, resultAsText, type SmokeResult, waitAsText } from '../smoke/results.js';
import { findSubjects, smoke } from '../smoke/smoke.js';
import { messageOf, UserError } from '../system/problems.js';
import { sha256OfFile } from '../system/sha256.js';
import { hostSystem } from '../system/targets.js';
import { withTemporaryFolder } from '../system/temporary.js';
import { givenFiles } from './given-files.js';
import { argumentsInput, badInput, flagInput, integerInput, listInput, sha256Input, textInput } from './inputs.js';
import { downloadSignedFiles, signedArtifactIds } from './signed-files.js';

function casesInput(): SmokeCase[] | undefined {
  const single = {
    args: argumentsInput('args'),
    'exit-code': integerInput('expect-exit-code'),
    stdout: textInput('expect-output'),
  };
  const hasSingle = Object.values(single).some((value) => value !== undefined);
  if (!textInput('cases')) return hasSingle ? [single] : undefined;
  if (hasSingle) {
    throw new UserError('give "cases", or one case in "args", "expect-exit-code" and "expect-output", not both.');
  }
  return parseCases(core.getInput('cases', { trimWhitespace: false }), 'input "cases"', actionReporter);
}

interface GivenPack {
  pyz: string;
  /** Undefined if the pack came as a path. */
  artifactId?: number;
}

async function givenPack(downloadFolder: string): Promise<GivenPack> {
  if (textInput('pyz') && textInput('artifact-id')) throw new UserError('give "pyz" or "artifact-id", not both.');
  const files = await givenFiles('pyz', downloadFolder);
  // A single file may have any name. Among several, the others are its companions.
  const [pyz, another] = files.length > 1 ? files.filter((file) => file.endsWith('.pyz')) : files;
  if (!pyz || another) {
    const names = files.map((file) => path.basename(file));
    throw new UserError(`the smoke test takes one file, but got: ${names.join(', ')}.`);
  }
  if (textInput('pyz')) return { pyz };
  // Each artifact is downloaded into a folder that is named after its id.
  const [artifactFolder] = path.relative(downloadFolder, pyz).split(path.sep);
  return { pyz, artifactId: Number(artifactFolder) };
}

/** Puts the files that this machine can test beside a pack that came as an artifact. Returns the names of the signed ones. */
async function fetchCompanions(
  pyz: string,
  artifactId: number,
  signedIds: number[],
  downloadFolder: string,
): Promise<string[]> {
  const { metadata } = await openPack(pyz);
  const folder = path.dirname(pyz);
  const standaloneNames = metadata.standalone.map(({ file }) => file);
  const signed = await downloadSignedFiles(signedIds, standaloneNames, downloadFolder);
  for (const file of signed) copyFileSync(file, path.join(folder, path.basename(file)));
  const signedNames = signed.map((file) => path.basename(file));

  const endings = metadata.publish ? publishedEndings() : [];
  const own = standaloneForThisMachine(metadata)?.file;
  if (own && !signedNames.includes(own)) endings.push(own.slice(metadata.name.length));
  if (endings.length > 0) await downloadCompanions(artifactId, metadata.name, endings, folder);
  return signedNames;
}

function withSignedMarked(result: SmokeResult, signedNames: string[]): SmokeResult {
  const standalone = result.standalone?.map((item) =>
    signedNames.includes(item.file) ? { ...item, signed: true } : item,
  );
  return { ...result, standalone };
}

/** The cell's job calls this command even so, since only this command can tell the grid. */
function refuseAfterFailedStep(): void {
  const step = textInput('failed-step');
  if (step === 'setup-python') {
    throw new UserError(
      'setup-python could not provide this Python. If GitHub has none for this runner, upgrade pyempaq/action, ' +
        'or change "os" or "python-versions".',
    );
  }
  if (step) throw new UserError(`${step} failed, so the pack was not run. That step's log has the cause.`);
}

async function runAll(downloadFolder: string): Promise<GivenPack & { results: SmokeResult[] }> {
  refuseAfterFailedStep();
  const expected = sha256Input();
  const signedIds = signedArtifactIds();
  if (signedIds.length > 0 && textInput('pyz')) {
    throw new UserError(
      '"signed-artifact-id" goes with "artifact-id". With "pyz", put the signed file beside the pack.',
    );
  }
  const commands = listInput('python');
  const options = {
    cases: casesInput(),
    previous: textInput('previous') ?? 'auto',
    downloadsPython: flagInput('download-python', false),
  };
  refuseMissingPrevious(options.previous);
  const { pyz, artifactId } = await givenPack(downloadFolder);
  const actual = await sha256OfFile(pyz);
  if (expected && actual !== expected) {
    throw new UserError(
      `${path.basename(pyz)} has the SHA-256 ${actual}, not the expected ${expected}. It was not run.`,
    );
  }
  const signedNames = artifactId === undefined ? [] : await fetchCompanions(pyz, artifactId, signedIds, downloadFolder);
  const results: SmokeResult[] = [];
  for (const python of await findSubjects(commands)) {
    const run = async (): Promise<SmokeResult> => {
      const result = await smoke(pyz, python, options, { waiting: (text) => logText(waitAsText(text)) });
      logText(resultAsText(result));
      return result;
    };
    results.push(withSignedMarked(await withDesktopIfNeeded(run), signedNames));
  }
  return { pyz, artifactId, results };
}

/** So that the grid shows why a cell never got to its cases. */
function failedToStart(error: unknown): SmokeResult {
  return {
    python: '',
    version: '',
    system: hostSystem(),
    passed: false,
    status: 'failed',
    needs: '',
    otherPatchFits: false,
    warnings: [],
    setupMilliseconds: 0,
    runMilliseconds: 0,
    checks: [failedStep('start', messageOf(error))],
  };
}

/** A cell reports one result: a failure, or else one in which the pack took the Python. */
function mostTelling(results: SmokeResult[]): SmokeResult | undefined {
  return results.find(({ passed }) => !passed) ?? results.find(({ status }) => status !== 'refused') ?? results[0];
}

function annotateWarnings(results: SmokeResult[]): void {
  const distinct = new Set(results.flatMap(({ warnings }) => warnings));
  for (const message of distinct) warn(message);
}

export async function smokeCommand(): Promise<void> {
  core.setOutput('passed', false);
  const cell = textInput('cell');
  if (cell && !/^[\w-]+$/.test(cell)) throw badInput('cell', 'the "cell" of one entry in the "matrix" output');
  const {
    pyz,
    artifactId,
    results: tested,
  } = await withTemporaryFolder(runAll).catch(async (error: unknown) => {
    if (cell) await publishResult(cell, { result: failedToStart(error) }).catch(() => undefined);
    throw error;
  });
  // In a matrix, the report fails if no cell could run the program.
  const results = tested.map((result) => (cell && result.lacks ? { ...result, passed: true } : result));
  core.setOutput('results', results);
  // In a matrix, the report gives each warning once for all cells.
  if (!cell) annotateWarnings(results);
  const screenshots = new Map<SmokeResult, string | undefined>();
  for (const result of results) screenshots.set(result, await uploadScreenshot(result));
  await writeSummary(results.flatMap((result) => smokeSummary(result, screenshots.get(result))));
  const reported = mostTelling(results);
  if (cell && reported) {
    await publishResult(cell, {
      result: reported,
      file: path.basename(pyz),
      url: artifactId === undefined ? undefined : artifactUrl(artifactId),
      screenshotUrl: screenshots.get(reported),
    });
  }
  const failed = results.filter((result) => !result.passed);
  if (failed.length > 0) {
    throw new UserError(failed.map((result) => ({ message: `Python ${result.version}: ${headline(result)}` })));
  }
  core.setOutput('passed', true);
}
