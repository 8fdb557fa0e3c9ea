import { beforeAll, expect, test } from '@jest/globals';
import { supportedPythons } from '../support/extras.js';
import { folder, ROOT } from '../support/files.js';
import { onPosix, PYTHON, USUAL_PYTHON } from '../support/host.js';
import { output, run } from '../support/processes.js';
import { bootWine, needingWine, windowsPath, WINE } from '../support/wine.js';

const HISTORIES = ['-B', '-m', 'scripts.histories'];
const passed = (count: number) => ({ code: 0, stdout: `histories: ${count} passed, 0 failed\n` });
const packs = folder();

// `npm run soak` plays more and longer ones.
onPosix("in random histories, the rules for a user's files hold after each step", () => {
  const play = (options: string[], seconds = 110) =>
    run([PYTHON, ...HISTORIES, `--packs=${packs}`, ...options], { cwd: ROOT, seconds });

  beforeAll(() => output([PYTHON, ...HISTORIES, `--packs=${packs}`, '--histories=0'], { cwd: ROOT }));

  test('a thousand times in process', async () => {
    expect(await play(['--in-process', '--histories=1000', '--steps=15'], 840)).toMatchObject(passed(1000));
  }, 850_000);

  // Every third seed also meets a released pack.
  test.each([1, 2, 3])('through the built packs, with the seed %i', async (seed) => {
    const other = supportedPythons().find(({ version }) => version !== USUAL_PYTHON.version);
    const options = ['--histories=1', '--steps=30', `--seed=${seed}`, `--python=${other?.executable ?? PYTHON}`];
    expect(await play(options)).toMatchObject(passed(1));
  });

  needingWine('under Wine', () => {
    beforeAll(bootWine);

    test.each([4, 6])(
      'with the seed %i',
      async (seed) => {
        const options = ['--histories=1', '--steps=20', `--seed=${seed}`, `--packs=${windowsPath(packs)}`];
        const python = `--python=${windowsPath(WINE.command.at(-1) as string)}`;
        const result = await run([...WINE.command, ...HISTORIES, ...options, python], {
          cwd: ROOT,
          env: WINE.env,
          seconds: 290,
        });
        expect(result).toMatchObject(passed(1));
      },
      300_000,
    );
  });
});
