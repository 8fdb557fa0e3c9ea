import { expect, test } from '@jest/globals';
import { needing, program } from '../support/host.js';
import { succeeded } from '../support/packs.js';
import { run } from '../support/processes.js';
import { init, ON_RELEASE, repository, TOOL_STEP } from './repositories.js';

const INLINE = '# /// script\n# dependencies = ["dep"]\n# ///\n';

needing('actionlint', program('actionlint'))('the workflow', () => {
  test.each([{}, ON_RELEASE, TOOL_STEP('googleapis/release-please-action@v4')])(
    'lies at the top of the repository, and fits it (%#)',
    async (more) => {
      const tree = { 'my apps/a/game.py': INLINE, '.gitmodules': '', '.gitattributes': '*.bin filter=lfs', ...more };
      const { workflow, text } = await init(await repository(tree, ['game-v1.0']), 'my apps/a');
      expect(workflow.jobs.pack.with).toMatchObject({
        source: 'my apps/a/game.py',
        submodules: 'recursive',
        lfs: true,
      });
      expect(await run([program('actionlint') as string, '-'], { input: text })).toEqual(succeeded(''));
    },
  );
});
