import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { folder, list, type Tree, writeTree } from './files.js';
import { program, PYTHON } from './host.js';
import type { Interpreter } from './packs.js';
import { output } from './processes.js';

/** Another build of this machine's Python, whose standard library lacks what `omitted` matches and has `added`. */
export async function buildOfPython(omitted: RegExp, added: Tree = {}): Promise<string> {
  const library = await output([PYTHON, '-c', 'import os; print(os.path.dirname(os.__file__))']);
  const prefix = folder({ 'bin/': '', [`lib/${path.basename(library)}/`]: '' });
  await output(['cp', '-L', PYTHON, path.join(prefix, 'bin/python3')]);
  const copy = writeTree(path.join(prefix, 'lib', path.basename(library)), added);
  for (const name of list(library).filter((item) => !omitted.test(item))) {
    symlinkSync(path.join(library, name), path.join(copy, name));
  }
  return path.join(prefix, 'bin/python3');
}

/** As Debian ships it: the standard library, less ensurepip and site-packages. Needs root. */
export async function stripped(): Promise<Interpreter> {
  const python = await buildOfPython(/^(ensurepip|(site|dist)-packages)$/);
  const own = await output([PYTHON, '-c', 'import sysconfig; print(sysconfig.get_config_var("WHEEL_PKG_DIR") or "")']);
  const hideWheels = `for w in /usr/share/python-wheels ${own}; do [ ! -d $w ] || /bin/mount -t tmpfs none $w; done; exec "$0" "$@"`;
  return {
    title: '',
    command: [program('unshare') as string, '-m', '/bin/sh', '-c', hideWheels, python],
  };
}
