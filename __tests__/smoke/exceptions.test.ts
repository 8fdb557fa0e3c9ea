// What the witness in a program's Pythons sees. verdicts.unit.test.ts has the rules that judge it.
import { expect, test } from '@jest/globals';
import { smoke } from '../support/smoke.js';

const DIVISION = 'ZeroDivisionError: division by zero';
const WORK = 'import sys\ndef work(*_): 1 / 0\n';
const IN_THREAD = `${WORK}import threading\nthreading.Thread(target=work).start()`;
const LOGS = `${WORK}import logging\ntry: work()\nexcept Exception: logging.exception("went wrong")`;

test.concurrent.each([
  ['in its only worker thread', IN_THREAD],
  ['in a thread, behind a hook that says nothing', `import threading\nthreading.excepthook = id\n${IN_THREAD}`],
  ['in a child', 'import subprocess, sys\nsubprocess.call([sys.executable, "-c", "1 / 0"])'],
  [
    'in a worker process',
    `${WORK}import multiprocessing\nif __name__ == "__main__": multiprocessing.Process(target=work).start()`,
  ],
  [
    'in a task',
    `${WORK}import asyncio\nasync def task(): work()\nasync def main():\n asyncio.ensure_future(task())\n await asyncio.sleep(0)\nasyncio.run(main())`,
  ],
  ['in a callback from C', `${WORK}import ctypes\nctypes.CFUNCTYPE(None)(work)()`],
  ['behind a hook that exits with 0', `${WORK}sys.excepthook = lambda *_: sys.exit(0)\nwork()`],
  ['before a pause', `${WORK}try: work()\nexcept Exception as e: print(e); input("Press Enter to continue...")`],
  ['before a pause in German', `${WORK}try: work()\nexcept:\n    input("Weiter mit der Eingabetaste")`],
  ['before a pause that always comes', `${WORK}try: work()\nfinally: input("続行")`],
])('an exception %s is red', async (_, script) => {
  expect(await smoke(script, [])).toMatchObject({ code: 1, status: 'failed', causes: [DIVISION] });
});

test.concurrent.each([
  ['is logged', LOGS, 'passed', 1],
  [
    'is formatted',
    `${WORK}import traceback\ntry: work()\nexcept Exception: print(traceback.format_exc())`,
    'passed',
    1,
  ],
  ['comes in a finalizer', `${WORK}class B:\n def __del__(self): work()\nB()`, 'passed', 1],
  ['is logged before a question', `${LOGS}\nname = input("Name: ")`, 'started-only', 1],
  [
    'leads to a real question',
    `${WORK}try: work()\nexcept Exception as e: print(e); n = input("Divisor: ")`,
    'started-only',
    1,
  ],
  ['leads to a question, unseen', 'try: open("a")\nexcept: name = input("Name: ")', 'started-only', 0],
  [
    'ends a child that only tries an import',
    'import subprocess, sys\nsubprocess.run([sys.executable, "-c", "import absent"], capture_output=True)',
    'passed',
    0,
  ],
  [
    'comes back from a pool',
    `${WORK}from concurrent.futures import ProcessPoolExecutor\nif __name__ == "__main__": print(ProcessPoolExecutor(1).submit(work).exception())`,
    'passed',
    0,
  ],
])('an exception that %s is not red', async (_, script, status, warnings) => {
  const result = await smoke(script, []);
  expect([result.status, result.warnings.length]).toEqual([status, warnings]);
});

test.concurrent('with a stated case, a crash is a warning', async () => {
  expect(await smoke(IN_THREAD, [{ name: 'starts' }])).toMatchObject({
    status: 'passed',
    warnings: [`"starts" has passed, though the program crashed: ${DIVISION}`],
  });
});

test.concurrent('an exception that comes of being stopped does not count', async () => {
  // This helper has left the tree, so it outlives the program, whose end of the pipe then closes.
  const script = `import os, subprocess, sys, time
del os.environ["_PYEMPAQ_SMOKE_RUN"]
helper = "import sys; sys.stdin.read(); 1 / 0"
start = f"import subprocess, sys; subprocess.Popen([sys.executable, '-c', {helper!r}], start_new_session=True)"
starter = subprocess.Popen([sys.executable, "-c", start], stdin=subprocess.PIPE)
time.sleep(999)`;
  expect(await smoke(script, [{ 'keeps-running': 3 }])).toMatchObject({ status: 'passed', warnings: [] });
});

test.concurrent('a program with a PYTHONPATH of its own is judged by its tracebacks', async () => {
  const exec = { script: 'main.py', env: { PYTHONPATH: 'lib' } };
  expect(await smoke(IN_THREAD, [], { exec })).toMatchObject({ status: 'failed', causes: [DIVISION] });
});

test.concurrent('the witness loads no module of its own, and is not on the path', async () => {
  const script = `import os, subprocess, sys
code = "import sys; print(sorted(set(sys.modules) - {'sitecustomize'}), sys.path)"
def look(**env): return subprocess.check_output([sys.executable, "-c", code], env={**os.environ, **env})
assert look() == look(PYTHONPATH="")`;
  expect(await smoke(script, [{}])).toMatchObject({ status: 'passed', problems: [] });
});
