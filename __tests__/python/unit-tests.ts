import { expect, test } from '@jest/globals';
import { run } from '../support/processes.js';

/** The tests in this folder, which run in one process of that Python. */
export function testPythonUnitTests(executable: string): void {
  test("the runtime's unit tests pass", async () => {
    const { code, stderr } = await run([
      executable,
      '-B',
      '-m',
      'unittest',
      'discover',
      '-s',
      import.meta.dirname,
      '-t',
      import.meta.dirname,
    ]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringMatching(/\nRan [1-9]\d* tests[^]*\nOK/) });
  });
}
