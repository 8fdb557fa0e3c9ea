// The recipes for compiled code, from the wheels' artifacts to the grid.
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { tagOf } from '../support/extras.js';
import { folder, read, ROOT } from '../support/files.js';
import { committed } from '../support/git.js';
import { appWheel, THIS_LINUX } from '../support/own-wheels.js';
import { inspect } from '../support/packs.js';
import { act, needingAct, ON_UBUNTU_ALONE, PYTHONS } from './act.js';
import { uploadArtifactStandIn } from './artifact-actions.js';

const NEWEST = PYTHONS[PYTHONS.length - 1];

/** Stands in for a builder. Each job that calls it gets the wheel of one more system, in the folder `into`. */
async function builder(into: string): Promise<string> {
  const built = folder({ 'a/': '', 'b/': '', 'c/': '' });
  await appWheel(path.join(built, 'a'), tagOf(NEWEST, THIS_LINUX), { metadata: ['Requires-Dist: dep'] });
  await appWheel(path.join(built, 'b'), tagOf(NEWEST, 'win_amd64'), { metadata: ['Requires-Dist: dep'] });
  await appWheel(path.join(built, 'c'), tagOf(NEWEST, 'macosx_11_0_arm64'), { metadata: ['Requires-Dist: dep'] });
  const script = `for one in '${built}'/?; do if mkdir "$one.taken"; then cp -r "$one" ${into}; break; fi; done`;
  const runs = { using: 'composite', steps: [{ shell: 'bash', run: script }] };
  return folder({ 'action.yml': JSON.stringify({ name: 'builder', inputs: { args: {}, manylinux: {} }, runs }) });
}

needingAct('under act', () => {
  test.each([
    ['pypa/cibuildwheel', 'wheelhouse'],
    ['PyO3/maturin-action', 'dist'],
  ])('the recipe with %s is green for the Python that has wheels', async (action, into) => {
    const snippets = [...read(ROOT, 'docs/recipes.md').matchAll(/```yaml\n([^]*?)```/g)].map(([, text]) => text);
    const recipe = snippets.find((text) => text.includes(action)) ?? '';
    const spelling = (name: string) => new RegExp(`${name}@\\S+`).exec(recipe)?.[0];
    const standIns = [
      `${spelling(action)}=${await builder(into)}`,
      `${spelling('actions/upload-artifact')}=${uploadArtifactStandIn()}`,
    ];
    const pyproject = '[build-system]\nrequires = ["nothing-is-built"]';
    const repository = await committed(folder({ '.github/workflows/pack.yml': recipe, 'pyproject.toml': pyproject }));

    const { code, marks, artifacts } = await act(repository, {
      more: standIns.flatMap((standIn) => ['--local-repository', standIn]),
      changesToAction: ON_UBUNTU_ALONE,
    });
    expect({ code, marks }).toEqual({ code: 0, marks: ['✅'] });
    const pyz = artifacts.find(({ name }) => name === 'app.pyz')?.content ?? '';
    expect((await inspect(path.join(folder({ pyz }), 'pyz')))['own-wheels']).toHaveLength(3);
  });
});
