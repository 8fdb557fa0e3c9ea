import path from 'node:path';
import { expect, test } from '@jest/globals';
import { IP, LOOPBACK_ONLY } from '../support/extras.js';
import { folder, read } from '../support/files.js';
import { cached, needing, PYTHON } from '../support/host.js';
import { machine } from '../support/packs.js';
import { IN_TERMINAL, start } from '../support/processes.js';
import { servePublished } from '../support/releases.js';
import {
  bootWine,
  prefixOfItsOwn,
  WINDOWS_PYTHON,
  windowsPath,
  windowsTools,
  WINE,
  WINE_COMMAND,
  WINE_ENV,
} from '../support/wine.js';

const POWERSHELL = cached('windows/powershell/powershell/pwsh.exe');
// In the namespace, where any port is free. It serves the folder that the file "latest" names.
const SERVES = `const { readFileSync } = require('fs');
require('http').createServer(({ url }, reply) => reply.end(readFileSync(readFileSync('latest', 'utf8').trim() + url)))
  .listen(8000, '127.0.0.1', () => require('child_process').spawn(process.argv[1], process.argv.slice(2), { stdio: 'inherit' }).on('exit', process.exit))`;

needing('Wine with PowerShell, root and iproute2', WINDOWS_PYTHON && POWERSHELL && IP)('in PowerShell', () => {
  test('the install line, awkward arguments, an exit code and an update work', async () => {
    await bootWine();
    const { publish } = await servePublished({ publish: 'http://127.0.0.1:8000', 'unpack-restrictions': {} });
    const release = (version: string) =>
      publish(version, {}, { 'main.py': `import sys\nprint("${version}", sys.argv[1:])\nsys.exit(len(sys.argv))` });
    const [first, second, bin] = [await release('1.0'), await release('2.0'), folder()];
    const typed = [
      first.lines.windows,
      `$env:PATH = '${windowsPath(bin)};' + $env:PATH`,
      `app 'a b' 'w?v=1&list=2' '"q"' '%OS%' '' | Add-Content said`,
      'Add-Content said $LASTEXITCODE',
      `Set-Content latest '${second.out}'`,
      'app --pyempaq-action=update | Add-Content said',
      'app | Add-Content said',
    ];
    const cwd = folder({ 'typed.ps1': typed.join('\r\n'), latest: first.out });
    const { env } = machine(WINE, {
      WINEPREFIX: prefixOfItsOwn(),
      WINEDLLOVERRIDES: WINE_ENV.WINEDLLOVERRIDES.replace('mscoree,', ''), // .NET needs it.
      WINEPATH: `${WINE_ENV.WINEPATH};${await windowsTools('curl')}`,
      PYEMPAQ_BIN_DIR: windowsPath(bin),
      CI: '1',
    });
    const shell = [
      ...WINE_COMMAND,
      POWERSHELL as string,
      '-NoProfile',
      '-ExecutionPolicy',
      'Bypass',
      '-File',
      'typed.ps1',
    ];
    // Without a terminal, PowerShell does nothing under Wine.
    const command = [...LOOPBACK_ONLY, process.execPath, '-e', SERVES, PYTHON, '-c', IN_TERMINAL, ...shell];
    await start(command, { cwd, env, seconds: 200 }).done;
    expect(read(path.join(cwd, 'said')).trim().split('\r\n')).toEqual([
      `1.0 ['a b', 'w?v=1&list=2', '"q"', '%OS%', '']`,
      '6',
      'You now have app 2.0.',
      '2.0 []',
    ]);
  });
});
