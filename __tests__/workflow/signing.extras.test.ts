// The manual's recipe for osslsigncode, with its cell for Windows under Wine.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { folder, read, ROOT, type Tree, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { needing, program } from '../support/host.js';
import { output } from '../support/processes.js';
import { project } from '../support/projects.js';
import { serveFolderAsPython, WINDOWS_SYSTEM } from '../support/standalone.js';
import {
  needingWine,
  prefixOfItsOwn,
  WINDOWS_NODE,
  WINDOWS_PYTHON,
  WINDOWS_TAR_FOLDER,
  windowsPath,
  WINE,
} from '../support/wine.js';
import { needingAct, pushTag } from './act.js';
import { downloadArtifactStandIn, uploadArtifactStandIn } from './artifact-actions.js';
import { Github } from './github.js';

const FILE = 'app-windows-x64.exe';
const PYTHON_UNDER_WINE = '3.11';
// Windows' Node cannot write to Wine's pipes. The inputs come as JSON, since Wine's shell script drops a name with a dash.
const RELAYS_OUTPUT = `import json, os, subprocess, sys
os.environ.update(json.load(sys.stdin))
done = subprocess.run(sys.argv[1:], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
sys.stdout.buffer.write(done.stdout)
sys.exit(done.returncode)`;

/** Changes to the action, with which its smoke command runs under Wine. */
function smokingUnderWine(): Tree {
  const [command, ...args] = [...WINE.command, '-c', RELAYS_OUTPUT, windowsPath(WINDOWS_NODE as string)];
  const variables = {
    ...WINE.env,
    WINEPREFIX: prefixOfItsOwn(),
    WINEPATH: windowsPath(WINDOWS_TAR_FOLDER),
    RUNNER_TEMP: windowsPath(folder()),
    INPUT_PYTHON: windowsPath(WINDOWS_PYTHON as string),
  };
  const main = `import { spawnSync } from 'node:child_process';
const bundle = import.meta.dirname + '/dist/action/index.js';
if (process.env.INPUT_COMMAND !== 'smoke') await import(bundle);
else {
  const env = { ...process.env, ...${JSON.stringify(variables)} };
  const inputs = Object.entries(env).filter(([name]) => name.startsWith('INPUT_'));
  const options = { env, input: JSON.stringify(inputs), stdio: ['pipe', 'inherit', 'inherit'] };
  process.exitCode = spawnSync('${command}', [...${JSON.stringify(args)}, 'Z:' + bundle], options).status;
  spawnSync('wineserver', ['-k'], { env });
}`;
  return { 'main.mjs': main, 'action.yml': read(ROOT, 'action.yml').replace('dist/action/index.js', 'main.mjs') };
}

/** Less what needs the network, and with the one system that has a file to sign. */
function recipe(): string {
  const [, text] = /```yaml\n([^]*?)```/.exec(read(ROOT, 'docs/signing.md')) ?? [];
  return text
    .replace(/^.*apt-get.*\n/m, '')
    .replace(' -ts "$TIMESTAMP_URL"', '')
    .replace('python-versions: all', '$&\n          os: windows-latest');
}

async function signsTestsAndReleases(): Promise<void> {
  const keys = folder();
  const openssl = (line: string) => output(['openssl', ...line.split(' ')], { cwd: keys });
  await openssl('req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test');
  await openssl('pkcs12 -export -inkey key.pem -in cert.pem -out both.p12 -passout pass:hunter2');

  const github = await Github.open();
  const { content } = await serveFolderAsPython(await WINDOWS_SYSTEM.python());
  writeTree(github.site, { 'files/python.tar.gz': content });
  const settings = {
    standalone: ['windows-x64'],
    python: { download: { 'windows-x64': { url: 'https://github.com/files/python.tar.gz', sha256: sha256(content) } } },
    'unpack-restrictions': { 'minimum-python-version': PYTHON_UNDER_WINE, 'maximum-python-version': PYTHON_UNDER_WINE },
  };
  const started = folder();
  const notesItsFile = `import hashlib, os
digest = hashlib.sha256(open(os.environ["PYEMPAQ_PYZ_PATH"], "rb").read()).hexdigest()
open(os.path.join(${JSON.stringify(windowsPath(started))}, os.path.basename(os.environ["PYEMPAQ_PYZ_PATH"])), "w").write(digest)`;
  const tree = { 'main.py': notesItsFile, '.github/workflows/release.yml': recipe() };
  const root = await committed(project(settings, tree));
  await git(root, 'remote', 'add', 'origin', 'https://github.com/octo/app');

  const { code, log, grid, releases, artifacts } = await pushTag(root, 'v1.0', {
    github,
    changesToAction: smokingUnderWine(),
    more: [
      ...['-s', `SIGNING_CERTIFICATE=${readFileSync(path.join(keys, 'both.p12'), 'base64')}`],
      ...['-s', 'SIGNING_PASSWORD=hunter2'],
      ...['--local-repository', `actions/download-artifact@v8=${downloadArtifactStandIn()}`],
      ...['--local-repository', `actions/upload-artifact@v7=${uploadArtifactStandIn()}`],
    ],
  });
  expect(code === 0 || log).toBe(true);
  expect(grid).toContain(`| ${FILE} (signed) | ${PYTHON_UNDER_WINE} | ✅ passed |`);

  const released = releases[0].assets.find(({ name }) => name === FILE)?.content as Buffer;
  expect(sha256(released)).toBe(read(started, FILE));
  expect(artifacts.find(({ name }) => name === FILE)?.content.length).toBeLessThan(released.length);
  writeTree(keys, { [FILE]: released });
  expect(await output(['osslsigncode', 'verify', '-CAfile', 'cert.pem', '-in', FILE], { cwd: keys })).toContain(
    'Signature verification: ok',
  );
}

needingAct('under act', () => {
  needingWine('and Wine', () => {
    needing('osslsigncode', program('osslsigncode'))('the recipe for a certificate', () => {
      test('releases the very bytes that were signed and tested', signsTestsAndReleases);
    });
  });
});
