import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { read, remove, ROOT } from '../support/files.js';
import { needing, onLinux, program, PYTHON, TESTED_HERE } from '../support/host.js';
import { machine, succeeded, tryPack } from '../support/packs.js';
import { output, run } from '../support/processes.js';
import { project } from '../support/projects.js';
import { testDownloadedPython } from './launcher.js';

onLinux('on Linux', () => {
  needing('curl and unzip', program('curl') && program('unzip'))('the launcher, with no Python on PATH,', () => {
    testDownloadedPython('pybi');
  });

  needing('unzip', program('unzip'))("macOS's launcher", () => {
    test('is an app with the icon, whose script starts the pack', async () => {
      const icon = readFileSync(path.join(ROOT, 'examples/stopwatch/icon.png'));
      const { out } = await tryPack(
        project({ name: 'R&D', launchers: true, desktop: { icon: 'i.png' }, ...TESTED_HERE }, { 'i.png': icon }),
      );
      await output(['unzip', 'R&D-macos.zip'], { cwd: out });
      remove(out, 'R&D.pyz');
      const contents = path.join(out, 'R&D.app/Contents');
      const code = 'import plistlib, sys; print(plistlib.loads(sys.stdin.buffer.read())["CFBundleName"])';
      expect(read(contents, 'Info.plist')).toMatch(/LSArchitecturePriority<\/key>\s*<array>\s*<string>arm64/);
      expect(await output([PYTHON, '-c', code], { input: read(contents, 'Info.plist') })).toBe('R&D');
      expect(readFileSync(path.join(contents, 'Resources/icon.icns')).subarray(16).equals(icon)).toBe(true);
      expect(await run([path.join(contents, 'MacOS/start')], { env: { ...machine().env, PYEMPAQ_MENU: '0' } })).toEqual(
        succeeded('hello\n'),
      );
    });
  });
});
