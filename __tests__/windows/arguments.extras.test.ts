import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { folder, list, read } from '../support/files.js';
import { packScript } from '../support/packs.js';
import type { Env } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { onWindows, ownPath, pathOf, PROGRAMS, runPython, windowsUser } from '../support/windows.js';

const PIECES = [
  ...'"\\ \t\n\r&|<>^%!(),;=\'*?~#$`@',
  ...['\\"', '""', '\\\\', '%OS%', '%1', '!OS!', 'a', '-x', '/?', 'é', '日本', '😀', '\u00a0', '&echo x>made'],
];
const word = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 6 });
const KNOWN = [['w?v=1&list=2'], ['pkg>=1.0'], ['^x'], ['%OS%'], [''], [], ['x'.repeat(20_000)]];

// pip's launcher drops such a character from the start of the first argument, unless that is in quotes.
const LOST_BY_PIP = /^[\r\n\u00a0]/;

function lists(seed: number): string[][] {
  return [...KNOWN, ...fc.sample(fc.array(word, { minLength: 1, maxLength: 5 }), { seed, numRuns: 100 })];
}

// Each reads its cases from a file, and writes what each command has received to another.
const FROM_PYTHON = `import json, subprocess, sys
def received(name, case):
    return json.loads(subprocess.check_output(name + case if isinstance(case, str) else [name, *case]))
cases = json.load(open(sys.argv[1], "rb"))
json.dump({name: [received(name, case) for case in cases] for name in ("app", "bypip")}, open(sys.argv[2], "w"))`;
const NODE_CODE = `const { execFileSync } = require('child_process'), fs = require('fs');
const cases = JSON.parse(fs.readFileSync(process.argv[1], 'utf8'));
const received = (name) => cases.map((args) => JSON.parse(execFileSync(name, args, { stdio: ['ignore', 'pipe', 'ignore'] })));
fs.writeFileSync(process.argv[2], JSON.stringify({ app: received('app'), bypip: received('bypip') }));`;
// Under Wine, Node cannot start with the pipes of a Linux parent.
const FROM_NODE = `import os, subprocess, sys
null = subprocess.DEVNULL
subprocess.check_call([os.environ["NODE"], "-e", os.environ["CODE"], *sys.argv[1:]], stdin=null, stdout=null, stderr=null)`;

onWindows("a command that is started by its name gets its arguments as one of pip's does", () => {
  let env: Env;

  beforeAll(async () => {
    const [user, venv] = [windowsUser(), folder()];
    const files = { 'bypip/__init__.py': 'import json, sys\ndef main(): print(json.dumps(sys.argv[1:]))' };
    await wheel(user.wheels, 'bypip', '1.0', { files });
    await user.act(await packScript('import bypip\nbypip.main()', { dependencies: ['bypip'] }), 'link');
    const install = `import subprocess, sys, venv
venv.create(sys.argv[1], with_pip=True)
subprocess.check_call([sys.argv[1] + "/Scripts/python.exe", "-m", "pip", "install", "bypip"])`;
    expect(await runPython(install, [ownPath(venv)], { env: user.env })).toMatchObject({ code: 0 });
    env = { ...pathOf(user.bin, path.join(venv, 'Scripts')), NODE: ownPath(PROGRAMS.node), CODE: NODE_CODE };
  });

  async function send(driver: string, cases: unknown[]): Promise<{ app: string[][]; bypip: string[][] }> {
    const cwd = folder({ cases: JSON.stringify(cases) });
    expect(await runPython(driver, ['cases', 'received'], { cwd, env, seconds: 280 })).toMatchObject({ code: 0 });
    expect(list(cwd)).toEqual(['cases', 'received']);
    return JSON.parse(read(cwd, 'received'));
  }

  test.each([
    ['Python', FROM_PYTHON, lists(22)],
    ['Node', FROM_NODE, lists(23)],
  ])('from %s', async (_, driver, cases) => {
    const { app, bypip } = await send(driver, cases);
    expect(app).toEqual(cases);
    const isComparable = (_: string[], index: number) => !LOST_BY_PIP.test(cases[index][0] ?? '');
    expect(app.filter(isComparable)).toEqual(bypip.filter(isComparable));
  });

  test('from a command line that no one has quoted properly', async () => {
    const lines = fc.sample(fc.array(word, { maxLength: 4 }), { seed: 24, numRuns: 40 });
    const { app, bypip } = await send(
      FROM_PYTHON,
      lines.map((words) => ` first ${words.join(' ')}`),
    );
    expect([app.length, app]).toEqual([lines.length, bypip]);
  });
});
