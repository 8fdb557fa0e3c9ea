// Programs that wait for a person. They are tested side by side.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { packScript } from '../support/packs.js';
import { isWindows, output } from '../support/processes.js';
import { smoke, smokePack } from '../support/smoke.js';

const withPosix = isWindows ? test.skip : test.concurrent;
const PASSED = { status: 'passed', problems: [] };

test.concurrent.each([
  ['input()', 'input("Folder: ")', 'at a prompt'],
  ['a number', 'import sys\nprint("Number:")\nint(sys.stdin.readline())', 'on a terminal'],
  ['a prompt that gives up', 'try: input("Name: ")\nexcept EOFError: exit("Aborted!")', 'on a terminal'],
  ['a question at the first run', 'try: open("settings")\nexcept OSError: input("Name: ")', 'at a prompt'],
])('%s has started only', async (_, script, how) => {
  const result = await smoke(script, []);
  expect(result).toMatchObject({ code: 0, status: 'started-only', suggestion: expect.stringContaining('terminal') });
  expect(result.checks[1].note).toContain(how);
});

withPosix('curses has started only', async () => {
  const script = 'import curses\ncurses.wrapper(lambda screen: screen.getkey())';
  expect(await smoke(script, [])).toMatchObject({ status: 'started-only' });
});

test.concurrent('a prompt on a terminal keeps running, as the case that is offered says', async () => {
  expect(await smoke('input("Folder: ")', [{ terminal: true, 'keeps-running': 1 }])).toMatchObject(PASSED);
});

withPosix('a crash that only a terminal brings out is the one that is named', async () => {
  const script = 'import curses\ncurses.wrapper(lambda screen: screen.addstr("up") or screen.refresh() or {}["k"])';
  expect(await smoke(script, [])).toMatchObject({ status: 'failed', causes: ["KeyError: 'k'"] });
});

test.concurrent('a case with "terminal" has its answers typed, and sees both streams as plain text', async () => {
  const script = `import getpass, sys
name, secret = input("\\033[1mName\\033[0m: "), getpass.getpass()
print(name, len(secret), sys.stdin.isatty(), file=sys.stderr)
sys.exit(3)`;
  const stdout = { contains: ['Name: José', 'José 5 True'], 'not-contains': 'hush!' };
  const cases = [{ terminal: true, stdin: 'José\nhush!\n', 'exit-code': 3, stdout }];
  expect(await smoke(script, cases)).toMatchObject(PASSED);
});

withPosix("on a machine that gives no terminal, the program's own crash is named", async () => {
  const venv = folder();
  await output([PYTHON, '-m', 'venv', '--without-pip', venv]);
  const python = path.join(venv, 'bin/python');
  const packages = await output([python, '-c', 'import site; print(site.getsitepackages()[0])']);
  writeFileSync(path.join(packages, 'no-terminal.pth'), 'import os; os.openpty = None');
  expect((await smokePack(await packScript('1 / 0'), {}, python)).causes).toEqual([
    'ZeroDivisionError: division by zero',
  ]);
});
