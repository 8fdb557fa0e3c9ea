// The runtime's own way of installing against pip, on real wheels.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { HAS_NAMESPACES, supportedPythons } from '../support/extras.js';
import { folder, list, listAll, read } from '../support/files.js';
import { needing, PYTHON } from '../support/host.js';
import { inspect, type Interpreter, machine, native, packScript, succeeded } from '../support/packs.js';
import { output } from '../support/processes.js';
import { stripped } from '../support/stripped-python.js';
import { bootWine, WINDOWS_PYTHON, WINE } from '../support/wine.js';
import { ONLINE, SLOW } from './pypi.js';

const PACKAGES = [
  ...['markupsafe', 'pyyaml', 'cffi', 'psutil', 'bcrypt', 'regex', 'msgpack', 'charset-normalizer', 'wrapt'], // Compiled.
  ...['jaraco.functools', 'jaraco.context', 'zope.interface', 'zope.event', 'backports.tarfile'], // Namespaces.
  ...['setuptools', 'coverage', 'coloredlogs'], // .pth files.
  ...['greenlet', 'ipython-genutils', 'jupyterlab-pygments', 'fonttools', 'certifi'], // Headers and data.
  ...['jmespath', 'jsonpointer', 'dill', 'docutils', 'pygments', 'tabulate', 'ninja'], // Scripts.
  ...['six', 'idna', 'click', 'tomli'],
];
const PREFIX = 'import sys\nprint(sys.prefix)';

/** What may differ: the bookkeeping that names the installer, and the wording of the scripts that it generates. */
function treeOf(venv: string) {
  const files = listAll(venv).filter(
    (name) => !/__pycache__|\/direct_url\.json$/.test(name) && statSync(path.join(venv, name)).isFile(),
  );
  const commands = files
    .filter((name) => name.endsWith('entry_points.txt'))
    .flatMap((name) => read(venv, name).match(/^[^\s=[]+/gm) ?? []);
  return files.map((name) => {
    const content = readFileSync(path.join(venv, name), 'latin1');
    if (name.endsWith('/RECORD'))
      return [
        name,
        content
          .split(/\r?\n/)
          .map((row) => row.split(',')[0])
          .sort(),
      ];
    const isScript = /^(bin|Scripts)\//.test(name);
    const isGenerated =
      name.endsWith('/INSTALLER') || (isScript && [...commands, 'pip'].includes(path.basename(name, '.exe')));
    const body = isScript ? content.replace(/^#!.*python.*\r?\n/, '') : content;
    return [name, isScript || (statSync(path.join(venv, name)).mode & 0o100) !== 0, isGenerated || sha256(body)];
  });
}

function testAgainstPip(interpreter: Interpreter, platform: string, version: string): void {
  test('both pick the same wheels and install the same files, and pip can check and remove ours', async () => {
    const settings = {
      dependencies: PACKAGES,
      'unpack-restrictions': { 'minimum-python-version': version },
      lock: true,
    };
    const pyz = await packScript(PREFIX, settings, {}, ONLINE);
    // Under Wine there is no way out to the index, so each wheel that Windows may pick is fetched for it first.
    const wheels = folder();
    const pins = (await inspect(pyz)).pinned.map((pin: Record<string, string>) => `${pin.name}==${pin.version}`);
    for (const tag of platform ? [platform, 'any'] : []) {
      const target = [
        '--no-deps',
        '--only-binary=:all:',
        `--platform=${tag}`,
        `--python-version=${version}`,
        '-d',
        wheels,
      ];
      const available =
        tag === 'any' ? pins.filter((pin: string) => /^(charset|coverage|wrapt|fonttools|tomli)/.test(pin)) : pins;
      await output([PYTHON, '-m', 'pip', 'download', ...target, ...available], SLOW);
    }
    const env = platform ? { PIP_FIND_LINKS: interpreter.toOwnPath?.(wheels) } : ONLINE;
    const [ours, pips] = await Promise.all(
      ['auto', 'pip'].map(async (installer) => {
        const user = machine(interpreter, { ...env, PYEMPAQ_INSTALLER: installer });
        expect(await user.run(pyz, [], { seconds: SLOW.seconds })).toMatchObject({ code: 0, stderr: '' });
        return user.installs()[0];
      }),
    );
    expect(read(ours, 'setup.log')).not.toContain('left to pip or uv');
    expect(read(ours, 'setup.log').match(/^installed /gm)?.length).toBeGreaterThan(30);
    const venv = path.join(ours, 'venv');
    expect(treeOf(venv)).toEqual(treeOf(path.join(pips, 'venv')));

    const python = [
      ...interpreter.command.slice(0, -1),
      path.join(venv, platform ? 'Scripts/python.exe' : 'bin/python'),
    ];
    const options = { env: interpreter.env, seconds: SLOW.seconds };
    expect(await output([...python, '-m', 'pip', 'check'], options)).toBe('No broken requirements found.');
    await output(
      [...python, '-m', 'pip', 'uninstall', '-y', ...new Set<string>(pins.map((pin: string) => pin.split('=')[0]))],
      options,
    );
    const left = treeOf(venv).map(([name]) => name as string);
    expect(
      left.filter((name) => !/^pyvenv.cfg$|\/(python[\w.]*|pip(\.exe|\.py)?|pkg_resources.py)$/.test(name)),
    ).toEqual([]);
  });
}

const pythons = supportedPythons().filter(({ minor }) => [9, 11, 13].includes(minor));
describe.each(pythons)('under Python $version', ({ executable, version }) =>
  testAgainstPip(native(executable), '', version),
);

needing('Wine with a Windows CPython', WINDOWS_PYTHON)('under Wine', () => {
  beforeAll(bootWine);
  testAgainstPip(
    WINE,
    'win_amd64',
    `3.${/python3(\d+)\.dll/.exec(list(path.dirname(WINDOWS_PYTHON as string)).join())?.[1]}`,
  );
});

needing('root, to hide the wheels that Debian shares', HAS_NAMESPACES)('a Python with no pip at all', () => {
  test('fetches the pinned one, and goes on', async () => {
    const user = machine(await stripped(), { ...ONLINE, PATH: '' });
    expect(await user.run(await packScript('import six\nprint("ran")', { dependencies: ['six'] }))).toEqual(
      succeeded('ran\n'),
    );
  });
});
