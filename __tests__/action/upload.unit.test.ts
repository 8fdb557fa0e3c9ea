import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { runActionHere } from '../support/action-in-process.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder } from '../support/files.js';
import { project } from '../support/projects.js';

describe.each<Record<string, string>>([{}, { 'artifact-name': 'bundle' }])('a taken name (%j)', (inputs) => {
  test('is reused for the same bytes, refused for others, and replaced on a re-run or with overwrite', async () => {
    const service = await serveArtifacts();
    const upload = (script: string, more = {}, env = {}) =>
      runActionHere({ ...inputs, ...more }, project({}, { 'main.py': script }), { ...service.env, ...env });
    expect((await upload('1', { 'retention-days': '2' })).outputs['artifact-id']).toBe('100');
    expect(service.artifacts[0].expiresAt).toBeDefined();
    expect((await upload('1')).outputs['artifact-id']).toBe('100');
    expect(await upload('2')).toMatchObject({
      code: 1,
      errors: [expect.stringMatching(/other contents.*overwrite: true/)],
    });
    expect((await upload('2', {}, { GITHUB_RUN_ATTEMPT: '2' })).outputs['artifact-id']).toBe('101');
    expect((await upload('3', { overwrite: 'true' })).outputs['artifact-id']).toBe('102');
    expect(service.artifacts.map(({ name }) => name)).toEqual([inputs['artifact-name'] ?? 'app.pyz']);
  });
});

test.each([403, 409, 503])('a passing %d from the service is overcome', async (status) => {
  const service = await serveArtifacts();
  service.faults.CreateArtifact = [status];
  expect(await runActionHere({}, project(), service.env)).toMatchObject({ code: 0, outputs: { 'artifact-id': '100' } });
});

test('a name that a failed upload has left taken gives way to a spare one, which a re-run finds', async () => {
  const { artifacts, faults, env } = await serveArtifacts();
  const pack = (script: string, attempt: string) =>
    runActionHere({}, project({}, { 'main.py': script }), { ...env, GITHUB_RUN_ATTEMPT: attempt });
  faults.FinalizeArtifact = [403];
  expect(await pack('1', '1')).toMatchObject({ code: 0, outputs: { 'artifact-id': '101' } });
  expect(await pack('1', '2')).toMatchObject({ code: 0, outputs: { 'artifact-id': '101' } });
  expect(await pack('2', '3')).toMatchObject({ code: 0, outputs: { 'artifact-id': '102' } });
  expect(artifacts).toMatchObject([{ name: expect.stringMatching(/^app\.pyz-retry-/), mimeType: 'application/zip' }]);
});

test.each<[string, boolean, Record<string, string>, Record<string, string>]>([
  ['a push to a private repository', true, {}, {}],
  ['a public repository', false, {}, { GITHUB_EVENT_PATH: '' }],
  ['a tag', false, {}, { GITHUB_REF: 'refs/tags/v1.0' }],
  ['a repository that keeps them for a day', false, {}, { GITHUB_RETENTION_DAYS: '1' }],
  ["a step that asks for the repository's setting", false, { 'retention-days': '0' }, {}],
  ['a step that uploads nothing', false, { upload: 'false' }, {}],
])('for large artifacts of %s, a warning of the storage is %j', async (_, isWarned, inputs, variables) => {
  const event = path.join(folder({ event: '{"repository": {"private": true}}' }), 'event');
  const env = { ...(await serveArtifacts()).env, GITHUB_EVENT_PATH: event, GITHUB_RETENTION_DAYS: '90', ...variables };
  const { outputs } = await runActionHere(inputs, project({}, { 'large.bin': randomBytes(5e6) }), env);
  const warning = expect.stringMatching(/keeps 5.\d MB of artifacts.*"retention-days: 3"/);
  expect(JSON.parse(outputs.warnings)).toEqual(isWarned ? [warning] : []);
});

test('a failing service fails the step with its reason', async () => {
  const service = await serveArtifacts();
  service.faults.FinalizeArtifact = [403, 403, 403, 403];
  const { code, errors, stderr, outputs } = await runActionHere({}, project(), service.env);
  expect({ code, errors, stderr }).toEqual({
    code: 1,
    errors: [expect.stringMatching(/cannot upload "app.pyz".*unwell/)],
    stderr: '',
  });
  expect(outputs['artifact-id']).toBeUndefined();
});

test('GitHub Enterprise Server is offered upload: false, which works', async () => {
  const env = { ...(await serveArtifacts()).env, GITHUB_SERVER_URL: 'https://git.example.com' };
  expect((await runActionHere({}, project(), env)).errors).toEqual([
    expect.stringMatching(/Enterprise Server.*"upload: false"/),
  ]);
  const workspace = project();
  expect((await runActionHere({ upload: 'false', 'output-dir': 'out' }, workspace, env)).outputs.path).toBe(
    path.join(workspace, 'out/app.pyz'),
  );
});
