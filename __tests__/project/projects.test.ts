import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { folder, type Tree } from '../support/files.js';
import { UV } from '../support/host.js';
import { packingWith } from '../support/locking.js';
import { commandTree, libraryTree, packageTree } from '../support/packages.js';
import { inspect, machine, packScript, packSource, SHOWS_VERSION, succeeded, tryPack } from '../support/packs.js';
import { project } from '../support/projects.js';
import { wheel } from '../support/wheels.js';

const dependenciesOf = async (tree: Tree) =>
  (await inspect(await packSource(folder({ 'main.py': '', ...tree })))).systems.linux.dependencies;

describe('an application that is no package', () => {
  test.each<[string, Tree]>([
    ['main.py', { 'requirements.txt': 'dep' }],
    ['app.py', { Pipfile: '[packages]\ndep = "*"' }],
    ['__main__.py', { 'pyproject.toml': '[tool.ruff]', 'setup.cfg': '[flake8]', 'requirements.txt': 'dep' }],
    ['main.py', { 'pyproject.toml': '[tool.poetry]\npackage-mode = false\ndependencies.dep = "^1"\n[build-system]' }],
  ])('packs as it lies, with %s and %j, and is named after its folder', async (script, tree) => {
    const inFolder = Object.entries({ ...tree, [script]: SHOWS_VERSION }).map(([name, text]) => [
      `Mi App/${name}`,
      text,
    ]);
    const [pyz, user] = [
      await packSource(path.join(folder(Object.fromEntries(inFolder)), 'Mi App'), { PATH: '' }),
      machine(),
    ];
    await wheel(user.wheels, 'dep', '1.0');
    expect([path.basename(pyz), await user.run(pyz)]).toEqual(['Mi App.pyz', succeeded('1.0\n')]);
  });

  test('with no plain program lists the candidates, and lines that work when they are added', async () => {
    const tree = {
      'bot.py': `if __name__ == "__main__":\n import dep; print("bot")`,
      'web/__main__.py': '',
      'util.py': '',
      'requirements.txt': 'dep',
    };
    const { code, stderr } = await tryPack(folder(tree));
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining('It could be web, bot.py.') });
    const lines = stderr.slice(stderr.indexOf('[tool.pyempaq]')).replace('module = "web"', 'script = "bot.py"');
    const user = machine();
    await wheel(user.wheels, 'dep', '1.0');
    expect(await user.run(await packSource(folder({ ...tree, 'pyproject.toml': lines })))).toEqual(succeeded('bot\n'));
  });

  test("a workspace's root names its members", async () => {
    const tree = { 'pyproject.toml': '[tool.uv.workspace]\nmembers = ["apps/*"]', ...libraryTree('one', 'apps/one/') };
    expect((await tryPack(folder(tree))).stderr).toMatch(/Pack one of its members: .*apps.one/);
  });
});

describe('extras', () => {
  const metadata = [
    ...['Provides-Extra: gui', 'Provides-Extra: all', 'Provides-Extra: dev', 'Requires-Dist: click'],
    'Requires-Dist: qt; os_name == "nt" and extra == "gui"',
    'Requires-Dist: my-tool[gui]; extra == "all"',
    'Requires-Dist: pytest; extra == "dev"',
  ];
  const withSettings = (settings: string) => packageTree({ metadata }, `[tool.pyempaq]\n${settings}`);

  test("of a package add their dependencies, also through the package's own name", async () => {
    expect(await dependenciesOf(withSettings('extras = ["ALL"]'))).toEqual(['click', 'qt ; os_name == "nt"']);
  });

  test('of an application come from optional-dependencies', async () => {
    const text =
      '[project]\nname = "a"\noptional-dependencies = { x = ["one"], y = ["two"] }\n[tool.pyempaq]\nextras = ["x"]';
    expect(await dependenciesOf({ 'pyproject.toml': text })).toEqual(['one']);
  });

  test.each([
    ['extras = ["giu"]', 1, 'no extra "giu". Did you mean "gui"?'],
    [
      'dependencies = ["my_tool[gui]"]',
      2,
      'is this package itself, and would come from the index. For its extras, write extras = ["gui"]',
    ],
    [
      'dependencies = ["six"]',
      0,
      'warning: "dependencies" replaces the project\'s own, so click will not be installed',
    ],
  ])('%s', async (settings, code, message) => {
    expect(await tryPack(folder(withSettings(settings)))).toMatchObject({
      code,
      stderr: expect.stringContaining(message),
    });
  });
});

test.each([false, true])('a plugin that needs the package brings no namesake (lock: %s)', async (lock) => {
  const user = machine();
  await wheel(user.wheels, 'dep', '1.0', { metadata: ['Requires-Dist: my-tool'] });
  const tree = commandTree(
    SHOWS_VERSION,
    { metadata: ['Requires-Dist: dep'] },
    `[tool.pyempaq]\nlock = ${lock && Boolean(UV)}`,
  );
  expect(await user.run(await packSource(folder(tree), packingWith(user.wheels)))).toEqual(succeeded('1.0\n'));
});

describe('version', () => {
  test.each<[Tree, string]>([
    [{ 'pyempaq.yaml': 'name: a\nversion: 1.10\nexec: {script: main.py}' }, '1.10'],
    [{ 'pyproject.toml': '[project]\nname = "a"\nversion = "2.0"' }, '2.0'],
    [packageTree(), '1.2'],
  ])('is an output and in the summary (%#)', async (tree, version) => {
    const { outputs, summary } = await runAction({ upload: 'false' }, folder({ 'main.py': '', ...tree }));
    expect([outputs.version, summary]).toEqual([version, expect.stringContaining(`Version</th><td><code>${version}<`)]);
  });

  test('is shown by info', async () => {
    const [pyz, user] = [await packScript('', { version: '1.10' }), machine()];
    await user.run(pyz);
    expect((await user.act(pyz, 'info')).stdout).toContain('  version: 1.10\n');
  });
});

test("a tool's version pattern may use what only Python has", async () => {
  expect((await tryPack(project({ tools: [{ command: 'a', 'version-pattern': '(?i:v)(\\d+)' }] }))).code).toBe(0);
});
