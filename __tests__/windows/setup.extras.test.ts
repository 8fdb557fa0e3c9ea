import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { serveDownload } from '../support/downloads.js';
import { folder, list, read, ROOT } from '../support/files.js';
import type { Exchange } from '../support/http.js';
import { packScript, succeeded } from '../support/packs.js';
import { until } from '../support/processes.js';
import { wheel } from '../support/wheels.js';
import { onWindows, ownPath, pathOf, PROGRAMS, runPython, windowsUser, windowTexts } from '../support/windows.js';

const UV_FOLDER = path.dirname(PROGRAMS.uv ?? '');
const RUNS_UV = 'import subprocess\nsubprocess.call(["uv", "--version"])';

onWindows('a setup', () => {
  test("installs with uv.exe, and the package's command works", async () => {
    const user = windowsUser({ ...pathOf(UV_FOLDER), PYEMPAQ_INSTALLER: 'uv', UV_CACHE_DIR: ownPath(folder()) });
    await wheel(user.wheels, 'dep', '1.0');
    const pyz = await packScript('import subprocess\nsubprocess.call("dep")', { dependencies: ['dep'] });
    expect(await user.run(pyz)).toEqual(succeeded('dep script\n'));
    expect(read(user.installs()[0], 'setup.log')).toContain('installing with uv');
    expect((await user.act(pyz, 'info')).stdout).toContain('written by the program: nothing');
  });

  test('takes a tool from PATH while that is new enough, and else downloads it', async () => {
    const server = await serveDownload(readFileSync(PROGRAMS.uv));
    const needing = (version: string) =>
      packScript(RUNS_UV, { tools: [{ command: 'uv', 'minimum-version': version, download: server.download() }] });
    const [user, ran] = [windowsUser(pathOf(UV_FOLDER)), { code: 0, stdout: expect.stringMatching(/^uv \d/) }];
    expect([await user.run(await needing('0.1')), server.requests]).toMatchObject([ran, []]);
    const demanding = await needing('99');
    expect([await user.runWith(demanding, pathOf()), server.requests.length]).toMatchObject([ran, 1]);
    await user.act(demanding, 'uninstall');
    expect(list(user.base)).toEqual([]);
  });

  test('shows a window, which can cancel it and closes before the program starts', async () => {
    const content = readFileSync(path.join(ROOT, 'windows-stub/built/console-x64.exe'));
    const stalled: Exchange[] = [];
    const server = await serveDownload(
      content,
      Array(2).fill((exchange: Exchange) => stalled.push(exchange)),
    );
    const script = 'import ctypes\nprint(ctypes.windll.user32.FindWindowW(None, "Slow Notes"))';
    const pyz = await packScript(script, {
      name: 'Slow Notes',
      tools: [{ command: 'gizmo', download: server.download() }],
    });
    const user = windowsUser({ PYEMPAQ_GUI: undefined });

    const cancelled = user.run(pyz);
    await until(async () => stalled.length === 1 && (await windowTexts('Slow Notes', 'close')));
    // Python on Windows notices an interruption only when its socket wakes it.
    await until(async () => !(await windowTexts('Slow Notes')));
    stalled[0].response.writeHead(200, { 'content-length': content.length }).write('MZ');
    expect(await cancelled).toMatchObject({ code: 130, stdout: '' });

    const finished = user.run(pyz);
    await until(async () => stalled.length === 2 && (await windowTexts('Slow Notes')));
    stalled[1].response.end(content);
    expect(await finished).toEqual(succeeded('0\n'));
  });

  test("reads pip's configuration in the code page, as pip does", async () => {
    const cwd = folder({ 'pip.ini': Buffer.from('[global]\ncert = C:\\Users\\José\\ca.pem\n', 'latin1') });
    const code = `import sys; sys.path.insert(0, sys.argv[1])
from _pyempaq.dependencies.pip_settings import _read_config
print(ascii(_read_config("pip.ini")["global"]["cert"]))`;
    const options = { cwd, env: { PYTHONDONTWRITEBYTECODE: '1' } };
    expect(await runPython(code, [ownPath(path.join(ROOT, 'python-runtime'))], options)).toEqual(
      succeeded(String.raw`'C:\\Users\\Jos\xe9\\ca.pem'` + '\n'),
    );
  });

  test('looks for a Python past a file on PATH, and past an answer in the code page', async () => {
    const code = `import sys; sys.path.insert(0, sys.argv[1])
from _pyempaq.pythons.find import _commands, _output_of
print([sys.executable] in _commands(), ascii(_output_of([sys.executable, "-c", "import os; os.write(1, bytes([233]))"])))`;
    const env = { ...pathOf(PROGRAMS.python, path.dirname(PROGRAMS.python)), PYTHONDONTWRITEBYTECODE: '1' };
    const { stdout, stderr } = await runPython(code, [ownPath(path.join(ROOT, 'python-runtime'))], { env });
    expect(stderr || stdout).toBe("True '\\xe9'\n");
  });
});
