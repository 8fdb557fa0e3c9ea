import path from 'node:path';
import { expect, test } from '@jest/globals';
import type { Check } from '../../src/smoke/results.js';
import { hostSystem, SYSTEMS } from '../../src/system/targets.js';
import { folder, read } from '../support/files.js';
import { onPosix } from '../support/host.js';
import { isAlive, until } from '../support/processes.js';
import { smoke } from '../support/smoke.js';

const ECHOES = `import os, sys
sys.stdout.buffer.write(("|".join(sys.argv[1:]) + "\\r\\n" + sys.stdin.read() + os.environ.get("WORD", "")).encode())
sys.stderr.write("careful")
sys.exit(len(sys.argv) - 1)`;

test('cases that hold pass, between the setup, reuse and uninstall checks', async () => {
  const { code, checks } = await smoke(ECHOES, [
    { name: 'plain' },
    {
      args: ['a b', 'é'],
      stdin: 'in',
      env: { WORD: '!\n\n' },
      'exit-code': 2,
      stdout: { equals: 'a b|é\nin!' },
      stderr: 'care',
    },
    {
      stdin: 'v1.40',
      stdout: { matches: '(?i)^V(?P<n>\\d)\\.\\d+$', 'not-contains': 'error', contains: ['v1', '40'] },
    },
    { name: 'elsewhere', os: SYSTEMS.filter((system) => system !== hostSystem()), 'exit-code': 99 },
  ]);
  expect(checks.map((check: Check) => `${check.status} ${check.name}`)).toEqual([
    'passed setup',
    'passed plain',
    'passed case 2: a b é',
    'passed case 3: no arguments',
    'skipped elsewhere',
    'passed a second start reuses the install',
    'passed uninstall leaves nothing behind',
  ]);
  expect(code).toBe(0);
});

test('a failure shows expected against actual, and the end of the output', async () => {
  const stdout = { contains: 'b', equals: 'c', matches: '^d', 'not-contains': 'a' };
  const { code, problems, checks } = await smoke(ECHOES, [{ args: ['a'], stdout }]);
  expect({ code, problems }).toEqual({
    code: 1,
    problems: [
      'expected exit code 0, got exit code 1',
      'stdout: expected to contain "b", got "a\\n"',
      'stdout: expected not to contain "a", but it does',
      'stdout: expected to equal "c", got "a\\n"',
      'stdout: expected to match "^d", got "a\\n"',
    ],
  });
  expect(checks[1].output).toBe('end of stdout:\n  a\nend of stderr:\n  careful');
});

test('what uninstall leaves in the base folder fails its check', async () => {
  const { code, checks } = await smoke('import os\nos.mkdir("../../stray")', [{}]);
  expect([code, checks.at(-1)]).toMatchObject([
    1,
    { status: 'failed', problems: [expect.stringMatching(/left behind: .*stray/)] },
  ]);
});

test("the pack runs in an empty, awkward folder, with none of the runner's secrets", async () => {
  const script = `import os
caller = os.environ["PYEMPAQ_CALLER_DIR"]
print(os.listdir(caller), " " in caller and "é" in caller, [k for k, v in os.environ.items() if "secret" in v])`;
  const names = [
    'GITHUB_TOKEN',
    'GH_TOKEN',
    'ACTIONS_RUNTIME_TOKEN',
    'INPUT_TOKEN',
    'GITHUB_ENV',
    'PIP_INDEX_URL',
    'PYEMPAQ_ACTION',
  ];
  const env = Object.fromEntries(names.map((name) => [name, 'secret']));
  expect((await smoke(script, [{ stdout: { equals: '[] True []' } }], {}, env)).problems).toEqual([]);
});

test("a case's files are in its folder, and in no other case's", async () => {
  const script = 'import glob\nprint([open(name, encoding="utf-8").read() for name in glob.glob("*/*")])';
  const cases = [{ files: { 'in/año.txt': 'é' }, stdout: { equals: "['é']" } }, { stdout: { equals: '[]' } }];
  expect((await smoke(script, cases, { exec: { script: 'main.py', cwd: 'caller' } })).problems).toEqual([]);
});

test('a run in which no case applied has not passed', async () => {
  const os = SYSTEMS.filter((system) => system !== hostSystem());
  expect(await smoke('', [{ os }])).toMatchObject({ code: 1, passed: false, status: 'no-cases' });
});

test("a setup failure shows the installer's reason", async () => {
  const { code, checks } = await smoke('', [], { dependencies: ['reqests'] });
  expect({ code, checks }).toMatchObject({
    code: 1,
    checks: [
      { name: 'setup', output: expect.stringMatching(/"reqests": no such package[^]*No matching distribution/) },
    ],
  });
});

test('a program that spoils its install fails the reuse check', async () => {
  const script = 'import os\nfor name in ("launch", "installation.json"): open("../" + name, "w").close()';
  expect((await smoke(script, [])).problems).toEqual(['the install was set up again']);
});

test('a flood hides neither a wanted nor a forbidden text, and is not kept', async () => {
  const script = 'print("first")\nfor _ in range(30): print("x" * 10**6)';
  const { problems, checks } = await smoke(script, [{ stdout: { contains: 'first', 'not-contains': 'first' } }]);
  expect(problems).toEqual(['stdout: expected not to contain "first", but it does']);
  expect(JSON.stringify(checks).length).toBeLessThan(5000);
});

test('output that was cut short equals nothing', async () => {
  const { problems } = await smoke('print("x" + "\\n" * 3_000_000)', [{ stdout: { equals: '' } }]);
  expect(problems).toEqual([expect.stringContaining('expected to equal ""')]);
});

test('a pattern that backtracks is stopped', async () => {
  const { problems } = await smoke('print("a" * 60 + "b")', [{ stdout: { matches: '^(a+)+$' } }]);
  expect(problems).toEqual([expect.stringContaining('took too long')]);
});

test.each([
  [{ args: ['stay'], 'keeps-running': 0.5 }, []],
  [{ 'keeps-running': 500 }, ['expected to keep running for 500 s, got exit code 0']],
  [{ args: ['stay'], timeout: 0.5 }, ['timed out: still running after 0.5 s']],
])('the case %j finds %j', async (testCase, problems) => {
  expect((await smoke('import sys, time\nif sys.argv[1:]: time.sleep(9999)', [testCase])).problems).toEqual(problems);
});

onPosix('the whole process tree', () => {
  test('is ended, a daemon included', async () => {
    const pids = path.join(folder(), 'pids');
    const script = `import subprocess, sys
children = [subprocess.Popen(["sleep", "9999"], start_new_session=alone and sys.platform == "linux") for alone in (False, True)]
open(sys.argv[1], "w").write(" ".join(str(child.pid) for child in children))`;
    expect((await smoke(script, [{ args: [pids] }])).problems).toEqual([]);
    for (const pid of read(pids).split(' ')) await until(async () => !(await isAlive(Number(pid))));
  });
});
