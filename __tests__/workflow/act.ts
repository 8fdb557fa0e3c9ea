import { cpSync } from 'node:fs';
import path from 'node:path';
import { IP, LOOPBACK_ONLY, NODE_24, program, supportedPythons } from '../support/extras.js';
import { folder, read, ROOT, type Tree, writeTree } from '../support/files.js';
import { wheel } from '../support/packs.js';
import { run } from '../support/processes.js';

export const WORKFLOW = '.github/workflows/pack-and-test.yml';
const ACT = program('act');
export const PYTHONS = [...new Set([0, 3, -1].map((index) => supportedPythons().at(index)))].filter(
  (python) => python !== undefined,
);
export const CAN_ACT = ACT && IP && NODE_24 && PYTHONS.length === 3;

function standIn(inputs: string[], script: string, outputs = ''): string {
  const declared = inputs.map((name) => `  ${name}: {}`).join('\n');
  const variables = inputs.map((name) => `        ${name.replaceAll('-', '_')}: \${{ inputs.${name} }}`).join('\n');
  const step = `    - id: main\n      shell: bash\n      env:\n${variables}\n      run: ${JSON.stringify(script)}`;
  return folder({
    'action.yml': `name: stand-in\ninputs:\n${declared}\n${outputs}runs:\n  using: composite\n  steps:\n${step}\n`,
  });
}

/** Local folders for the actions that a workflow uses. Only checkout and setup-python are stand-ins. */
function substitutesFor(repository: string, changesToAction: Tree): string[] {
  const action = folder();
  const shipped = ['action.yml', 'dist/action', 'launcher-templates', 'python-runtime', 'python-packtime', '.github'];
  for (const name of shipped) cpSync(path.join(ROOT, name), path.join(action, name), { recursive: true });
  writeTree(action, changesToAction);
  const checkout = standIn(
    ['repository', 'ref', 'path', 'fetch-depth', 'persist-credentials', 'submodules', 'lfs'],
    `if [ -n "$path" ]; then cp -r '${action}' "$path"; exit; fi
    git clone -q \${ref:+--branch "$ref"} '${repository}' .
    [ "$submodules" != true ] || git -c protocol.file.allow=always submodule -q update --init`,
  );
  const choices = PYTHONS.map(({ version, executable }) => `${version}) python='${executable}';;`);
  const setupPython = standIn(
    ['python-version', 'allow-prereleases'],
    `case $python_version in ${choices.join(' ')} esac
    echo "path=$python" >>"$GITHUB_OUTPUT"; dirname "$python" >>"$GITHUB_PATH"`,
    'outputs:\n  python-path:\n    value: ${{ steps.main.outputs.path }}\n',
  );
  const spellings = (name: string) => [`${name}@v7`, new RegExp(`${name}@\\w+`).exec(read(ROOT, WORKFLOW))?.[0]];
  return [
    `pyempaq/action@v1=${action}`,
    ...spellings('actions/checkout').map((name) => `${name}=${checkout}`),
    ...spellings('actions/setup-python').map((name) => `${name}=${setupPython}`),
  ];
}

/** The files of `site` are served here. The port is free, since the namespace is the run's own. */
export const SITE = 'http://127.0.0.1:8080';
const RUNNERS = ['ubuntu-latest', 'windows-latest', 'macos-latest', 'own-runner'];

/**
 * Runs a repository's workflows as a push would, with this machine for every runner. The index has one package, `dep`.
 * The latest release is what `site` holds in its folder "latest".
 */
export async function push(repository: string, more: string[] = [], site = folder(), changesToAction: Tree = {}) {
  const [wheels, home] = [folder(), folder()];
  await wheel(wheels, 'dep', '1.0');
  const record = path.join(home, 'record.json');
  const PATH = `${path.dirname(NODE_24 as string)}:/usr/bin:/bin`;
  const variables = [
    'PIP_NO_INDEX=1',
    `PIP_FIND_LINKS=${wheels}`,
    'PIP_CONFIG_FILE=/dev/null',
    `PYEMPAQ_RELEASE_MIRROR=${SITE}/latest`,
    `PYEMPAQ_PYTHON_MIRROR=${SITE}`,
  ];
  const { code, stdout, stderr } = await run(
    [
      ...LOOPBACK_ONLY,
      ...['env', '-i', `HOME=${home}`, `PATH=${PATH}`, 'LANG=C.UTF-8', 'ACT_DISABLE_VERSION_CHECK=1'],
      ...['node', path.join(ROOT, 'node_modules/tsx/dist/cli.mjs'), path.join(import.meta.dirname, 'under-act.ts')],
      ...[record, site, new URL(SITE).port, ACT as string, 'push', '--json', '--no-cache-server', '--no-skip-checkout'],
      ...RUNNERS.flatMap((label) => ['-P', `${label}=-self-hosted`]),
      ...['--container-daemon-socket', '-', '-s', 'GITHUB_TOKEN=secret-token'],
      ...variables.flatMap((variable) => ['--env', variable]),
      ...substitutesFor(repository, changesToAction).flatMap((substitute) => ['--local-repository', substitute]),
      ...more,
    ],
    { cwd: repository, seconds: 240 },
  );
  const lines = `${stdout}\n${stderr}`.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));
  const texts = lines.map((line) => String(line.content ?? line.msg));
  const log = `${texts.join('\n')}\n${stderr}`;
  const grid = texts.find((text) => / passed.*\n\n\|/.test(text));
  // Without a grid, the log is what a failing test should show.
  const marks = /^\| ubuntu-latest.*/m.exec(grid ?? '')?.[0].match(/✅|❌|🟡/g) ?? log;
  return { code, log, grid, marks, ...JSON.parse(read(record)) };
}
