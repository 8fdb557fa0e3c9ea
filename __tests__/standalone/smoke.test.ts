import { copyFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import type { Check } from '../../src/smoke/results.js';
import { sha256 } from '../../src/system/sha256.js';
import { hostSystem } from '../../src/system/targets.js';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { folder, remove } from '../support/files.js';
import { PYTHON, USUAL_PYTHON } from '../support/host.js';
import { cli, isWindows } from '../support/processes.js';
import { project } from '../support/projects.js';
import { serveReleases } from '../support/release-service.js';
import { smokePack } from '../support/smoke.js';
import {
  compiledWheels,
  outlineOfPython,
  packingEnv,
  packStandalone,
  serveFolderAsPython,
  servePython,
  standaloneFor,
  THIS_SYSTEM,
  WHEEL_PLATFORMS,
} from '../support/standalone.js';
import { wheel, zipOf } from '../support/wheels.js';

const FILE = `app${THIS_SYSTEM.ending}`;
const ELSEWHERE = THIS_SYSTEM.platform === 'macos-x64' ? 'macos-arm64' : 'macos-x64';

function standaloneCheck({ checks }: { checks: Check[] }): Check | undefined {
  return checks.find(({ name }) => name === 'the standalone file works with no Python');
}

THIS_SYSTEM.describe('the smoke test', () => {
  test('is red if a case needs a Python on PATH, which the pack had', async () => {
    const script =
      'import shutil\nprint(bool(shutil.which("python3") or shutil.which("python")), bool(shutil.which("tar")))';
    const { pyz } = await packStandalone(THIS_SYSTEM, script, { smoke: [{ stdout: 'True True' }] });
    const result = await smokePack(pyz);
    expect(result).toMatchObject({ code: 1, standalone: [{ file: FILE, status: 'failed' }] });
    expect(standaloneCheck(result)).toMatchObject({
      cause: expect.stringMatching(/^from the standalone file: /),
      output: expect.stringContaining('False True'),
    });
  });

  test.each([
    ['is set up again', 'os.utime("../installation.json", (1, 1))', 'the standalone file set itself up again'],
    ['leaves something behind', 'os.makedirs(os.environ["PYEMPAQ_BIN_DIR"] + "/stray")', 'left behind: .*stray'],
  ])('is red if only the file %s', async (_, mischief, cause) => {
    const script = `import os\nif not os.environ["PYEMPAQ_PYZ_PATH"].endswith(".pyz"): ${mischief}`;
    const { pyz } = await packStandalone(THIS_SYSTEM, script, { smoke: [{}] });
    expect(await smokePack(pyz)).toMatchObject({
      code: 1,
      causes: [expect.stringMatching(cause)],
      standalone: [{ status: 'failed' }],
    });
  });

  (isWindows ? test.skip : test)('gives the file no index, even where the pack has had one', async () => {
    // The file's Python is not the version that its names claim, so the wheel that came along does not fit.
    const root = await THIS_SYSTEM.python();
    const minor = USUAL_PYTHON.minor + 1;
    renameSync(path.join(root, `bin/python${USUAL_PYTHON.version}`), path.join(root, `bin/python3.${minor}`));
    const { item } = await serveFolderAsPython(root);
    const wheels = folder();
    for (const version of [`cp3${USUAL_PYTHON.minor}`, `cp3${minor}`]) {
      await wheel(wheels, 'dep', '1.0', { tag: `${version}-none-${WHEEL_PLATFORMS[THIS_SYSTEM.platform]}` });
    }
    const system = hostSystem();
    const settings = {
      python: { download: { [THIS_SYSTEM.platform]: item } },
      platforms: { [system]: { dependencies: ['dep'] } },
    };
    const { pyz } = await packStandalone(THIS_SYSTEM, 'import dep', settings, {}, wheels);
    expect(await smokePack(pyz, { PIP_FIND_LINKS: wheels })).toMatchObject({
      code: 1,
      causes: [expect.stringMatching(/^setting up the standalone file: /)],
    });
  });

  test('is red for a file that holds another pack or is damaged, and says so of one that is missing', async () => {
    const { pyz, file } = await packStandalone(THIS_SYSTEM, 'print(1)');
    const sound = readFileSync(file);
    copyFileSync((await packStandalone(THIS_SYSTEM, 'print(2)')).file, file);
    expect(await smokePack(pyz)).toMatchObject({
      code: 1,
      causes: [`${FILE} holds another pack than app.pyz. Pack again.`],
    });

    sound[sound.indexOf('contents.json') - 500] ^= 1;
    writeFileSync(file, sound);
    expect(await smokePack(pyz)).toMatchObject({
      code: 1,
      causes: [expect.stringMatching(/^setting up the standalone file: .*damaged/)],
    });

    remove(file);
    const { code, stdout } = await cli(['smoke', pyz, '--python', PYTHON]);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(`skip .*${FILE} did not come with the pack.\n +not tested here: ${FILE}\n`),
    ]);
  });

  test.each<Record<string, string>>([{}, { 'artifact-name': 'zipped' }])(
    'in the grid runs the file that came as an artifact, shows the other as not tested, and the release has both (%j)',
    async (inputs) => {
      const own = await standaloneFor(THIS_SYSTEM);
      const download = {
        ...own.python.download,
        [ELSEWHERE]: (await servePython(await outlineOfPython(ELSEWHERE))).item,
      };
      const source = project({
        standalone: [...own.standalone, ELSEWHERE],
        python: { download },
        desktop: true,
        dependencies: ['dep'],
      });
      const env = { ...(await serveArtifacts()).env, ...packingEnv(await compiledWheels(folder())) };
      const packed = await runAction({ ...inputs, os: 'here', 'python-versions': USUAL_PYTHON.version }, source, env);
      const { matrix, launchers, 'artifact-id': id, 'launcher-artifact-ids': others } = packed.outputs;
      expect(packed.summary).toMatch(/\| dep \| 1\\?.0 \| unknown \|/);

      const cell = JSON.parse(matrix).include[0].cell;
      const smoked = await runAction(
        { command: 'smoke', python: PYTHON, 'artifact-id': id, cell, 'expect-output': 'hello' },
        folder(),
        env,
      );
      expect(smoked.errors).toEqual([]);
      const report = await runAction({ command: 'report', matrix }, folder(), env);
      const summary = report.summary.replaceAll('\\', '');
      expect(report.code).toBe(0);
      expect(summary).toMatch(new RegExp(`\\| app-${THIS_SYSTEM.platform}[.a-z]* \\| 3.\\d+ \\| ✅ passed \\|`));
      expect(summary).toContain(`| app-${ELSEWHERE}.zip | 3.12 | ⚠️ not tested |`);
      expect(report.commands.filter((line) => line.startsWith('::warning'))).toEqual([
        expect.stringContaining(`app-${ELSEWHERE}.zip was not tested`),
      ]);

      const { address, releases } = await serveReleases();
      const github = { ...env, GITHUB_API_URL: address, GITHUB_REF: 'refs/tags/v1.0', GITHUB_SHA: 'c0ffee' };
      expect(
        (await runAction({ command: 'release', 'artifact-id': `${id},${others}` }, folder(), github)).errors,
      ).toEqual([]);
      expect(releases[0].assets.slice(1, 3).map(({ name, content }) => [name, sha256(content)])).toEqual(
        launchers.split('\n').map((file) => [path.basename(file), sha256(readFileSync(file))]),
      );
    },
  );
});

THIS_SYSTEM.describe('a signed file', () => {
  /** Packs, and uploads the given files as a signing job would. `filesFor` gets the bytes of the packed one. */
  async function packAndSign(filesFor: (packed: Buffer) => Record<string, string | Buffer>) {
    const service = await serveArtifacts();
    const env = { ...service.env, ...packingEnv() };
    const source = project(await standaloneFor(THIS_SYSTEM));
    const { outputs } = await runAction({ os: 'here', 'python-versions': USUAL_PYTHON.version }, source, env);
    const content = await zipOf(filesFor(readFileSync(outputs.launchers)));
    const signed = { 'signed-artifact-id': String(service.addZip('signed', content)) };
    const { address, releases } = await serveReleases();
    const ids = `${outputs['artifact-id']},${outputs['launcher-artifact-ids']}`;
    const github = { ...env, GITHUB_API_URL: address, GITHUB_REF: 'refs/tags/v1.0' };
    return {
      releases,
      smoke: () =>
        runAction(
          { command: 'smoke', python: PYTHON, 'artifact-id': outputs['artifact-id'], ...signed },
          folder(),
          env,
        ),
      release: () => runAction({ command: 'release', 'artifact-id': ids, ...signed }, folder(), github),
    };
  }

  test('is the one that is run and released, and so is red if signing has spoiled it', async () => {
    const { smoke, release, releases } = await packAndSign(() => ({ [FILE]: 'spoiled' }));
    const { errors, outputs } = await smoke();
    expect(errors).toEqual([expect.stringContaining(`${FILE} cannot be read`)]);
    expect(JSON.parse(outputs.results)).toMatchObject([{ standalone: [{ status: 'failed', signed: true }] }]);
    await release();
    expect(releases[0].assets.slice(1)).toMatchObject([
      { name: FILE, content: Buffer.from('spoiled') },
      { name: 'SHA256SUMS' },
    ]);
    expect(String(releases[0].assets[2].content)).toContain(`${sha256('spoiled')}  ${FILE}`);
  });

  test('is refused under another name', async () => {
    const { smoke, release, releases } = await packAndSign((packed) => ({ 'app-signed.exe': packed }));
    const refusal = { code: 1, errors: [expect.stringMatching(`"app-signed.exe" replaces no packed file.*"${FILE}"`)] };
    expect([await smoke(), await release(), releases]).toMatchObject([refusal, refusal, []]);
  });

  test('gets a warning if it is the packed file', async () => {
    const { release } = await packAndSign((packed) => ({ [FILE]: packed }));
    expect((await release()).commands).toContainEqual(expect.stringMatching(/^::warning::.*so it is not signed/));
  });
});
