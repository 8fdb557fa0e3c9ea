import { cpSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { NEWEST_PYTHON } from '../../src/system/targets.js';
import { IP, supportedPythons } from '../support/extras.js';
import { folder, list, read, ROOT, type Tree, writeTree } from '../support/files.js';
import { git } from '../support/git.js';
import { needing, NODE_24, program, UV } from '../support/host.js';
import { run } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { Github } from './github.js';

export const WORKFLOW = '.github/workflows/pack-and-test.yml';
const ACT = program('act');
export const PYTHONS = [...new Set([0, 3, -1].map((index) => supportedPythons().at(index)))].filter(
  (python) => python !== undefined,
);
const CAN_ACT = ACT && IP && NODE_24 && program('curl') && program('openssl') && PYTHONS.length === 3;
export const needingAct = needing('act, curl, openssl, Node 24, three Python versions and root', CAN_ACT);

// Each runner's oldest Python, from setup-python's manifest. This is not our own table, so that it can disagree with that.
const OLDEST_MINORS = {
  'ubuntu-latest': 10,
  'ubuntu-24.04': 8,
  'ubuntu-22.04': 7,
  'windows-latest': 7,
  'macos-latest': 8,
  'own-runner': 7,
};

/** The script gets each input as a variable. `defaults` are inputs too, and are worked out in the calling job. */
function standIn(given: string[], script: string, outputs = '', defaults: Record<string, string> = {}): string {
  const inputs = [...given, ...Object.keys(defaults)];
  const declared = inputs.map((name) => `  ${name}: ${JSON.stringify({ default: defaults[name] })}`).join('\n');
  const variables = inputs.map((name) => `        ${name.replaceAll('-', '_')}: \${{ inputs.${name} }}`).join('\n');
  const step = `    - id: main\n      shell: bash\n      env:\n${variables}\n      run: ${JSON.stringify(script)}`;
  return folder({
    'action.yml': `name: stand-in\ninputs:\n${declared}\n${outputs}runs:\n  using: composite\n  steps:\n${step}\n`,
  });
}

/** It refuses what the real one would. A version that is newer than all here gets this machine's newest. */
function setupPythonStandIn(): string {
  const pythons = supportedPythons();
  const oldest = Object.entries(OLDEST_MINORS).map(([label, minor]) => `${label}) oldest=${minor};;`);
  const choices = pythons.map(({ version, executable }) => `${version}) python='${executable}';;`);
  return standIn(
    ['python-version', 'allow-prereleases'],
    `case $runner in ${oldest.join(' ')} esac
    minor=\${python_version#3.}
    if [ "$minor" -lt "$oldest" ] || [ "$minor" -gt ${NEWEST_PYTHON[1]} ]; then echo "$python_version was not found"; exit 1; fi
    case $python_version in ${choices.join(' ')} *) python='${pythons.at(-1)?.executable}';; esac
    echo "path=$python" >>"$GITHUB_OUTPUT"; dirname "$python" >>"$GITHUB_PATH"`,
    'outputs:\n  python-path:\n    value: ${{ steps.main.outputs.path }}\n',
    { runner: "${{ matrix.os || 'ubuntu-latest' }}" },
  );
}

/** Local folders for the actions that a workflow uses. All but ours are stand-ins. */
function substitutesFor(repository: string, changesToAction: Tree): string[] {
  const action = folder();
  const shipped = [
    'action.yml',
    'dist/action',
    'launcher-templates',
    'windows-stub/built',
    'python-runtime',
    'python-packtime',
    '.github',
  ];
  for (const name of shipped) cpSync(path.join(ROOT, name), path.join(action, name), { recursive: true });
  writeTree(action, changesToAction);
  const checkout = standIn(
    ['repository', 'ref', 'path', 'fetch-depth', 'persist-credentials', 'submodules', 'lfs'],
    `if [ -n "$path" ]; then cp -r '${action}' "$path"; exit; fi
    git clone -q \${ref:+--branch "$ref"} '${repository}' .
    [ "$submodules" != true ] || git -c protocol.file.allow=always submodule -q update --init`,
  );
  const setupPython = setupPythonStandIn();
  // Like the real one with "draft" and "force-tag-creation", once its pull request is merged.
  const releasePlease = standIn(
    ['release-type'],
    `[ -n "$NEXT_TAG" ] || exit 0
    git -C '${repository}' tag "$NEXT_TAG"
    printf '{"tag_name": "%s", "draft": true, "body": "Its changelog"}' "$NEXT_TAG" |
      curl -fsS -H 'Authorization: token secret-token' -d @- "$GITHUB_API_URL/repos/octo/app/releases"
    echo "tag=$NEXT_TAG" >>"$GITHUB_OUTPUT"`,
    'outputs:\n  tag_name:\n    value: ${{ steps.main.outputs.tag }}\n',
  );
  const spellings = (name: string) => [`${name}@v7`, new RegExp(`${name}@\\w+`).exec(read(ROOT, WORKFLOW))?.[0]];
  return [
    `pyempaq/action@v1=${action}`,
    `googleapis/release-please-action@v4=${releasePlease}`,
    ...spellings('actions/checkout').map((name) => `${name}=${checkout}`),
    ...spellings('actions/setup-python').map((name) => `${name}=${setupPython}`),
  ];
}

/** Every system's cell would be this machine, so one is often enough. */
export const ON_UBUNTU_ALONE = {
  [WORKFLOW]: read(ROOT, WORKFLOW).replace('os: ${{ inputs.os }}', 'os: ubuntu-latest'),
};

export interface Run {
  github?: Github;
  /** The event, which is a push by default, and what it says. */
  event?: string;
  payload?: object;
  /** Further options for act. */
  more?: string[];
  changesToAction?: Tree;
}

/** Runs a repository's workflows, with this machine for every runner. The index has one package, `dep`. */
export async function act(
  repository: string,
  { event = 'push', payload, more = [], changesToAction = {}, ...given }: Run = {},
) {
  const [wheels, github] = [folder(), given.github ?? (await Github.open())];
  await wheel(wheels, 'dep', '1.0');
  const variables = ['PIP_NO_INDEX=1', `PIP_FIND_LINKS=${wheels}`, 'PIP_CONFIG_FILE=/dev/null'];
  const command = [
    ...[ACT as string, event, '--json', '--no-cache-server', '--no-skip-checkout'],
    ...(payload ? ['--eventpath', path.join(folder({ event: JSON.stringify(payload) }), 'event')] : []),
    ...Object.keys(OLDEST_MINORS).flatMap((label) => ['-P', `${label}=-self-hosted`]),
    ...['--container-daemon-socket', '-', '-s', 'GITHUB_TOKEN=secret-token'],
    ...variables.flatMap((variable) => ['--env', variable]),
    ...substitutesFor(repository, changesToAction).flatMap((substitute) => ['--local-repository', substitute]),
    ...more,
  ];
  const env = {
    HOME: folder(),
    PATH: `${path.dirname(NODE_24 as string)}:${path.dirname(UV ?? '/bin/uv')}:/usr/bin:/bin`,
    ACT_DISABLE_VERSION_CHECK: '1',
  };
  const { code, stdout, stderr } = await run(github.around(command, env), { cwd: repository, seconds: 240 });
  const lines = `${stdout}\n${stderr}`.split('\n').flatMap((line) => (line.startsWith('{') ? [JSON.parse(line)] : []));
  const texts = lines.map((line) => String(line.content ?? line.msg));
  const log = `${texts.join('\n')}\n${stderr}`;
  // act may drop what a failing step printed last, so a test goes by the step's name and never by its words.
  const failedSteps = lines.filter((line) => line.stepResult === 'failure').map((line) => String(line.step));
  const grid = texts.find((text) => / of \d+ passed.*\n\n\|/.test(text));
  // Without a grid, the log is what a failing test should show.
  const marks =
    grid
      ?.match(/^\| \w+-latest.*/gm)
      ?.join()
      .match(/✅|❌|🟡/g) ?? log;
  const jobs = [...new Set(lines.map((line) => String(line.job).split('/').at(-1)?.trim()))];
  const { hub, artifacts, mishaps } = github.memory;
  return { code, log, jobs, failedSteps, grid, marks, artifacts, mishaps, releases: hub.releases };
}

/** act ignores the filters on tags, so the workflow that GitHub would start is picked here. */
export async function pushTag(repository: string, tag: string, options: Run) {
  await git(repository, 'tag', tag);
  const matches = (pattern: string) =>
    new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '[^/]*')}$`).test(tag);
  const started = list(path.join(repository, '.github/workflows'))
    .map((name) => `.github/workflows/${name}`)
    .filter((file) => parse(read(repository, file)).on.push?.tags?.some(matches));
  if (started.length !== 1) throw new Error(`the tag ${tag} starts these workflows: [${started.join()}]`);
  const more = ['--workflows', started[0], ...(options.more ?? [])];
  return act(repository, { ...options, payload: { ref: `refs/tags/${tag}` }, more });
}
