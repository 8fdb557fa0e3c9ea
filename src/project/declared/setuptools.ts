// setup.py and setup.cfg. Only their build can say more than this.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { statOf } from '../../system/paths.js';
import { installRequiresIn, isFreezeScript } from './setup-script.js';
import type { Tool } from './tool.js';

const PYTHON_REQUIRES = /\bpython[_-]requires\s*=\s*["']?([<>=!~][<>=!~\d.*, ]*)/;

function textOf(folder: string, name: string): string {
  const file = path.join(folder, name);
  return statOf(file)?.isFile() ? readFileSync(file, 'latin1') : '';
}

export const setuptools: Tool = {
  isPackage(pyproject, folder) {
    // Linters keep their settings in setup.cfg too.
    const declaresPackage = /^\[(metadata|options)]/m.test(textOf(folder, 'setup.cfg'));
    const buildsPackage = statOf(path.join(folder, 'setup.py')) && !isFreezeScript(pyproject, folder);
    return declaresPackage || buildsPackage ? true : undefined;
  },

  read({ kind, folder, document }, known) {
    if (kind === 'application' && known.dependencies.length === 0 && isFreezeScript(document.data, folder)) {
      const dependencies = installRequiresIn(folder);
      return dependencies.length > 0 ? { file: path.join(folder, 'setup.py'), dependencies } : {};
    }
    if (kind !== 'package') return {};
    const declared = ['setup.cfg', 'setup.py'].map((name) => PYTHON_REQUIRES.exec(textOf(folder, name))?.[1]);
    return { requiresPython: declared.find(Boolean) };
  },
};
