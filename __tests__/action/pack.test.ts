import { cpSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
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

test('configuration problems become annotations', async () => {
  const workspace = folder({ 'app/pyempaq.yaml': 'name: a/b\nexec: {module: a}\nexclud: []' });
  expect((await runAction({ source: 'app' }, workspace)).errors).toEqual([
    expect.stringMatching(/^::error file=app\/pyempaq.yaml,line=1,col=7::.*slash/),
    expect.stringMatching(/^::error file=app\/pyempaq.yaml,line=3,col=1::.*Did you mean "exclude"/),
  ]);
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
