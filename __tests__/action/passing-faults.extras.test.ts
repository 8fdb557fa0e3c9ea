// Each call that a whole pipeline makes to the artifact service fails once, in turn. That is many pipelines,
// so this is among the extras. upload.unit.test.ts has single faults.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { publishedEndings } from '../../src/smoke/journey/mirror.js';
import type { SmokeResult } from '../../src/smoke/results.js';
import { sha256 } from '../../src/system/sha256.js';
import { runActionHere } from '../support/action-in-process.js';
import { type Call, type Mishap, MISHAPS, serveArtifacts } from '../support/artifact-service.js';
import { folder, list } from '../support/files.js';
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

function digestsIn(place: string): Record<string, string> {
  return Object.fromEntries(list(place).map((name) => [name, sha256(readFileSync(path.join(place, name)))]));
}

/** Packs twice with other bytes, as a re-run does, and then tests, reports and releases. */
async function pipeline(mishapOf: (call: Call) => Mishap | undefined) {
  const service = await serveArtifacts(mishapOf);
  const github = await serveReleases();
  async function step(command: string, inputs: Record<string, string>) {
    const env = { GITHUB_REF: 'refs/tags/v1.0', GITHUB_API_URL: github.address, ...service.env };
    const { errors, outputs } = await runActionHere({ command, ...inputs }, folder(), env);
    expect(errors).toEqual([]);
    return outputs;
  }

  const out = folder();
  const packing = { os: 'one', 'python-versions': '3.12', overwrite: 'true', 'output-dir': out };
  await step('pack', { ...packing, source: project() });
  const packed = await step('pack', { ...packing, source: project({ publish: 'octo/app', version: '1.0' }) });
  const { matrix, 'artifact-id': id, 'launcher-artifact-ids': others } = packed;
  await step('smoke', { 'artifact-id': id, sha256: packed.sha256, cell: JSON.parse(matrix).include[0].cell });
  const { passed } = await step('report', { matrix });
  await step('release', { 'artifact-id': `${id},${others}`, sha256: packed.sha256 });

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
