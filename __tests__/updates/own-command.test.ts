// What a program sees as its own command, and the packages that were added to it.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { folder, list, listAll, read, remove } from '../support/files.js';
import { TESTED_HERE } from '../support/host.js';
import { commandTree } from '../support/packages.js';
import { packScript, packSource, succeeded } from '../support/packs.js';
import { isAlive, until } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import {
  forLinuxUsers,
  forPosixUsers,
  hasWindows,
  onPath,
  programName,
  runAsUser,
  testsPath,
  USERS_PYTHON,
  usersMachine,
  usersPath,
} from '../support/system.js';
import { wheel } from '../support/wheels.js';

const CODE = 'import os, shutil, subprocess, sys\nfor code in sys.argv[1:]: exec(code)';
const PIP = (...words: string[]) =>
  `subprocess.check_call([sys.executable, "-m", "pip", "-qq", *${JSON.stringify(words)}])`;

let site: Awaited<ReturnType<typeof servePublished>>;
beforeAll(async () => {
  site = await servePublished();
});

// Building a package takes long, and many of these users get the same release.
const packs = new Map<string, string>();

async function packRelease(number: number, requires: string, settings: string): Promise<string> {
  const key = JSON.stringify([number, requires, settings]);
  const table = `[tool.pyempaq]\npublish = "${site.url}"\npython = false\n${settings}`;
  const spec = { version: `${number}`, metadata: [`Requires-Dist: ${requires}`] };
  const pyz = packs.get(key) ?? (await packSource(folder(commandTree(`VERSION = ${number}\n${CODE}`, spec, table))));
  packs.set(key, pyz);
  return pyz;
}

/** A user who has linked a package, whose command `only` runs its arguments as code. */
async function userOfPackage(settings = '') {
  const bin = folder();
  const user = usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin) });
  for (const version of ['1.0', '2.0']) await wheel(user.wheels, 'dep', version);
  async function release(number: number, requires = 'dep==1.0') {
    const pyz = await packRelease(number, requires, settings);
    site.state.out = path.dirname(pyz);
    return pyz;
  }
  await user.act(await release(1), 'link');
  const command = path.join(bin, programName('only'));
  const only = (...args: string[]) => runAsUser([command, ...args], { env: user.env });
  const update = (number: number, requires?: string) =>
    release(number, requires).then(() => only('--pyempaq-action=update'));
  return { ...user, command, only, release, update };
}

type PackageUser = Awaited<ReturnType<typeof userOfPackage>>;

describe("a linked package's own command", () => {
  test.each([
    ['in one process', ''],
    ['in a second process', 'exec.env.PYTHONOPTIMIZE = "1"'],
  ])('outlives two updates, when it runs %s', async (_, settings) => {
    const user = await userOfPackage(settings);
    const hooks = (await user.only('print(sys.argv[0], shutil.which("only"), sep="\\n")')).stdout.trim().split('\n');
    // On Windows, where links need a privilege, it sees a command of the same name among its stored packs.
    // The .exe is left off, as in the scripts that pip writes.
    const stored = path.join(user.base, '.apps/My_Tool/bin/only');
    expect(hooks[0]).toBe(usersPath(hasWindows ? stored : user.command));
    for (const number of [2, 3]) await user.update(number);
    // Another program starts a hook. Windows adds the .exe for it, which Wine's own command does not.
    const caller = [USERS_PYTHON, '-c', 'import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]))'];
    const code = 'print(VERSION, "PYEMPAQ_DATA_DIR" in os.environ)';
    for (const hook of hooks) expect(await runAsUser([...caller, hook, code])).toEqual(succeeded('3 True\n'));
  });

  test('takes an action from the package itself', async () => {
    const user = await userOfPackage();
    await user.release(2);
    expect(await user.only('subprocess.call(["only", "--pyempaq-action=update"])')).toEqual(
      succeeded('You now have My_Tool 2.\n'),
    );
  });

  forPosixUsers('which is a script and no .exe,', () => {
    test('can be given to Python, as a program does that starts itself again', async () => {
      const user = await userOfPackage();
      expect(await user.only('os.execv(sys.executable, [sys.executable, sys.argv[0], "print(1)"])')).toEqual(
        succeeded('1\n'),
      );
    });
  });
});

describe('a package that the user has added', () => {
  const HAS_PLUGIN = 'import dep, plugin, helper; print(plugin.VERSION, dep.VERSION, flush=True); os.system("plugin")';

  async function withPlugin(...requirements: string[]) {
    const [user, elsewhere] = [await userOfPackage(), folder()];
    const metadata = ['helper', ...requirements].map((line) => `Requires-Dist: ${line}`);
    const files = { 'plugin-1.0.data/data/share/plugin.txt': 'data' };
    await wheel(elsewhere, 'plugin', '1.0', { metadata, files });
    await wheel(elsewhere, 'helper', '1.0');
    expect(await user.only(PIP('install', '-f', usersPath(elsewhere), 'plugin'))).toMatchObject({ code: 0 });
    remove(elsewhere);
    return user;
  }

  test('is there after each update, with no index, and is not set aside', async () => {
    const user = await withPlugin('dep', 'my-tool');
    for (const number of [2, 3]) expect((await user.update(number, 'dep==2.0')).stderr).toBe('');
    expect(await user.only(HAS_PLUGIN, 'print(open(sys.prefix + "/share/plugin.txt").read())')).toEqual(
      succeeded('1.0 2.0\nplugin script\ndata\n'),
    );
    expect(listAll(path.join(user.base, '.kept'))).toEqual([]);
  });

  test('gives way to a release of it that fits the new version', async () => {
    const user = await withPlugin('dep<2');
    await wheel(user.wheels, 'plugin', '1.1', { metadata: ['Requires-Dist: dep', 'Requires-Dist: helper'] });
    await user.update(2, 'dep==2.0');
    expect(await user.only(HAS_PLUGIN)).toEqual(succeeded('1.1 2.0\nplugin script\n'));
  });

  test("is named if it does not fit, and changes none of the new version's packages", async () => {
    const user = await withPlugin('dep<2');
    expect(await user.update(2, 'dep==2.0')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('you had added plugin 1.0, which could not be installed'),
    });
    expect(await user.only('import dep; print(dep.VERSION)')).toEqual(succeeded('2.0\n'));
  });

  test.each([
    ['install', (user: PackageUser) => user.only('--pyempaq-action=install')],
    ['the next update', (user: PackageUser) => user.update(3, 'dep==2.0')],
  ])('that could not be fetched is tried again by %s, and by no start', async (_, tryAgain) => {
    const user = await withPlugin('dep<2');
    await user.update(2, 'dep==2.0');
    await wheel(user.wheels, 'plugin', '1.1', { metadata: ['Requires-Dist: helper'] });
    for (const install of user.installs()) writeFileSync(path.join(install, 'launch'), '');
    expect((await user.only('import plugin')).stderr).toContain("No module named 'plugin'");
    expect((await tryAgain(user)).stderr).toBe('');
    expect(await user.only(HAS_PLUGIN)).toEqual(succeeded('1.1 2.0\nplugin script\n'));
  });

  test('stays away once the user has removed it', async () => {
    const user = await withPlugin();
    await user.update(2);
    await user.only(PIP('uninstall', '-y', 'plugin'));
    await user.update(3);
    expect((await user.only('import plugin')).stderr).toContain("No module named 'plugin'");
  });

  test('outlives the repair of a damaged dependency', async () => {
    const user = await withPlugin('dep');
    const { stdout } = await user.only('import dep; print(dep.__file__)');
    writeFileSync(testsPath(stdout.trim()), 'garbage');
    expect((await user.only('--pyempaq-action=install')).code).toBe(0);
    expect(await user.only(HAS_PLUGIN)).toEqual(succeeded('1.0 1.0\nplugin script\n'));
  });
});

describe("a dependency's file with a changed byte", () => {
  test.each(['dep', 'dep==1.0'])('is repaired by install, and once only (%s)', async (dependency) => {
    const [user, content] = [usersMachine(), 'VERSION = "1.0"'];
    const pyz = await packScript('import dep\nprint(dep.VERSION, dep.__file__)', { dependencies: [dependency] });
    await wheel(user.wheels, 'dep', '1.0', { files: { 'dep/__init__.py': content }, hashed: true });
    const file = testsPath((await user.run(pyz)).stdout.trim().slice('1.0 '.length));
    writeFileSync(file, content.replace('1.0', '6.6'));
    expect((await user.act(pyz, 'install')).stderr).toMatch(/Set aside in .*__init__.py/);
    expect([read(file), await user.act(pyz, 'install')]).toEqual([content, succeeded('')]);
  });
});

describe('a linked module', () => {
  test('can pickle its own class at exit, as with python -m', async () => {
    const script =
      'import atexit, pickle\nclass Own: pass\natexit.register(lambda: print(len(pickle.dumps(Own())) > 0))';
    const bin = folder();
    await usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin) }).act(
      await packScript(script, { exec: { module: 'main' } }),
      'link',
    );
    expect(await runAsUser([path.join(bin, programName('app'))])).toEqual(succeeded('True\n'));
  });
});

forLinuxUsers('a daemon that a linked command has forked', () => {
  test('keeps uninstall from its files', async () => {
    const script = `import os, signal
pid = os.fork()
if pid: print(pid)
else:
    os.closerange(0, 100)
    signal.pause()`;
    const [pyz, bin] = [await packScript(script, TESTED_HERE), folder()];
    const user = usersMachine({ PYEMPAQ_BIN_DIR: usersPath(bin) });
    await user.act(pyz, 'link');
    const pid = Number((await runAsUser([path.join(bin, programName('app'))])).stdout);
    // No output reads as 0, and a signal to 0 would end the whole test run.
    expect(pid).toBeGreaterThan(0);
    const uninstall = await user.act(pyz, 'uninstall');
    process.kill(pid);
    expect([uninstall.code, existsSync(path.join(user.installs()[0], 'orig/main.py'))]).toEqual([68, true]);
    await until(async () => !(await isAlive(pid)));
    expect([(await user.act(pyz, 'uninstall')).code, list(user.base)]).toEqual([0, []]);
  });
});

describe('the variables for one start', () => {
  const HIDDEN = ['COMMAND', 'LAUNCHED', 'LINKED', 'SWITCH', 'UNSEEN'].map((name) => [`_PYEMPAQ_${name}`, 'x']);
  const given = {
    ...Object.fromEntries(HIDDEN),
    _PYEMPAQ_HANDED_OVER: '["", "2.7"]',
    PYEMPAQ_IGNORE_RESTRICTIONS: 'modules',
  };
  const NAMES = 'import os\nnames = [n for n in os.environ if n.startswith("_PYEMPAQ") or "RESTRICT" in n]\n';

  test('reach the program neither on a cold start nor on a warm one', async () => {
    const [pyz, user] = [await packScript(`${NAMES}print(names)`, TESTED_HERE), usersMachine()];
    for (const env of [given, { ...given, _PYEMPAQ_LINKED: undefined }])
      expect(await user.runWith(pyz, env)).toEqual(succeeded('[]\n'));
  });

  test('reach no tool in a setup', async () => {
    const script = `${NAMES}open(__file__ + ".saw", "w").write(str(names))\nprint("1.0")`;
    const tools = hasWindows
      ? folder({ gizmo: script, 'gizmo.cmd': `@"${usersPath(USERS_PYTHON)}" "%~dp0gizmo"\r\n` })
      : folder({ gizmo: { executable: `#!${USERS_PYTHON}\n${script}` } });
    const pyz = await packScript('', { tools: [{ command: 'gizmo', 'minimum-version': '1' }], ...TESTED_HERE });
    await usersMachine().runWith(pyz, { ...given, ...onPath(tools) });
    expect(read(tools, 'gizmo.saw')).toBe('[]');
  });
});
