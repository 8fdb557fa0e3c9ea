import { expect, test } from '@jest/globals';
import { sha256 } from '../../src/system/sha256.js';
import { hostPlatform, NEWEST_PYTHON } from '../../src/system/targets.js';
import { folder, writeTree } from '../support/files.js';
import { committed, git } from '../support/git.js';
import { PYTHON } from '../support/host.js';
import { cli } from '../support/processes.js';
import { POSIX, serveFolderAsPython } from '../support/standalone.js';
import { needingAct, ON_UBUNTU_ALONE, pushTag } from './act.js';
import { Github } from './github.js';

const FILE = `app-${hostPlatform()}`;

needingAct('under act', () => {
  test('a project for 3.9 or later goes from init to a release and an update, while the artifact service fails now and then', async () => {
    const github = await Github.open();
    github.makeUnsteady();
    const { content } = await serveFolderAsPython(await POSIX.python());
    writeTree(github.site, { 'files/python.tar.gz': content });
    const pyproject = `[project]
name = "app"
version = "0"
requires-python = ">=3.9"

[tool.pyempaq]
version = { from = "tag" }
exec.script = "main.py"
publish = "octo/app"
standalone = ["${hostPlatform()}"]
python.download.${hostPlatform()} = { url = "https://github.com/files/python.tar.gz", sha256 = "${sha256(content)}" }
`;
    const root = await committed(folder({ 'pyproject.toml': pyproject, 'main.py': 'print("ran")' }));
    await git(root, 'remote', 'add', 'origin', 'https://github.com/octo/app');
    await cli(['init', '--workflow'], { cwd: root });

    const [, newest] = NEWEST_PYTHON;
    const allGreen = Array.from({ length: newest - 9 + 1 }, () => '✅');
    async function release(tag: string) {
      const result = await pushTag(await committed(root), tag, { github, changesToAction: ON_UBUNTU_ALONE });
      expect(result.code === 0 || result.log).toBe(true);
      expect(result.marks).toEqual(allGreen);
      expect(result.grid).toMatch(/\| Python 3.9 \|[^]*\| ubuntu-latest \| ✅ [^|]*\(on ubuntu-24.04\) \|/);
      expect(result.grid).toMatch(new RegExp(`\\| ${FILE} \\| 3.\\d+ \\| ✅ passed`));
      expect(result.jobs).toContainEqual(expect.stringMatching(/^ubuntu-latest, Python 3\.9/));
      expect(result.mishaps.map(({ method }) => method)).toContain('FinalizeArtifact');
      const names = result.releases.at(-1)?.assets.map(({ name }) => name);
      expect(names?.sort()).toEqual(['SHA256SUMS', 'app-install.cmd', 'app-install.sh', FILE, 'app.json', 'app.pyz']);
    }

    await release('v1.0.9');
    const type = github.user(PYTHON);
    const download = `curl -fsSLO https://github.com/octo/app/releases/latest/download/${FILE} && /bin/chmod +x ${FILE}`;
    expect(await type(`cd && ${download} && ./${FILE} --pyempaq-action=link`)).toContain('app 1.0.9');
    await release('v1.0.10');
    const app = '~/.local/bin/app';
    expect(await type(`${app} --pyempaq-action=update && ${app}`)).toMatch(/^You now have app 1.0.10.\nran\n/);
  }, 600_000);
});
