// The text of the workflow that `init` writes.
import { SHORT_RETENTION_DAYS } from '../github/retention.js';
import { indent } from '../system/text.js';
import type { Repository } from './repository.js';
import { isUsualPrefix, prefixesLike, type WorkflowChoices } from './workflow-choices.js';

/** What differs between the ways in which a release starts. Each is YAML, or an expression. */
interface Parts {
  events: string;
  isRelease: string;
  /** A job that goes before the others. */
  firstJob?: string;
  /** Lines for the pack job, for its "with", and for the release step's "with". */
  packKeys?: string[];
  packInputs?: string[];
  releaseInputs?: string[];
}

function expression(text: string): string {
  return `\${{ ${text} }}`;
}

function pushesTo({ mainBranch }: Repository): string {
  // GitHub's filters give these two characters a meaning.
  const pattern = mainBranch.replace(/[+!]/g, '\\$&');
  const inYaml = /^[a-z]+$/.test(pattern) ? pattern : JSON.stringify(pattern);
  return `push:\n  branches: [${inYaml}]`;
}

function onTags(repository: Repository, { prefix }: WorkflowChoices): Parts {
  const patterns = prefixesLike(prefix).map((item) => `'${item}[0-9]*'`);
  return {
    events: `${pushesTo(repository)}\n  tags: [${patterns.join(', ')}]\npull_request:\nworkflow_dispatch:`,
    isRelease: "github.ref_type == 'tag'",
    firstJob: `# A branch that is pushed with its tag starts two runs. The branch's run ends here.
tagged:
  runs-on: ubuntu-latest
  timeout-minutes: 10
  outputs:
    tag: ${expression('steps.look.outputs.tag')}
  steps:
    - uses: actions/checkout@v7
      if: github.event_name == 'push' && github.ref_type == 'branch'
      with:
        fetch-depth: 0
        persist-credentials: false
    - id: look
      if: github.event_name == 'push' && github.ref_type == 'branch'
      run: |
        tag=$(git tag --points-at HEAD --sort=-version:refname ${patterns.join(' ')} | head -n 1)
        echo "tag=$tag" >>"$GITHUB_OUTPUT"
        if [ -n "$tag" ]; then
          echo "::notice::This run ends here, since the run of the tag $tag tests and releases this commit." \\
            "GitHub starts no such run if more than three tags are pushed at once." \\
            "To start it, press Run workflow on the Actions tab, and choose the tag $tag."
        fi`,
    packKeys: ['needs: tagged', "if: needs.tagged.outputs.tag == ''"],
  };
}

function onReleases(repository: Repository, { prefix }: WorkflowChoices): Parts {
  const hasOwnPrefix = !isUsualPrefix(prefix);
  const isOwn = `github.event_name != 'release' || startsWith(github.ref_name, '${prefix}')`;
  return {
    events: `${pushesTo(repository)}\npull_request:\nrelease:\n  types: [published]`,
    isRelease: "github.event_name == 'release'",
    packKeys: hasOwnPrefix ? [`if: ${isOwn}`] : [],
  };
}

/** The workflow of a tool that makes tags calls this one at every push, with the tag if it has made one. */
function onCalls(): Parts {
  return {
    events: 'pull_request:\nworkflow_call:\n  inputs:\n    tag:\n      type: string',
    isRelease: 'inputs.tag',
    packInputs: [`ref: ${expression('inputs.tag')}`],
    releaseInputs: [`tag: ${expression('inputs.tag')}`],
  };
}

function partsFor(repository: Repository, choices: WorkflowChoices): Parts {
  if (choices.trigger.kind === 'call') return onCalls();
  return choices.trigger.kind === 'release' ? onReleases(repository, choices) : onTags(repository, choices);
}

function block(lines: string[], spaces: number): string {
  return indent(lines.join('\n'), ' '.repeat(spaces));
}

function inputsOfPackJob(repository: Repository, { source }: WorkflowChoices, parts: Parts): string[] {
  const { isRelease, packInputs = [] } = parts;
  const inputs: string[] = [];
  if (source !== '.') inputs.push(`source: ${JSON.stringify(source)}`);
  inputs.push(...packInputs);
  if (repository.hasSubmodules) inputs.push('submodules: recursive');
  if (repository.usesLfs) inputs.push('lfs: true');
  const pythons = expression(`${isRelease} && 'all' || 'ends'`);
  inputs.push(`python-versions: ${pythons}`);
  const days = expression(`${isRelease} && '0' || '${SHORT_RETENTION_DAYS}'`);
  inputs.push(`retention-days: ${days} # 0 is the repository's setting.`);
  return inputs;
}

export function firstWorkflow(repository: Repository, choices: WorkflowChoices): string {
  const parts = partsFor(repository, choices);
  const { events, isRelease, firstJob, packKeys = [], releaseInputs = [] } = parts;
  const openingJobs = firstJob ? [firstJob, 'pack:'] : ['pack:'];
  const pack = [...packKeys, 'uses: pyempaq/action/.github/workflows/pack-and-test.yml@v1'];
  const inputs = inputsOfPackJob(repository, choices, parts);
  const release = [
    'command: release',
    ...releaseInputs,
    `artifact-id: ${expression('needs.pack.outputs.artifact-id')},${expression('needs.pack.outputs.launcher-artifact-ids')}`,
    `sha256: ${expression('needs.pack.outputs.sha256')}`,
  ];
  // Not github.workflow, which in a called workflow is the caller's name, and would make the two wait for each other.
  const group = choices.title.toLowerCase().replace(' ', '-');
  const ref = choices.trigger.kind === 'call' ? 'inputs.tag || github.ref' : 'github.ref';
  return `name: ${choices.title}
on:
${indent(events)}
concurrency:
  group: ${group}-${expression(ref)}
  cancel-in-progress: ${expression(`!(${isRelease})`)}
permissions:
  contents: read
jobs:
${block(openingJobs, 2)}
${block(pack, 4)}
    with:
${block(inputs, 6)}
  release:
    if: ${isRelease}
    needs: pack
    runs-on: ubuntu-latest
    timeout-minutes: 90
    permissions:
      contents: write
    steps:
      - uses: pyempaq/action@v1
        with:
${block(release, 10)}
`;
}
