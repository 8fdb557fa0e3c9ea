import { randomBytes } from 'node:crypto';
import { cpSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder, list, ROOT } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { inspect } from '../support/packs.js';
import { output } from '../support/processes.js';
import { project } from '../support/projects.js';

test('with no inputs it packs, uploads the file itself, and fills outputs and summary', async () => {
  const service = await serveArtifacts();
  const workspace = project({ name: 'Mi Año', dependencies: ['requests>=2'] });
  const { code, outputs, summary } = await runAction({}, workspace, service.env);
  const bytes = readFileSync(outputs.path);
  expect(code).toBe(0);
  expect(outputs).toMatchObject({
    name: 'Mi Año',
    sha256: sha256(bytes),
    size: String(statSync(outputs.path).size),
    'artifact-id': '100',
    'artifact-url': 'http://github.localhost/octo/app/actions/runs/7/artifacts/100',
  });
  expect(JSON.parse(outputs.matrix).include).toHaveLength(15);
  expect(service.artifacts).toMatchObject([{ name: 'Mi Año.pyz', content: bytes }]);
  for (const text of [outputs.sha256, 'python main.py', 'requests&gt;=2', '<details><summary>2 files'])
    expect(summary).toContain(text);
  expect(list(workspace)).toEqual(['main.py', 'pyempaq.yaml']);
});

test.each<[Record<string, string>, string, string[]]>([
  [{ os: 'a, b', 'python-versions': '[3.10, "3.9"]' }, '3.10', ['a 3.10', 'a 3.9', 'b 3.10', 'b 3.9']],
  [{ os: '["a"]', 'python-versions': '3.10\npypy3.11\n' }, '3.7', ['a 3.10', 'a pypy3.11']],
  [{ os: 'a' }, '3.13.2', ['a 3.13', 'a 3.14']],
  [{ os: 'a' }, '3.15', ['a 3.15']],
  [{ os: 'a', 'python-versions': 'all' }, '3.13', ['a 3.13', 'a 3.14', 'a 3.15']],
  [{ os: 'a', 'python-versions': 'ends' }, '3.7', ['a 3.8', 'a 3.15']],
  [{ os: 'a', 'python-versions': 'ends' }, '', ['a 3.10', 'a 3.15']],
  [{ os: 'a', 'python-versions': 'ends, pypy3.15' }, '3.15', ['a 3.15', 'a pypy3.15']],
])('the matrix for %j over %s', async (inputs, minimum, cells) => {
  const workspace = project(minimum ? { 'unpack-restrictions': { 'minimum-python-version': minimum } } : {});
  const { outputs } = await runAction({ ...inputs, upload: 'false' }, workspace);
  expect(JSON.parse(outputs.matrix).include.map(({ os, python }: Record<string, string>) => `${os} ${python}`)).toEqual(
    cells,
  );
});

test.each<[object, string[]]>([
  [{ publish: 'octo/app' }, ['a 3.12', 'b 3.12']],
  [{ publish: 'octo/app', python: false }, []],
  [{ python: true }, []],
])('with %j, the cells that also take the downloaded Python are %j', async (settings, expected) => {
  const workspace = project({ ...settings, 'unpack-restrictions': { 'maximum-python-version': '3.12' } });
  const inputs = { os: 'a, b', 'python-versions': '3.13, 3.12, 3.10', upload: 'false' };
  const cells: Record<string, string>[] = JSON.parse((await runAction(inputs, workspace)).outputs.matrix).include;
  expect(cells.filter((cell) => cell['download-python']).map(({ os, python }) => `${os} ${python}`)).toEqual(expected);
});

test.each([
  ['command', 'pak'],
  ['upload', 'maybe'],
  ['retention-days', '3 days'],
  ['artifact-name', 'a/b'],
  ['python-versions', '3.1'],
])('a bad input %s: %s is named', async (name, value) => {
  const { code, errors } = await runAction({ [name]: value }, project());
  expect({ code, errors }).toEqual({ code: 1, errors: [expect.stringContaining(`input "${name}" must be`)] });
});

test('configuration problems become annotations', async () => {
  const workspace = folder({ 'app/pyempaq.yaml': 'name: a/b\nexec: {module: a}\nexclud: []' });
  expect((await runAction({ source: 'app' }, workspace)).errors).toEqual([
    expect.stringMatching(/^::error file=app\/pyempaq.yaml,line=1,col=7::.*slash/),
    expect.stringMatching(/^::error file=app\/pyempaq.yaml,line=3,col=1::.*Did you mean "exclude"/),
  ]);
});

describe.each<Record<string, string>>([{}, { 'artifact-name': 'bundle' }])('a taken name (%j)', (inputs) => {
  test('is reused for the same bytes, refused for others, and replaced on a re-run or with overwrite', async () => {
    const service = await serveArtifacts();
    const upload = (script: string, more = {}, env = {}) =>
      runAction({ ...inputs, ...more }, project({}, { 'main.py': script }), { ...service.env, ...env });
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
  expect(await runAction({}, project(), service.env)).toMatchObject({ code: 0, outputs: { 'artifact-id': '100' } });
});

test('a name that a failed upload has left taken gives way to a spare one, which a re-run finds', async () => {
  const { artifacts, faults, env } = await serveArtifacts();
  const pack = (script: string, attempt: string) =>
    runAction({}, project({}, { 'main.py': script }), { ...env, GITHUB_RUN_ATTEMPT: attempt });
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
  const { outputs } = await runAction(inputs, project({}, { 'large.bin': randomBytes(5e6) }), env);
  const warning = expect.stringMatching(/keeps 5.\d MB of artifacts.*"retention-days: 3"/);
  expect(JSON.parse(outputs.warnings)).toEqual(isWarned ? [warning] : []);
});

test('a failing service fails the step with its reason', async () => {
  const service = await serveArtifacts();
  service.faults.FinalizeArtifact = [403, 403, 403, 403];
  const { code, errors, stderr, outputs } = await runAction({}, project(), service.env);
  expect({ code, errors, stderr }).toEqual({
    code: 1,
    errors: [expect.stringMatching(/cannot upload "app.pyz".*unwell/)],
    stderr: '',
  });
  expect(outputs['artifact-id']).toBeUndefined();
});

test('GitHub Enterprise Server is offered upload: false, which works', async () => {
  const env = { ...(await serveArtifacts()).env, GITHUB_SERVER_URL: 'https://git.example.com' };
  expect((await runAction({}, project(), env)).errors).toEqual([
    expect.stringMatching(/Enterprise Server.*"upload: false"/),
  ]);
  const workspace = project();
  expect((await runAction({ upload: 'false', 'output-dir': 'out' }, workspace, env)).outputs.path).toBe(
    path.join(workspace, 'out/app.pyz'),
  );
});

test('launchers are listed and uploaded', async () => {
  const service = await serveArtifacts();
  const { outputs } = await runAction({}, project({ launchers: true }), service.env);
  const names = ['app-linux.tar.gz', 'app-macos.zip', 'app-windows.zip'];
  expect(outputs.launchers.split('\n').map((file) => path.basename(file))).toEqual(names);
  expect(service.artifacts.map(({ name }) => name)).toEqual(['app.pyz', ...names]);
  expect(outputs['launcher-artifact-ids']).toBe('101,102,103');
});

test("the action's own checkout is never packed", async () => {
  const workspace = project({ include: ['**', '.*/**'] });
  for (const name of ['dist/action', 'launcher-templates', 'windows-stub/built', 'python-runtime']) {
    cpSync(path.join(ROOT, name), path.join(workspace, '.pyempaq-action', name), { recursive: true });
  }
  const env = { INPUT_UPLOAD: 'false', 'INPUT_OUTPUT-DIR': 'out' };
  await output([process.execPath, '.pyempaq-action/dist/action/index.js'], { cwd: workspace, env });
  expect((await inspect(path.join(workspace, 'out/app.pyz'))).files).toHaveLength(2);
});

onPosix("users' text", () => {
  test('stays text in the log and the summary', async () => {
    const workspace = project({ name: 'a ##[error]b' }, { 'x\n::error::pwned': '', '</pre><img src=x>': '' });
    const { code, commands, summary } = await runAction({}, workspace, (await serveArtifacts()).env);
    expect(code).toBe(0);
    expect(commands.filter((command) => !/^::(warning|debug|add-mask)::/.test(command))).toEqual([]);
    expect(summary).toContain('&lt;/pre&gt;&lt;img src=x&gt;');
  });
});
