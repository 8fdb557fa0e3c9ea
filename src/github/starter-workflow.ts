// The workflow that `init` writes, and what it needs to know of the repository.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { git } from '../system/git.js';
import { namesIn, relativeInside, statOf } from '../system/paths.js';

const WORKFLOWS = '.github/workflows';

/** Workflows lie at the top of the repository, though the project may lie further down. */
export async function repositoryRoot(folder: string): Promise<string> {
  return path.resolve(folder, (await git(folder, 'rev-parse', '--show-cdup'))?.trim() ?? '');
}

/** OWNER/REPO, if "origin" is on GitHub. */
export async function repositoryName(folder: string): Promise<string | undefined> {
  const url = (await git(folder, 'config', 'remote.origin.url'))?.trim() ?? '';
  return /github\.com[:/]([\w-]+\/[\w.-]+?)(\.git)?\/?$/.exec(url)?.[1];
}

function holds(file: string, text: string): boolean {
  return Boolean(statOf(file)?.isFile()) && readFileSync(file, 'latin1').includes(text);
}

export function hasOurWorkflow(root: string): boolean {
  const folder = path.join(root, WORKFLOWS);
  return namesIn(folder).some((name) => holds(path.join(folder, name), 'pyempaq/action'));
}

export function workflowPath(root: string): string {
  return path.join(root, WORKFLOWS, 'pack.yml');
}

/** `source` is the project's folder, or its one script. */
export function starterWorkflow(root: string, source: string): string {
  const inner = relativeInside(root, source);
  const inputs = [
    ...(inner ? [`source: ${JSON.stringify(inner)}`] : []),
    ...(statOf(path.join(root, '.gitmodules')) ? ['submodules: recursive'] : []),
    ...(holds(path.join(root, '.gitattributes'), 'filter=lfs') ? ['lfs: true'] : []),
  ];
  const withInputs = inputs.length > 0 ? ['\n    with:', ...inputs].join('\n      ') : '';
  return `name: Pack
on: push
permissions:
  contents: read
jobs:
  pack:
    uses: pyempaq/action/.github/workflows/pack-and-test.yml@v1${withInputs}
  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: pack
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: pyempaq/action@v1
        with:
          command: release
          artifact-id: \${{ needs.pack.outputs.artifact-id }},\${{ needs.pack.outputs.launcher-artifact-ids }}
          sha256: \${{ needs.pack.outputs.sha256 }}
`;
}
