import { cpSync, renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { folder, listAll, remove } from '../support/files.js';
import { PYTHON, USUAL_PYTHON } from '../support/host.js';
import { output } from '../support/processes.js';
import { serveFolderAsPython, WINDOWS_SYSTEM } from '../support/standalone.js';

/** With a standard library of its own, and no installed package. */
async function wholeCopyOfPython(): Promise<string> {
  const library = await output([PYTHON, '-c', 'import os; print(os.path.dirname(os.__file__))']);
  const root = folder({ 'bin/': '' });
  cpSync(PYTHON, path.join(root, `bin/python${USUAL_PYTHON.version}`), { dereference: true });
  symlinkSync(`python${USUAL_PYTHON.version}`, path.join(root, 'bin/python3'));
  const filter = (file: string) => !/\/(test|site-packages|idlelib|__pycache__|config-[^/]*)$/.test(file);
  cpSync(library, path.join(root, 'lib', path.basename(library)), { recursive: true, dereference: true, filter });
  return root;
}

/** With no bytecode, and with Tcl where python-build-standalone has it. This build would otherwise read it where it was first installed. */
async function wholeCopyOfWindowsPython(): Promise<string> {
  const root = await WINDOWS_SYSTEM.python();
  for (const name of listAll(root).filter((file) => file.endsWith('.pyc'))) remove(root, name);
  renameSync(path.join(root, 'Library/lib'), path.join(root, 'tcl'));
  return root;
}

/** The settings for standalone files for Linux and Windows, whose Pythons have Tk. */
export async function withWholePythons() {
  const download = {
    'linux-x64': (await serveFolderAsPython(await wholeCopyOfPython())).item,
    'windows-x64': (await serveFolderAsPython(await wholeCopyOfWindowsPython())).item,
  };
  return { standalone: Object.keys(download), python: { download } };
}

/** The settings for a file whose Python, like python-build-standalone, lacks the C++ runtime. */
export async function withCleanWindowsPython() {
  const root = await WINDOWS_SYSTEM.python();
  for (const name of listAll(root).filter((file) => /msvcp140/i.test(file))) remove(root, name);
  return {
    standalone: ['windows-x64'],
    python: { download: { 'windows-x64': (await serveFolderAsPython(root)).item } },
  };
}
