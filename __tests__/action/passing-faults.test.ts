// Each call that a whole pipeline makes to the artifact service fails once, in turn.
// The commands run in this process with the real client, since each call costs a whole pipeline.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { publishedEndings } from '../../src/smoke/journey/mirror.js';
import type { SmokeResult } from '../../src/smoke/results.js';
import { sha256 } from '../../src/system/sha256.js';
import { outputsIn } from '../support/action.js';
import { type Call, type Mishap, MISHAPS, serveArtifacts } from '../support/artifact-service.js';
import { folder, list, read, ROOT } from '../support/files.js';
import { CLEAN_ENV } from '../support/processes.js';
import { project } from '../support/projects.js';
import { serveReleases } from '../support/release-service.js';

const SEED = Number(process.env.PYEMPAQ_TEST_FAULTS_SEED ?? 1);
const SCREENSHOT = path.join(folder({ 'window.png': 'a picture' }), 'window.png');

/** The digest of each file that lay beside the pack when it was to run. */
let tested: Record<string, string>;

// Running the program asks nothing of the service.
jest.unstable_mockModule('../../src/smoke/smoke.js', () => ({
  findSubjects: async () => ['python'],
  async smoke(pyz: string): Promise<Partial<SmokeResult>> {
    tested = digestsIn(path.dirname(pyz));
    const times = { setupMilliseconds: 1, runMilliseconds: 1 };
    const where = { python: 'python', version: '3.12', system: 'linux' };
    return { passed: true, status: 'passed', checks: [], warnings: [], screenshot: SCREENSHOT, ...times, ...where };
  },
}));
jest.unstable_mockModule('node:timers/promises', () => ({ setTimeout: async () => undefined }));
// The toolkit reads this address when it is loaded, and would otherwise ask the real GitHub.
const github = await serveReleases();
process.env.GITHUB_API_URL = github.address;
const { packCommand } = await import('../../src/action/pack.js');
const { smokeCommand } = await import('../../src/action/smoke.js');
const { reportCommand } = await import('../../src/action/report.js');
const { releaseCommand } = await import('../../src/action/release.js');

function digestsIn(place: string): Record<string, string> {
  return Object.fromEntries(list(place).map((name) => [name, sha256(readFileSync(path.join(place, name)))]));
}

beforeEach(() => {
  jest.replaceProperty(process, 'argv', [process.execPath, path.join(ROOT, 'src/action/index.ts')]);
  jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  // The client waits five or eight seconds before a retry of its own. Time limits stay as they are.
  const { setTimeout } = globalThis;
  const hurried = (work: () => void, milliseconds = 0, ...args: []) =>
    setTimeout(work, [5000, 8000].includes(milliseconds) ? 0 : milliseconds, ...args);
  jest.spyOn(globalThis, 'setTimeout').mockImplementation(hurried as typeof setTimeout);
});
afterEach(() => void jest.restoreAllMocks());

/** Packs twice with other bytes, as a re-run does, and then tests, reports and releases. */
async function pipeline(mishapOf: (call: Call) => Mishap | undefined) {
  const service = await serveArtifacts(mishapOf);
  github.releases.length = 0;
  async function step(command: () => Promise<void>, inputs: Record<string, string>) {
    const output = path.join(folder({ output: '' }), 'output');
    const variables = Object.entries(inputs).map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value]);
    const run = { GITHUB_REPOSITORY: 'octo/app', GITHUB_REF: 'refs/tags/v1.0', GITHUB_OUTPUT: output };
    const servers = { GITHUB_SERVER_URL: 'http://github.localhost', GITHUB_API_URL: github.address, ...service.env };
    jest.replaceProperty(process, 'env', { ...CLEAN_ENV, ...Object.fromEntries(variables), ...run, ...servers });
    await command();
    return outputsIn(read(output));
  }

  const out = folder();
  const packing = { os: 'one', 'python-versions': '3.12', overwrite: 'true', 'output-dir': out };
  await step(packCommand, { ...packing, source: project() });
  const packed = await step(packCommand, { ...packing, source: project({ publish: 'octo/app', version: '1.0' }) });
  const { matrix, 'artifact-id': id, 'launcher-artifact-ids': others } = packed;
  await step(smokeCommand, { 'artifact-id': id, sha256: packed.sha256, cell: JSON.parse(matrix).include[0].cell });
  const { passed } = await step(reportCommand, { matrix });
  await step(releaseCommand, { 'artifact-id': `${id},${others}`, sha256: packed.sha256, token: 'secret-token' });

  const files = digestsIn(out);
  const forThisSystem = ['.pyz', ...publishedEndings()].map((ending) => [`app${ending}`, files[`app${ending}`]]);
  const released = Object.fromEntries(github.releases[0].assets.map(({ name, content }) => [name, sha256(content)]));
  expect({ passed, tested, released, artifacts: service.artifacts.length }).toEqual({
    passed: 'true',
    tested: Object.fromEntries(forThisSystem),
    released: { ...files, SHA256SUMS: expect.any(String) },
    artifacts: Object.keys(files).length + ['the result', 'the screenshot'].length,
  });
}

test(`no single fault of the artifact service fails a pipeline (seed ${SEED})`, async () => {
  const calls: Call[] = [];
  await pipeline((call) => void calls.push(call));
  expect([...new Set(calls.map(({ method }) => method))].sort()).toEqual([
    'CreateArtifact',
    'DeleteArtifact',
    'FinalizeArtifact',
    'GET',
    'GetSignedArtifactURL',
    'ListArtifacts',
    'PUT',
  ]);

  const mishaps = fc.sample(fc.constantFrom(...MISHAPS), { seed: SEED, numRuns: calls.length });
  const failures: string[] = [];
  for (const [turn, mishap] of mishaps.entries()) {
    let count = 0;
    await pipeline(() => (count++ === turn ? mishap : undefined)).catch((error: Error) =>
      failures.push(`call ${turn}, ${calls[turn].method}, ${mishap}: ${error.message}`),
    );
  }
  expect(failures).toEqual([]);
});
