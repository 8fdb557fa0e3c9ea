// Whatever a maintainer writes is used, or they are told. Where a line is given, it is put in and must work.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { folder, read, remove, type Tree } from '../support/files.js';
import { cliHere, metadataOf, packHere, tryPackHere } from '../support/in-process.js';

const YAML = 'name: app\nversion: 1\nexec:\n  script: main.py\n';
const PROJECT = '[project]\nname = "app"\nversion = "1"\n';
const TOML = `${PROJECT}[tool.pyempaq]\n`;
const PUBLISH = 'publish = "octo/app"\n';
const source = (tree: Tree) => folder({ 'main.py': '', ...tree });

describe('a setting that nothing reads', () => {
  test.each<[string, Tree, string]>([
    ['beside a pyempaq.yaml', { 'pyempaq.yaml': YAML, 'pyproject.toml': `[tool.pyempaq]\n${PUBLISH}` }, 'pyempaq.yaml'],
    ['under [project]', { 'pyproject.toml': `${PROJECT}${PUBLISH}[tool.pyempaq]\n` }, 'pyproject.toml'],
    ['under no heading', { 'pyproject.toml': PUBLISH + TOML }, 'pyproject.toml'],
    ["under another tool's", { 'pyproject.toml': `[tool.ruff.lint]\n${PUBLISH}${TOML}` }, 'pyproject.toml'],
    ['under a mistyped heading', { 'pyproject.toml': `[tool.pyempack]\n${PUBLISH}${TOML}` }, 'pyproject.toml'],
    ['under [pyempaq]', { 'pyproject.toml': `[pyempaq]\n${PUBLISH}${TOML}` }, 'pyproject.toml'],
    [
      "in the script's block",
      { 'pyempaq.yaml': YAML, 'main.py': `# /// script\n# [tool.pyempaq]\n# ${PUBLISH}# ///\n` },
      'pyempaq.yaml',
    ],
  ])('%s is named, with the line for the right place', async (_, tree, file) => {
    const cwd = source(tree);
    const { code, stderr } = await tryPackHere(cwd);
    const [, place, line] = /:\d+:\d+: warning: .* is not read here.* (\S+):\n {2}(.*)/.exec(stderr) ?? [];
    expect([code, path.basename(place)]).toEqual([0, file]);
    writeFileSync(path.join(cwd, file), read(cwd, file) + line);
    expect((await metadataOf(await packHere(cwd))).publish?.url).toContain('octo/app');
  });

  test.each<[string, Tree]>([
    ['pyempaq.yaml.txt', {}],
    ['pyempaq.toml', {}],
    ['.pyempac.yml', {}],
    ['pyproject.toml.txt', {}],
    ['pyempaq.yml', { 'pyempaq.yaml': YAML }],
    ['setup.cfg', {}],
  ])('in %s is named', async (name, tree) => {
    const { stderr } = await tryPackHere(source({ [name]: '[pyempaq]', ...tree }));
    expect(stderr).toMatch(new RegExp(`${name}: warning: .*is not read`));
  });

  test("is not seen in another tool's settings, nor in a second program's", async () => {
    const others = `[tool.nuitka]\nstandalone = true\n[tool.poe.tasks]\npublish = "bin/publish"\n[dependency-groups]\ndesktop = ["a"]\n`;
    const cwd = source({ 'pyproject.toml': others + TOML, 'bin/publish': '', 'pyempaq.gui.yaml': YAML });
    expect((await tryPackHere(cwd)).stderr).toBe('');
    writeFileSync(path.join(cwd, 'pyproject.toml'), `${TOML}lock = false`);
    expect((await tryPackHere(path.join(cwd, 'pyempaq.gui.yaml'))).stderr).toBe('');
  });
});

test.each([
  ['pyempaq.yaml', YAML, 'launchers = true', 'launchers: true'],
  ['pyempaq.yaml', YAML, 'publish = "octo/app"', 'publish: octo/app'],
  ['pyempaq.yaml', YAML, 'desktop.name = "My: App"', 'desktop: { name: "My: App" }'],
  ['pyempaq.yaml', '', 'name = app', 'name: app'],
  ['pyproject.toml', TOML, 'launchers: true', 'launchers = true'],
  ['pyproject.toml', TOML, 'launchers = True', 'launchers = true'],
  ['pyproject.toml', TOML, 'publish = octo/app', 'publish = "octo/app"'],
  ['pyproject.toml', TOML, 'keep: [a.txt, "b/**"]', 'keep = ["a.txt", "b/**"]'],
  ['pyproject.toml', TOML, 'desktop:\n  name: App\n  terminal: true', 'desktop = { name = "App", terminal = true }'],
])('in %s, after %j, %j is answered with %j', async (file, before, wrong, right) => {
  const cwd = source({ [file]: `${before}${wrong}\n` });
  const { code, stderr } = await tryPackHere(cwd);
  expect([code, stderr.split('Write: ')[1]]).toEqual([1, `${right}\n`]);
  writeFileSync(path.join(cwd, file), `${before || 'exec: {script: main.py}\n'}${right}\n`);
  expect((await tryPackHere(cwd)).code).toBe(0);
});

test.each([
  ['pyempaq.yaml', 'name:\u00a0app', /:1:6: this is a no-break space/],
  ['pyempaq.yaml', `${YAML}launchers\u00a0: true`, /:5:10: this is a no-break space/],
  ['pyempaq.yaml', 'name: app\nexec:\n\u00a0 script: main.py', /:3:1: this is a no-break space/],
  ['pyempaq.yaml', `${YAML}launchers: true\u00a0`, /:5:16: this is a no-break space/],
  ['pyempaq.yaml', `\`\`\`yaml\n${YAML}\`\`\``, /:1:1: this is a Markdown code fence/],
  ['pyempaq.yaml', `${YAML}\`\`\``, /:5:1: this is a Markdown code fence/],
  ['pyempaq.yaml', `${YAML}[tool.pyempaq]\n`, /:5:1: this heading is for pyproject.toml/],
  ['pyempaq.yaml', `${YAML}exclud: []\nsmoke:\n- stdin: |\n    a = 1\n    \`\`\`\n`, /^\S*:5:1: unknown key.*\n$/],
  ['pyempaq.yaml', `${YAML}exclud: []\nsmoke:\n- args: [\n    a=1,\n  ]`, /^\S*:5:1: unknown key.*\n$/],
  ['pyempaq.yaml', `${YAML}smoke:\n- args: []\n  launchers: true`, /"launchers" belongs beside "smoke", not under it/],
  ['pyproject.toml', `${TOML}launchers\u00a0= true`, /:5:10: this is a no-break space/],
  ['pyproject.toml', `${TOML}[[tool.pyempaq.smoke]]\nargs = []\n${PUBLISH}`, /:7:1: "publish" belongs .* move it up/],
])('in %s, the cause of %j is named', async (file, text, cause) => {
  expect(await tryPackHere(source({ [file]: text }))).toMatchObject({ code: 1, stderr: expect.stringMatching(cause) });
});

test("the manual's stand-in for a repository is warned of", async () => {
  expect(await tryPackHere(source({ 'pyempaq.yaml': `${YAML}publish: OWNER/REPO` }))).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('installers would lead nowhere'),
  });
});

test("another tool's words lead to ours", async () => {
  const cwd = source({ 'build/app/warn.txt': '', 'app.spec': 'a = Analysis(["main.py"])' });
  expect((await cliHere(['build'], cwd)).stderr).toContain('Did you mean "pyempaq pack"?');
  remove(path.join(cwd, 'build'));
  expect((await cliHere(['build'], cwd)).stderr).toContain('Did you mean "pyempaq pack"?');
  expect((await cliHere(['app.spec'], cwd)).stderr).toContain('run "pyempaq init"');
  expect((await cliHere(['build'], folder({ 'build/main.py': '' }))).code).toBe(0);
});
