import { cpSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { HAS_NAMESPACES, needing, NODE_24, program, supportedPythons } from '../support/extras.js';
import { folder, read, ROOT } from '../support/files.js';
import { inspect, project, wheel } from '../support/packs.js';
import { output, run } from '../support/processes.js';

const WORKFLOW = '.github/workflows/pack-and-test.yml';
const [ACT, IP] = [program('act'), program('ip')];
const pythons = [...new Set([0, 3, -1].map((index) => supportedPythons().at(index)))].filter(
  (python) => python !== undefined,
);

function standIn(inputs: string[], script: string, outputs = ''): string {
  const declared = inputs.map((name) => `  ${name}: {}`).join('\n');
  const variables = inputs.map((name) => `        ${name.replaceAll('-', '_')}: \${{ inputs.${name} }}`).join('\n');
  const step = `    - id: main\n      shell: bash\n      env:\n${variables}\n      run: ${JSON.stringify(script)}`;
  return folder({
    'action.yml': `name: stand-in\ninputs:\n${declared}\n${outputs}runs:\n  using: composite\n  steps:\n${step}\n`,
  });
}

/** Runs the real workflow file, called from a repository of its own. Only checkout and setup-python are stood in for. */
async function callWorkflow(script: string) {
  const [action, wheels, home] = [folder(), folder(), folder()];
  for (const name of ['action.yml', 'dist/action', 'python-runtime', WORKFLOW]) {
    cpSync(path.join(ROOT, name), path.join(action, name), { recursive: true });
  }
  await wheel(wheels, 'dep', '1.0');
  const caller = `on: push
jobs:
  pack:
    uses: pyempaq/action/${WORKFLOW}@v1
    with:
      os: ubuntu-latest
      python-versions: ${pythons.map((python) => python.version).join(', ')}
`;
  const settings = { dependencies: ['dep'], include: ['**', '.pyempaq*/**'], smoke: [{ stdout: '1.0' }] };
  const sample = project(settings, { 'main.py': script, '.github/workflows/release.yml': caller });
  await output(
    ['sh', '-c', 'git init -q && git add . && git -c user.name=t -c user.email=t@example.com commit -qm t'],
    { cwd: sample },
  );

  const checkout = standIn(
    ['repository', 'ref', 'path', 'fetch-depth', 'persist-credentials'],
    `if [ -n "$path" ]; then cp -r '${action}' "$path"; else cp -r '${sample}/.' .; fi`,
  );
  const setupPython = standIn(
    ['python-version', 'allow-prereleases'],
    `case $python_version in ${pythons.map(({ version, executable }) => `${version}) echo 'path=${executable}';;`).join(' ')} esac >>"$GITHUB_OUTPUT"`,
    'outputs:\n  python-path:\n    value: ${{ steps.main.outputs.path }}\n',
  );
  const pinned = (name: string) => new RegExp(`${name}@\\w+`).exec(read(ROOT, WORKFLOW))?.[0];
  const substitutes = [
    `pyempaq/action@v1=${action}`,
    `${pinned('actions/checkout')}=${checkout}`,
    `${pinned('actions/setup-python')}=${setupPython}`,
  ];
  const record = path.join(home, 'artifacts.json');
  const PATH = `${path.dirname(NODE_24 as string)}:/usr/bin:/bin`;
  const { code, stdout, stderr } = await run(
    [
      ...['unshare', '-n', 'sh', '-c', '"$0" link set lo up && exec "$@"', IP as string],
      ...['env', '-i', `HOME=${home}`, `PATH=${PATH}`, 'LANG=C.UTF-8', 'ACT_DISABLE_VERSION_CHECK=1'],
      ...[
        'node',
        path.join(ROOT, 'node_modules/tsx/dist/cli.mjs'),
        path.join(import.meta.dirname, 'under-act.ts'),
        record,
      ],
      ...[
        ACT as string,
        'push',
        '--json',
        '-P',
        'ubuntu-latest=-self-hosted',
        '--no-cache-server',
        '--no-skip-checkout',
      ],
      ...['--container-daemon-socket', '-', '-s', 'GITHUB_TOKEN=dummy'],
      ...['PIP_NO_INDEX=1', `PIP_FIND_LINKS=${wheels}`, 'PIP_CONFIG_FILE=/dev/null'].flatMap((variable) => [
        '--env',
        variable,
      ]),
      ...substitutes.flatMap((substitute) => ['--local-repository', substitute]),
    ],
    { cwd: sample, seconds: 240 },
  );
  const lines = `${stdout}\n${stderr}`.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));
  const grid = lines.map((line) => String(line.content ?? line.msg)).find((text) => text.includes(' passed\n\n|'));
  if (!grid) throw new Error(`no grid was written:\n${lines.map((line) => line.msg).join('\n')}\n${stderr}`);
  const marks = grid
    .split('\n')
    .find((row) => row.startsWith('| ubuntu-latest'))
    ?.match(/✅|❌/g);
  return { code, grid, marks, artifacts: JSON.parse(read(record)) };
}

const isPossible = ACT && IP && NODE_24 && HAS_NAMESPACES && pythons.length === 3;
needing('act, Node 24, three Python versions and root', isPossible)('the reusable workflow under act', () => {
  test('is green for a sound project, whose pack holds nothing of the action', async () => {
    const { code, marks, artifacts } = await callWorkflow('import dep\nprint(dep.VERSION)');
    expect({ code, marks }).toEqual({ code: 0, marks: ['✅', '✅', '✅'] });
    const pyz = path.join(folder({ 'app.pyz': Buffer.from(artifacts[0].content, 'base64') }), 'app.pyz');
    expect((await inspect(pyz)).files).toMatchObject([{ name: 'main.py' }, { name: 'pyempaq.yaml' }]);
  });

  test('is red in exactly the cell of the oldest Python, where the payload breaks', async () => {
    const script = `import dep, sys\nassert sys.version_info[1] > ${pythons[0].minor}, "too old for me"\nprint(dep.VERSION)`;
    const { code, marks, grid } = await callWorkflow(script);
    expect({ code, marks }).toEqual({ code: 1, marks: ['❌', '✅', '✅'] });
    expect(grid).toContain('too old for me');
  });
});
