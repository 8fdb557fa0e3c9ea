// Programs that wait for a person. They are tested side by side.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder } from '../support/files.js';
import { PYTHON } from '../support/host.js';
import { packScript, packSource } from '../support/packs.js';
import { isWindows, output } from '../support/processes.js';
import { smoke, smokePack } from '../support/smoke.js';

const withPosix = isWindows ? test.skip : test.concurrent;
const CONFIG = 'name: app\nexec: {script: main.py}\n';
const PASTED = { status: 'passed', problems: [] };

async function smokeThenPaste(script: string) {
  const pack = (config: string) => packSource(folder({ 'pyempaq.yaml': config, 'main.py': script }));
  const first = await smokePack(await pack(CONFIG));
  return { first, pasted: await smokePack(await pack(CONFIG + first.suggestion)) };
}

test.concurrent.each([
  ['input()', 'input("Folder: ")', 'at a prompt'],
  ['a number', 'import sys\nprint("Number:")\nint(sys.stdin.readline())', 'on a terminal'],
  ['a prompt that gives up', 'try: input("Name: ")\nexcept EOFError: exit("Aborted!")', 'on a terminal'],
  ['a question at the first run', 'try: open("settings")\nexcept OSError: input("Name: ")', 'on a terminal'],
])('%s has started only, and its case passes once pasted', async (_, script, how) => {
  const { first, pasted } = await smokeThenPaste(script);
  expect(first).toMatchObject({ code: 0, status: 'started-only', suggestion: expect.stringContaining('terminal') });
  expect(first.checks[1].note).toContain(how);
  expect(pasted).toMatchObject(PASTED);
});

withPosix('curses has started only', async () => {
  const { first, pasted } = await smokeThenPaste('import curses\ncurses.wrapper(lambda screen: screen.getkey())');
  expect([first, pasted]).toMatchObject([{ status: 'started-only' }, PASTED]);
});

withPosix('a crash that only a terminal brings out is the one that is named', async () => {
  const script = 'import curses\ncurses.wrapper(lambda screen: screen.addstr("up") or screen.refresh() or {}["k"])';
  expect(await smoke(script, [])).toMatchObject({ status: 'failed', causes: ["KeyError: 'k'"] });
});

const asksFor = (prompt: string) => `except Exception as error:\n    print(error)\n    input("${prompt}")`;
test.concurrent.each([
  ['before a question', `try: import dep\n${asksFor('Go on? ')}`, "ModuleNotFoundError: No module named 'dep'"],
  ['before a farewell', `try: 1 / 0\n${asksFor('Press Enter to exit')}`, 'ZeroDivisionError: division by zero'],
  [
    'if only the first start has it',
    'import os\nif not os.path.exists("made"):\n    os.mkdir("made")\n    1 / 0',
    'ZeroDivisionError: division by zero',
  ],
  ['with a name in lower case', 'import struct\nstruct.pack("i")', expect.stringMatching(/^struct.error: pack/)],
])('a crash stays red %s', async (_, script, cause) => {
  expect(await smoke(script, [])).toMatchObject({ status: 'failed', causes: [cause] });
});

test.concurrent('a case with "terminal" has its answers typed, and sees both streams as plain text', async () => {
  const script = `import getpass, sys
name, secret = input("\\033[1mName\\033[0m: "), getpass.getpass()
print(name, len(secret), sys.stdin.isatty(), file=sys.stderr)
sys.exit(3)`;
  const stdout = { contains: ['Name: José', 'José 5 True'], 'not-contains': 'hush!' };
  const cases = [{ terminal: true, stdin: 'José\nhush!\n', 'exit-code': 3, stdout }];
  expect(await smoke(script, cases)).toMatchObject(PASTED);
});

test.concurrent('such a case cannot check "stderr"', async () => {
  await expect(smoke('', [{ terminal: true, stderr: 'x' }])).rejects.toThrow('check "stdout"');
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
