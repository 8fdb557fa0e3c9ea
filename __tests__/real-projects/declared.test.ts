// Lock files and workspaces as their real tools make them.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, read, type Tree, writeTree } from '../support/files.js';
import { needing, PYTHON, UV } from '../support/host.js';
import { needingUv } from '../support/locking.js';
import { machine, packScript, packSource, succeeded, tryPack } from '../support/packs.js';
import { output } from '../support/processes.js';
import { isolated, needingIsolation, ONLINE, SLOW } from './pypi.js';

const LISTS_PACKAGES = `from importlib.metadata import distributions
print(sorted("%s %s" % (item.name.replace("_", "-"), item.version) for item in distributions()))`;
// Each tool first locks these old versions. The pins are then taken out of the project, and it locks again.
const PINS = ['requests==2.31.0', 'idna==3.6', 'urllib3==2.1.0', 'certifi==2024.2.2', 'charset-normalizer==3.3.2'];
const EXPECTED = `[${PINS.map((pin) => `'${pin.replace('==', ' ')}'`)
  .sort()
  .join(', ')}]\n`;

const pyproject = (lines: string[]): Tree => ({
  'pyproject.toml': `[project]
name = "app"
version = "1"
requires-python = ">=3.10"
dependencies = ${JSON.stringify(lines)}
[dependency-groups]
dev = ["iniconfig"]
[tool]
poetry.package-mode = false
pdm.distribution = false`,
});
const pipfile = (lines: string[]): Tree => ({
  Pipfile: `[packages]\n${lines.map((line) => line.replace(/^([\w-]+)(.*)/, '$1 = "$2"')).join('\n')}\n[dev-packages]\niniconfig = "*"`,
});
const tool = (requirement: string, ...args: string[]) => [
  UV as string,
  'tool',
  'run',
  '--python',
  PYTHON,
  requirement,
  ...args,
];

needingUv('real tools', () => {
  test.each<[string, (lines: string[]) => Tree, string[], boolean]>([
    ['uv.lock', pyproject, [UV as string, 'lock', '--python', PYTHON], true],
    ['poetry.lock', pyproject, tool('poetry==2.5.3', 'lock'), true],
    ['pdm.lock', pyproject, tool('--with=hishel==1.4.0', 'pdm==2.29.4', 'lock', '--update-reuse'), true],
    // These two would take the newest versions if they locked again.
    ['Pipfile.lock', pipfile, tool('pipenv==2026.14.2', 'lock'), false],
    ['pylock.toml', pyproject, tool('pip==26.3.1', 'lock', ...PINS), false],
  ])('the installed versions are those of %s', async (name, declare, command, locksAgain) => {
    const cwd = folder({ 'main.py': LISTS_PACKAGES, ...declare(PINS) });
    const env = {
      ...ONLINE,
      HOME: folder(),
      PDM_CHECK_UPDATE: 'false',
      PDM_PYTHON: PYTHON,
      POETRY_KEYRING_ENABLED: 'false',
    };
    await output(command, { ...SLOW, cwd, env });
    writeTree(cwd, declare(['requests>=2']));
    if (locksAgain) await output(command, { ...SLOW, cwd, env });
    expect(read(cwd, name)).toContain('3.6');

    const { pyz, stderr } = await tryPack(cwd, ONLINE);
    // pip locks only the wheel of the machine that it runs on.
    const holes = name === 'pylock.toml' ? [expect.stringContaining('charset-normalizer 3.3.2 has no wheel')] : [];
    expect(stderr.match(/.*warning.*/g) ?? []).toEqual(holes);
    expect(await machine(undefined, ONLINE).run(pyz)).toEqual(succeeded(EXPECTED));
  });

  test('a uv workspace runs its own member, though the index has a namesake', async () => {
    const backend = '[build-system]\nrequires = ["hatchling"]\nbuild-backend = "hatchling.build"';
    const cwd = folder({
      'pyproject.toml': `[project]\nname = "app"\nversion = "1"\nrequires-python = ">=3.10"\ndependencies = ["six"]\nscripts.app = "app:main"
${backend}\n[tool.uv]\nworkspace.members = ["libs/*"]\nsources.six.workspace = true`,
      'app/__init__.py': 'import six\ndef main(): print(six.WHOSE)',
      'libs/six/pyproject.toml': `[project]\nname = "six"\nversion = "0.1"\ndependencies = ["idna"]\n${backend}`,
      'libs/six/six/__init__.py': 'import idna\nWHOSE = "ours"',
    });
    await output([UV as string, 'lock', '--python', PYTHON], { ...SLOW, cwd });
    const { pyz, stderr } = await tryPack(cwd, ONLINE);
    expect(stderr).not.toContain('warning');
    expect(await machine(undefined, ONLINE).run(pyz)).toEqual(succeeded('ours\n'));
  });

  test("Poetry's path dependency is carried", async () => {
    const table = (name: string, more = '') =>
      `[tool.poetry]\nname = "${name}"\nversion = "1"\n${more}\n[build-system]\nrequires = ["poetry-core"]\nbuild-backend = "poetry.core.masonry.api"`;
    const root = folder({
      'app/pyproject.toml': table(
        'app',
        'dependencies.six = { path = "../six", develop = true }\nscripts.app = "app:main"',
      ),
      'app/app/__init__.py': 'import six\ndef main(): print(six.WHOSE)',
      'six/pyproject.toml': table('six'),
      'six/six/__init__.py': 'WHOSE = "ours"',
    });
    expect(await machine().run(await packSource(path.join(root, 'app'), ONLINE))).toEqual(succeeded('ours\n'));
  });
});

test('a setup.cfg alone is packed', async () => {
  const config =
    '[metadata]\nname = a\nversion = 1\n[options]\npy_modules = a\n[options.entry_points]\nconsole_scripts = a = a:main';
  const source = folder({ 'setup.cfg': config, 'a.py': 'def main(): print("ran")' });
  expect(await machine().run(await packSource(source, ONLINE))).toEqual(succeeded('ran\n'));
});

const DEBIAN_PYTHON = '/usr/bin/python3';
needingIsolation('with no network', () => {
  needing(DEBIAN_PYTHON, existsSync(DEBIAN_PYTHON))("under the system's Python", () => {
    test.each(['auto', 'pip'])('a bundle of redis and docopt runs (installer: %s)', async (installer) => {
      const settings = { dependencies: ['redis', 'docopt==0.6.2'], bundle: true };
      const pyz = await packScript('import docopt, redis.asyncio\nprint("ran")', settings, {}, ONLINE);
      expect(await machine(isolated(DEBIAN_PYTHON), { PYEMPAQ_INSTALLER: installer }).run(pyz)).toEqual(
        succeeded('ran\n'),
      );
    });
  });
});
