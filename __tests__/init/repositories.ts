import path from 'node:path';
import { parse } from 'yaml';
import { folder, read, type Tree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { cli } from '../support/processes.js';

export const WORKFLOW = '.github/workflows/pack.yml';

export const TOOL_STEP = (uses: string) => ({
  '.github/workflows/tag.yml': `on: push\njobs:\n  tag:\n    steps:\n      - uses: ${uses}`,
});

export const ON_RELEASE = { '.github/workflows/pypi.yml': 'on:\n  release:\n    types: [published]' };

export async function repository(tree: Tree, tags: string[] = []): Promise<string> {
  const root = await committed(folder(tree));
  for (const tag of tags) await git(root, 'tag', tag);
  return root;
}

export async function init(root: string, project = '.', file = WORKFLOW) {
  const { code, stdout, stderr } = await cli(['init', '--workflow'], { cwd: path.join(root, project) });
  if (code !== 0) throw new Error(stderr);
  return { advice: stdout, text: read(root, file), workflow: parse(read(root, file)) };
}
