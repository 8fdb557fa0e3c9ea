import path from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT } from '../support/files.js';
import { run } from '../support/processes.js';

/** The tests in this folder, which run in one process of that Python. */
export function testPythonUnitTests(executable: string): void {
  test("the runtime's unit tests pass", async () => {
    const command = [executable, '-B', '-m', 'unittest', 'discover', '--start-directory', import.meta.dirname];
    expect(await run(command, { cwd: path.join(ROOT, 'python-runtime') })).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/\nRan [1-9]\d* tests[^]*\nOK/),
    });
  });
}
