// The folder "published-package" holds what 3fb5d4f made of packageOf("1.0") with SETTINGS, and the wheel that it locked.
// Never rebuild it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, read, type Tree } from '../support/files.js';
import { home, installerLine, needingCurl, packLine } from '../support/home.js';
import { serveFolder } from '../support/http.js';
import { needingUv, packingWith } from '../support/locking.js';
import { packageTree } from '../support/packages.js';
import { succeeded, tryPack } from '../support/packs.js';
import { hasLinux, isUnderWine, usersPath } from '../support/system.js';

const RELEASED = path.join(import.meta.dirname, 'published-package');

const SETTINGS = `[tool.pyempaq]
name = "app"
publish = "http://127.0.0.1:1/releases/latest/download"
keep = ["notes.txt", "tool/data.txt"]
lock = true
python = false
desktop = { terminal = true }
`;

/** Appends its arguments to a file in the project's folder, a shipped one beside its module, and one in its data folder. */
const programOf = (version: string) => `import os, sys, dep
def main():
    texts = []
    for folder, name in (
        (os.environ["PYEMPAQ_PROJECT_DIR"], "notes.txt"),
        (os.path.dirname(__file__), "data.txt"),
        (os.environ["PYEMPAQ_DATA_DIR"], "data.txt"),
    ):
        with open(os.path.join(folder, name), "a+") as file:
            file.write("".join(sys.argv[1:]))
            file.seek(0)
            texts.append(file.read())
    print("${version}", "dep", dep.VERSION, *texts)
`;

function packageOf(version: string): Tree {
  const spec = { name: 'app', version, scripts: ['app = tool:main'], metadata: ['Requires-Dist: dep'] };
  return {
    ...packageTree(spec, SETTINGS),
    'src/tool/__init__.py': programOf(version),
    'src/tool/data.txt': 'shipped-',
  };
}

needingCurl('a released package with keep, lock and desktop', () => {
  needingUv('that was published', () => {
    test("updates to today's pack with its data and its menu entry, and rolls back", async () => {
      // Its address is a closed port on loopback, so a proxy stands in for its server.
      let latest = RELEASED;
      const proxy = await serveFolder(() => latest);
      const user = home({}, { http_proxy: proxy.url, PIP_FIND_LINKS: usersPath(RELEASED) });
      const menuEntry = path.join(user.HOME, '.local/share/applications/pyempaq-app.desktop');
      const expectMenuToStart = async (version: string) => {
        if (!hasLinux) return;
        const [, line] = /^Exec=(.*)/m.exec(read(menuEntry)) ?? [];
        expect((await user.type(line)).stdout).toContain(`${version} dep 1.0`);
      };
      await user.type(installerLine(RELEASED));
      expect(await user.type('app a')).toEqual(succeeded('1.0 dep 1.0 a shipped-a a\n'));
      await expectMenuToStart('1.0');

      latest = (await tryPack(folder(packageOf('2.0')), packingWith(RELEASED))).out;
      expect(await user.type('app --pyempaq-action=update')).toEqual(succeeded('You now have app 2.0.\n'));
      expect(await user.type('app b')).toEqual(succeeded('2.0 dep 1.0 ab shipped-ab ab\n'));
      await expectMenuToStart('2.0');

      expect(await user.type('app --pyempaq-action=rollback')).toEqual(succeeded('You now have app 1.0.\n'));
      expect(await user.type('app')).toEqual(succeeded('1.0 dep 1.0 a shipped-a ab\n'));
      await expectMenuToStart('1.0');

      // Both have changed the same files now, so the newer version's count.
      await user.type('app c');
      expect((await user.type('app --pyempaq-action=update')).stderr).toContain('changed in two places');
      expect(await user.type('app d')).toEqual(succeeded('2.0 dep 1.0 abd shipped-abd abcd\n'));

      // The old download finds the files in site-packages, through a link that Wine cannot make.
      if (!isUnderWine) {
        const old = `${packLine(path.join(RELEASED, 'app.pyz'))} e`;
        expect(await user.type(old)).toEqual(succeeded('1.0 dep 1.0 abde shipped-abde abcde\n'));
        expect((await user.type('app')).stdout).toBe('2.0 dep 1.0 abde shipped-abde abcde\n');
      }

      await user.type('app --pyempaq-action=uninstall');
      expect([user.installs(), existsSync(menuEntry)]).toEqual([[], false]);
    });
  });
});
