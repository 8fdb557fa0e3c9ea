import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { parse } from 'yaml';
import type { Check } from '../../src/smoke/results.js';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { forAllPlatforms, pythonArchive, serveDownload } from '../support/downloads.js';
import { folder, listAll, read, remove, ROOT } from '../support/files.js';
import { needingCurl } from '../support/home.js';
import { onLinux, onPosix, PYTHON, TESTED_HERE, USUAL_PYTHON } from '../support/host.js';
import { closedPort, serve, serveIndex } from '../support/http.js';
import { packageTree } from '../support/packages.js';
import { packScript, packSource } from '../support/packs.js';
import { type Env, isWindows, output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { servePublished } from '../support/releases.js';
import { smokePack } from '../support/smoke.js';
import { buildOfPython } from '../support/stripped-python.js';
import { wheel } from '../support/wheels.js';

const PUBLISHED = { publish: 'octo/app', version: '2.0', python: false, ...TESTED_HERE };
const INSTALLER = isWindows ? 'app-install.cmd' : 'app-install.sh';
const UPDATE = 'an update from the previous release works';
const DOWNLOAD = 'it works on the downloaded Python';
const PRELUDE = `import json, os, sys
data = os.path.join(os.environ["PYEMPAQ_DATA_DIR"], "data")
is_linked = ".apps" in os.environ["PYEMPAQ_PYZ_PATH"]
`;
const WRITES_TEXT = 'open(data, "w").write("text")';
const LEAVES_STRAY = 'os.makedirs(os.environ["PYEMPAQ_DATA_DIR"] + "/../../stray", exist_ok=True)';

function release(script: string, settings: object = {}): Promise<string> {
  return packScript(PRELUDE + script, { ...PUBLISHED, ...settings });
}

async function journey(pyz: string, more: string[] = [], env: Env = {}) {
  const result = await smokePack(pyz, env, PYTHON, more);
  const step = (name: string): Check => result.checks.find((check: Check) => check.name === name);
  return { ...result, step, steps: result.checks.map(({ status, name }: Check) => `${status} ${name}`) };
}

async function updating(before: string, now: string, settings: object = {}, settingsBefore: object = {}) {
  const previous = await release(before, { version: '1.0', ...settings, ...settingsBefore });
  return journey(await release(now, settings), ['--previous', previous]);
}

needingCurl('the smoke test of a published pack', () => {
  test('installs, runs, updates and uninstalls it, and touches neither the real home nor a server', async () => {
    const requests: unknown[] = [];
    const { url } = await serve(({ url, response }) => requests.push(url) && response.writeHead(404).end());
    const script = 'if is_linked: open(os.path.expanduser("~/written"), "w")';
    const [previous, HOME] = [await release('', { version: '1.0', publish: url }), folder({ '.profile': '' })];
    const env = { HOME, USERPROFILE: HOME, XDG_DATA_HOME: HOME, http_proxy: url };
    const { code, steps, step } = await journey(await release(script, { publish: url }), ['--previous', previous], env);
    expect([code, steps.slice(-4), listAll(HOME), read(HOME, '.profile'), requests]).toEqual([
      0,
      [
        'passed the install line works',
        'passed the linked command works',
        `passed ${UPDATE}`,
        'passed the command uninstalls itself',
      ],
      ['.profile'],
      '',
      [],
    ]);
    expect(step(UPDATE).note).toBe('from 1.0, by its update action.');
  });

  test("runs each of a package's commands under its own name", async () => {
    const settings = '[tool.pyempaq]\npublish = "octo/app"\npython = false';
    const pyz = await packSource(folder(packageTree({ scripts: ['one = tool:other', 'two = tool:other'] }, settings)));
    const { code, steps } = await journey(pyz);
    expect([code, steps]).toEqual([0, expect.arrayContaining(['passed the linked command works'])]);
  });

  onPosix("with the real home's", () => {
    test('pip settings, its private index is reached', async () => {
      const wheels = folder();
      await wheel(wheels, 'dep', '1.0');
      const { index } = await serveIndex(wheels, 'me:secret');
      const HOME = folder({ '.config/pip/pip.conf': `[global]\nindex-url = ${index}` });
      const env = { HOME, PIP_CONFIG_FILE: undefined, PIP_NO_INDEX: undefined, PIP_INDEX_URL: undefined };
      const { steps } = await journey(await release('import dep', { dependencies: ['dep'] }), [], env);
      expect(steps).toContain('passed the install line works');
    });
  });

  describe('is red for', () => {
    test.each<[string, (pyz: string) => void, string]>([
      ['an installer that fails', (pyz) => writeFileSync(path.join(pyz, '..', INSTALLER), 'exit 3'), 'exit code 3'],
      ['one that does nothing', (pyz) => writeFileSync(path.join(pyz, '..', INSTALLER), ''), 'left no command'],
      [
        'a manifest with another digest',
        (pyz) => writeFileSync(pyz.replace(/pyz$/, 'json'), JSON.stringify({ sha256: '0'.repeat(64) })),
        'SHA-256 differs',
      ],
    ])('%s', async (_, spoil, cause) => {
      const pyz = await release('');
      spoil(pyz);
      expect(await journey(pyz)).toMatchObject({ code: 1, causes: [expect.stringMatching(`^installing: .*${cause}`)] });
    });

    test.each<[string, string, object[], string]>([
      ['exits with 1', 'sys.exit(is_linked)', [], 'expected exit code 0, got exit code 1'],
      ['prints something else', 'print(is_linked)', [{}, { stdout: 'False' }], 'expected to contain "False"'],
      [
        'exits with 1, though a second run would too',
        'if is_linked or os.path.exists(data): sys.exit(1)\nopen(data, "w")',
        [{}],
        'got exit code 1',
      ],
    ])('a program that %s only as a command', async (_, script, smoke, cause) => {
      expect(await journey(await release(script, { smoke }))).toMatchObject({
        code: 1,
        causes: [expect.stringMatching(`^as a command: .*${cause}`)],
      });
    });

    test.each([
      ['crashes on', 'if os.path.exists(data): json.load(open(data))\nopen(data, "w").write("1")', 'JSONDecodeError'],
      ['refuses', 'if os.path.exists(data) and open(data).read(): sys.exit("unknown format")', 'unknown format'],
      [
        'works only once, and crashes on',
        'if os.path.exists(data): sys.exit("done before: %d" % json.load(open(data)))\nopen(data, "w").write("1")',
        'JSONDecodeError',
      ],
    ])("a version that %s the last one's data", async (_, script, cause) => {
      const { code, causes, problems } = await updating(WRITES_TEXT, script, { smoke: [{}] });
      expect([code, causes]).toEqual([1, [expect.stringMatching(`^after an update from 1.0: .*${cause}`)]]);
      expect(problems.at(-1)).toContain('set "previous" to "none"');
    });

    test('an uninstall that leaves something behind only after an update', async () => {
      const { code, step } = await updating(LEAVES_STRAY, '');
      expect([code, step(UPDATE).cause]).toEqual([1, expect.stringMatching(/^left behind: .*stray/)]);
    });

    test('an update that cannot be set up', async () => {
      const spoilsState = 'os.mkdir(os.environ["PYEMPAQ_DATA_DIR"] + "/../../.apps/app/state.json.partial")';
      expect((await updating(spoilsState, '')).causes).toEqual([expect.stringMatching(/^updating from 1.0: /)]);
    });
  });

  describe('stays green for a case that works only once', () => {
    test('in each install', async () => {
      const script = 'if os.path.exists(data): sys.exit(f"{data} exists")\nos.mkdir(data)\nprint("created")';
      const { code, step } = await updating(script, `${script}\n`, { smoke: [{ stdout: 'created' }] });
      expect([code, step('the linked command works'), step(UPDATE).note]).toEqual([
        0,
        expect.objectContaining({ status: 'passed' }),
        expect.stringContaining('cannot be judged here'),
      ]);
    });

    test('on each machine', async () => {
      const marker = JSON.stringify(path.join(folder(), 'marker'));
      const { code, steps } = await journey(
        await release(`if os.path.exists(${marker}): sys.exit("no")\nos.mkdir(${marker})`),
      );
      expect([code, steps]).toEqual([0, expect.arrayContaining(['skipped the linked command works'])]);
    });
  });

  describe('moves on from a previous release', () => {
    test('whose own cases fail', async () => {
      expect((await updating('1 / 0', '')).step(UPDATE)).toMatchObject({ status: 'passed' });
    });

    test('of the same version, as on a branch', async () => {
      expect((await updating('', '# changed', {}, { version: '2.0' })).step(UPDATE)).toMatchObject({
        status: 'passed',
        note: 'from 2.0, by the install line.',
      });
    });

    test('that is published, with "auto"', async () => {
      const { publish } = await servePublished();
      const { out, pyz } = await publish('2.0', {}, { 'main.py': `${PRELUDE}assert not os.path.exists(data)` });
      await publish('1.0', {}, { 'main.py': PRELUDE + WRITES_TEXT });
      const { code, errors } = await runAction({ command: 'smoke', python: PYTHON, pyz }, out, {
        PYEMPAQ_RELEASE_MIRROR: '',
      });
      expect([code, errors]).toEqual([1, [expect.stringContaining('after an update from 1.0: AssertionError')]]);
    });
  });

  describe('says why there was no update, and stays green, if the previous release', () => {
    test.each<[string, object, string]>([
      ['cannot be set up', { dependencies: ['missing'] }, '1.0 cannot be set up: .*"missing"'],
      ['is newer', { version: '3.0' }, 'it is 3.0, and no update goes back to 2.0'],
    ])('%s', async (_, settings, note) => {
      const { code, step } = await updating('', '', {}, settings);
      expect([code, step(UPDATE)]).toMatchObject([0, { status: 'skipped', note: expect.stringMatching(note) }]);
    });

    test.each<[string, () => Promise<string>, string]>([
      [
        'does not exist',
        async () => (await serve(({ response }) => response.writeHead(404).end())).url,
        'no release at',
      ],
      ['cannot be reached', closedPort, 'cannot be reached'],
    ])('%s', async (_, address, note) => {
      const { code, step } = await journey(await release('', { publish: await address() }), ['--previous', 'auto']);
      expect([code, step(UPDATE)]).toMatchObject([0, { status: 'skipped', note: expect.stringContaining(note) }]);
    });

    test('is no pack', async () => {
      const previous = path.join(folder({ 'old.pyz': '<html>' }), 'old.pyz');
      const { code, step } = await journey(await release(''), ['--previous', previous]);
      expect([code, step(UPDATE).note]).toEqual([0, expect.stringContaining('it cannot be read')]);
    });
  });

  test.each<[string, (pyz: string) => Promise<string> | string, string]>([
    ['is missing', (pyz) => (remove(pyz, '..', INSTALLER), pyz), 'did not come with the pack'],
    [
      "is another pack's",
      async (pyz) => (copyFileSync(await release('# old'), `${pyz}.old.pyz`), `${pyz}.old.pyz`),
      'belongs to another pack',
    ],
  ])('links by hand if the installer %s', async (_, arrange, note) => {
    const { code, step } = await journey(await arrange(await release('')));
    expect([code, step('the install line works').note, step('the linked command works').status]).toEqual([
      0,
      expect.stringContaining(note),
      'passed',
    ]);
  });

  test.each<Record<string, string>>([{}, { 'artifact-name': 'zipped' }])(
    "finds the installer among the run's artifacts, and the grid says what was left out (%j)",
    async (inputs) => {
      const { env } = await serveArtifacts();
      const matrix = { os: 'one', 'python-versions': USUAL_PYTHON.version };
      const { outputs } = await runAction({ ...inputs, ...matrix }, project(PUBLISHED), env);
      const [{ cell }] = JSON.parse(outputs.matrix).include;
      const smoke = { command: 'smoke', python: PYTHON, 'artifact-id': outputs['artifact-id'], cell };
      expect((await runAction(smoke, folder(), env)).stdout).toContain('ok   the install line works');
      const { code, summary } = await runAction({ command: 'report', matrix: outputs.matrix }, folder(), env);
      expect([code, summary]).toEqual([
        0,
        expect.stringContaining(`Not checked whether ${UPDATE}: it cannot be reached`),
      ]);
    },
  );

  onPosix('the published example', () => {
    test('passes with the inputs that ci.yml gives it', async () => {
      const inputs = parse(read(ROOT, '.github/workflows/ci.yml')).jobs['published-example'].with;
      const [wheels, cwd] = [folder(), folder({ '.pyempaq-action': { link: ROOT } })];
      await wheel(wheels, 'termcolor', '1.0', {
        files: { 'termcolor/__init__.py': 'def cprint(text, _): print(text)' },
      });
      await output(['sh', '-c', inputs['before-smoke']], { cwd });
      const pyz = await packSource(path.join(ROOT, inputs.source));
      const { code, step } = await journey(pyz, ['--previous', path.join(cwd, inputs.previous)], {
        PIP_FIND_LINKS: wheels,
      });
      expect([code, step(UPDATE).note]).toEqual([0, 'from 1.0, by its update action.']);
    });
  });

  onLinux('with --download-python', () => {
    const withDownload = async (script: string, download: object) =>
      journey(await release(script, { python: { download } }), ['--download-python']);

    test('also installs on the downloaded Python', async () => {
      const server = await serveDownload(await pythonArchive('standalone', PYTHON));
      const { code, step } = await withDownload('', server.download());
      expect([code, step(DOWNLOAD).status, server.requests.length]).toEqual([0, 'passed', 1]);
    });

    test('is red for a download with another digest', async () => {
      const server = await serveDownload(await pythonArchive('standalone', PYTHON));
      const { causes } = await withDownload('', server.download({ sha256: 'f'.repeat(64) }));
      expect(causes).toEqual([expect.stringContaining('SHA-256 differs')]);
    });

    test('is red for a program that fails only on that Python', async () => {
      const server = await serveDownload(await pythonArchive('standalone', await buildOfPython(/^colorsys/)));
      expect((await withDownload('import colorsys', server.download())).causes).toEqual([
        "on the downloaded Python: ModuleNotFoundError: No module named 'colorsys'",
      ]);
    });

    test('is red for an uninstall that leaves something behind only on that Python', async () => {
      const server = await serveDownload(await pythonArchive('standalone', await buildOfPython(/^colorsys/)));
      const script = `try: import colorsys\nexcept ImportError: ${LEAVES_STRAY}`;
      const { code, step } = await withDownload(script, server.download());
      expect([code, step(DOWNLOAD).cause]).toEqual([1, expect.stringMatching(/^left behind: .*stray/)]);
    });

    test('is red for a URL that leads nowhere, and not for a host that is out of reach', async () => {
      const { url } = await serve(({ response }) => response.writeHead(404).end());
      expect((await withDownload('', forAllPlatforms(url, Buffer.from('')))).step(DOWNLOAD).status).toBe('failed');
      const { code, step } = await withDownload('', forAllPlatforms(await closedPort(), Buffer.from('')));
      expect([code, step(DOWNLOAD).note]).toEqual([0, expect.stringContaining('cannot be reached')]);
    });
  });
});

test('a pack with no "publish" warns that --previous has nothing to act on', async () => {
  const pyz = await packScript('');
  expect(await journey(pyz, ['--previous', pyz])).toMatchObject({
    code: 0,
    warnings: [expect.stringContaining('has no "publish"')],
  });
});
