// These programs mostly wait, so they are tested side by side.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { runAction } from '../support/action.js';
import { serveArtifacts } from '../support/artifact-service.js';
import { HAS_TK } from '../support/extras.js';
import { folder, read, ROOT } from '../support/files.js';
import { needing, program, PYTHON } from '../support/host.js';
import { packScript } from '../support/packs.js';
import { cli, output, start } from '../support/processes.js';
import { project } from '../support/projects.js';
import { pixelOf, smoke, TK_WINDOW } from '../support/smoke.js';

needing('Xvfb and a Python with Tk', program('Xvfb') && HAS_TK)('on a display', () => {
  test.concurrent('an .ico that only Windows takes gets a line that mends it', async () => {
    const script = (guard: string) => `import os\n${TK_WINDOW}\n${guard} root.iconbitmap("a.ico")`;
    const { suggestion } = await smoke(script('if True:'), [{}]);
    expect((await smoke(script(suggestion), [{}])).status).toBe('passed');
  });

  test.concurrent("a stranger's window is not taken for the program's, and no wait is silent", async () => {
    const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
    const env = { DISPLAY: `:${String((await once(server.stdout, 'data'))[0]).trim()}` };
    const stranger = start([PYTHON, '-c', `${TK_WINDOW}\nroot.update()\nprint("up", flush=True)\ninput()`], {
      env,
      seconds: 280,
    });
    try {
      await stranger.shows('up');
      const pyz = await packScript(`${TK_WINDOW}\nroot.withdraw()\nroot.mainloop()`, { desktop: true });
      const { code, stdout, stderr } = await cli(['smoke', pyz], { env, seconds: 240 });
      expect([code, stdout]).toEqual([0, expect.stringContaining('it stayed up, but no window was seen.')]);
      expect(stderr).toContain('no arguments: running for 5 s, of the 15 that it must stay up');
    } finally {
      stranger.child.stdin.end();
      await stranger.done;
      server.kill();
    }
  });

  test.concurrent('a program with a window passes by staying up, and its picture is saved', async () => {
    const pyz = await packScript(`${TK_WINDOW}\nroot.mainloop()`);
    const { code, stdout } = await cli(['smoke', pyz], { seconds: 240 });
    expect([code, stdout]).toEqual([0, expect.stringContaining('it stayed up, with a window')]);
    const picture = readFileSync(/Screenshot: (.*)/.exec(stdout)?.[1] as string);
    expect(pixelOf(picture, 100, 100)).toEqual({ size: [300, 200], colour: '#ff8000' });
  });

  test.concurrent.each([
    ['ends', 'root.update()\n__import__("time").sleep(3)\n1 / 0'],
    ['leaves its window up', 'root.after(2000, lambda: 1 / 0)\nroot.mainloop()'],
  ])('one that crashes later and %s is red', async (_, rest) => {
    expect(await smoke(`${TK_WINDOW}\n${rest}`, [])).toMatchObject({
      status: 'failed',
      causes: ['ZeroDivisionError: division by zero'],
    });
  });

  test.concurrent('one whose window is named as an error has only started', async () => {
    const { status, checks } = await smoke(`${TK_WINDOW}\nroot.title("Ошибка")\nroot.mainloop()`, []);
    expect([status, checks[1].note]).toEqual(['started-only', 'it stayed up, but with a window named "Ошибка".']);
  });

  test.concurrent('the summary and the report link to the picture of a window that is partly off screen', async () => {
    const { env, artifacts } = await serveArtifacts();
    const script = `${TK_WINDOW}\nroot.geometry("+-50+0")\nroot.mainloop()`;
    const packed = await runAction({ os: 'one', 'python-versions': '3.12' }, project({}, { 'main.py': script }), env);
    const { matrix, 'artifact-id': id } = packed.outputs;
    const cell = JSON.parse(matrix).include[0].cell;
    const inputs = { command: 'smoke', python: PYTHON, 'artifact-id': id, cell, cases: '- keeps-running: 12' };
    const smoked = await runAction(inputs, folder(), env);
    const report = await runAction({ command: 'report', matrix }, folder(), env);
    const uploaded = artifacts.find(({ name }) => path.extname(name) === '.png');
    expect(pixelOf(uploaded?.content as Buffer, 0, 0)).toEqual({ size: [250, 200], colour: '#ff8000' });
    for (const { summary } of [smoked, report]) expect(summary).toContain(`/artifacts/${uploaded?.id})`);
    expect(smoked.stdout).toContain('of the 12 that it must stay up');
  });
});

needing('gcc', process.platform === 'linux' && program('gcc'))("with a stand-in for macOS's frameworks", () => {
  test('the windows and their owners are read', async () => {
    const window = `<key>kCGWindowNumber</key><integer>7</integer><key>kCGWindowOwnerPID</key><integer>42</integer>
      <key>kCGWindowName</key><string>bell\u0007</string>
      <key>kCGWindowBounds</key><dict><key>Width</key><real>300</real><key>Height</key><real>200</real></dict>`;
    const xml = `<?xml version="1.0"?><plist><array><dict>${window}</dict></array></plist>`;
    const cwd = folder({
      'CoreGraphics.framework/': '',
      'CoreFoundation.framework/CoreFoundation': { link: '../CoreGraphics.framework/CoreGraphics' },
      'stand-in.c': `#include <string.h>
        char xml[] = {${[...Buffer.from(xml), 0].join()}};
        void *CGWindowListCopyWindowInfo(unsigned option, unsigned window) { return option == 1 ? xml : 0; }
        void *CFPropertyListCreateData(void *a, void *list, long format, long o, void *e) { return format == 100 ? list : 0; }
        void *CFDataGetBytePtr(void *data) { return data; }
        long CFDataGetLength(void *data) { return strlen(data); }`,
    });
    await output(['gcc', '-shared', '-fPIC', 'stand-in.c', '-o', 'CoreGraphics.framework/CoreGraphics'], { cwd });
    const script = read(ROOT, 'python-packtime/screen_macos.py').replace('/System/Library/Frameworks', cwd);
    expect(JSON.parse(await output([PYTHON, '-c', script]))).toEqual([
      { id: 7, owners: [42], width: 300, height: 200 },
    ]);
  });
});

needing('Xvfb and xdotool', program('Xvfb') && program('xdotool'))('with no display', () => {
  test('the cases get a virtual one', async () => {
    const script = 'import subprocess\nsubprocess.check_call(["xdotool", "getdisplaygeometry"])';
    expect((await smoke(script, [{ stdout: '1280 1024' }])).problems).toEqual([]);
  });
});
