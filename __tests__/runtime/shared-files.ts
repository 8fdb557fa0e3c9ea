// Wheels that all have the same file and the same commands.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { folder, listAll, read } from '../support/files.js';
import { serveIndex } from '../support/http.js';
import { packingWith } from '../support/locking.js';
import { type Interpreter, machine, packScript, succeeded } from '../support/packs.js';
import { wheel } from '../support/wheels.js';

const NAMES = ['dep', 'dep2', 'other', 'zed'];

export const rivalWheels = folder();

export let rivalsPack: string;

/** For `beforeAll`. */
export async function packRivals(): Promise<void> {
  for (const name of NAMES) {
    // A loser takes longest to unpack, so it would win a race.
    const filler = Array.from({ length: name === 'zed' ? 300 : 0 }, (_, index) => [`${name}/${index}`, '']);
    const files = { ...Object.fromEntries(filler), 'both.py': `print("${name}", flush=True)` };
    const entryPoints = `[console_scripts]\nsame = ${name}:main\naa:build = ${name}:main\n`;
    await wheel(rivalWheels, name, '1.0', { files, entryPoints, hashed: true });
  }
  const script = 'import both, subprocess, sys\nsubprocess.call(sys.argv[1:] or "same", shell=True)';
  rivalsPack = await packScript(
    script,
    { dependencies: [...NAMES].reverse(), lock: true },
    {},
    packingWith(rivalWheels),
  );
}

/** The rows of all RECORDs that do not describe their file. */
function wrongRows(install: string): string[] {
  return listAll(install)
    .filter((name) => name.endsWith('/RECORD'))
    .flatMap((record) =>
      read(install, record)
        .split('\r\n')
        .filter((row) => {
          const [name, hash] = row.split(',');
          if (!hash) return false;
          const content = readFileSync(path.join(install, record, '../..', name));
          return hash !== `sha256=${createHash('sha256').update(content).digest('base64url')}`;
        }),
    );
}

export function testWinner(interpreter: Interpreter): void {
  test("pip's winner gets a file and a command that several wheels have, and every RECORD is true", async () => {
    const user = machine(interpreter, (await serveIndex(rivalWheels)).env);
    expect(await user.run(rivalsPack)).toEqual(succeeded('dep\ndep script\n'));
    expect(wrongRows(user.installs()[0])).toEqual([]);
    expect((await user.act(rivalsPack, 'info')).stdout).toContain('written by the program: nothing');
  });
}
