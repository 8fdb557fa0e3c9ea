// Other Pythons that behave like the user's own: one to download, and one to delete.
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { pythonArchive } from './downloads.js';
import { folder } from './files.js';
import { PYTHON } from './host.js';
import { output } from './processes.js';
import { hasMacos, hasWindows, USERS_PYTHON } from './system.js';

const LARGE_AND_UNUSED = /^(Doc|tcl|Lib[\\/](test|idlelib|site-packages))$/;

/** On Windows no script or link can stand in for python.exe. */
export function copyWindowsPython(executable: string, copy: string): void {
  const original = path.dirname(executable);
  const filter = (file: string) => !LARGE_AND_UNUSED.test(path.relative(original, file));
  // With other times, Python would compile its library anew.
  cpSync(original, copy, { recursive: true, dereference: true, preserveTimestamps: true, filter });
}

/** An archive with the layout of python-build-standalone. */
export async function downloadablePython(): Promise<Buffer> {
  if (!hasWindows) return pythonArchive('standalone', PYTHON);
  const cwd = folder();
  copyWindowsPython(USERS_PYTHON, path.join(cwd, 'python'));
  await output([PYTHON, '-m', 'tarfile', '-c', 'python.tar', 'python'], { cwd });
  return readFileSync(path.join(cwd, 'python.tar'));
}

/** An interpreter that is gone once its `root` is deleted. */
export async function removablePython(): Promise<{ root: string; executable: string }> {
  if (hasWindows) {
    const root = folder();
    copyWindowsPython(USERS_PYTHON, root);
    return { root, executable: path.join(root, 'python.exe') };
  }
  const root = folder({ 'bin/': '' });
  const executable = path.join(root, 'bin/python3');
  if (hasMacos) {
    // A framework build cannot be copied.
    symlinkSync(PYTHON, executable);
  } else {
    cpSync(PYTHON, executable, { dereference: true });
    const prefix = await output([PYTHON, '-c', 'import sys; print(sys.base_prefix)']);
    symlinkSync(path.join(prefix, 'lib'), path.join(root, 'lib'));
  }
  return { root, executable };
}
