// What a setup.py shows without being run.
import path from 'node:path';
import { valueAt } from '../../formats/documents/document.js';
import { keywordOf, parseStatements, readPythonSource, type Token } from '../../formats/documents/python-code.js';
import { importsIn, topLevelName } from '../../formats/documents/python-imports.js';
import { hasMainModule } from './layout.js';

const FREEZERS = ['cx_Freeze', 'py2exe', 'py2app'];
const FREEZING_KEYS = ['app', 'console', 'windows', 'executables'];
const PACKAGING_KEYS = ['entry_points', 'scripts', 'packages', 'py_modules', 'package_dir', 'ext_modules'];

/** The arguments of its call to setup(), by their keywords. */
function setupArguments(source: string): Map<string | undefined, Token[]> {
  const byKeyword = new Map<string | undefined, Token[]>();
  for (const { tokens } of parseStatements(source)) {
    const callee = tokens.at(-2);
    const brackets = tokens.at(-1);
    if (callee?.text !== 'setup') continue;
    for (const argument of brackets?.items ?? []) {
      if (argument.length === 0) continue;
      const value = argument.slice(2); // Behind the keyword and its "=".
      byKeyword.set(keywordOf(argument), value);
    }
  }
  return byKeyword;
}

/** Whether it only makes an executable, with cx_Freeze, py2exe or py2app, and builds no package. */
export function isFreezeScript(pyproject: unknown, folder: string): boolean {
  const source = readPythonSource(path.join(folder, 'setup.py'));
  if (!FREEZERS.some((name) => source.includes(name))) return false;
  const keys = [...setupArguments(source).keys()];
  if (keys.includes('entry_points')) return false;
  // A build has only setuptools, so one that must import the freezer never gives a wheel.
  const unindented = source.replace(/^[ \t].*/gm, '');
  if (importsIn(unindented).some((item) => FREEZERS.includes(topLevelName(item)))) return true;

  // This one does build, so it stays a package if that can give something to run. A key is undefined for **arguments.
  const mayPackage = keys.some((key) => key === undefined || PACKAGING_KEYS.includes(key));
  const mayRun = valueAt(pyproject, ['tool', 'pyempaq']) !== undefined || hasMainModule(folder);
  const freezes = keys.some((key) => key !== undefined && FREEZING_KEYS.includes(key));
  return freezes && !mayPackage && !mayRun;
}

/** The `install_requires` of any setup.py, as far as that is a list of strings. */
export function installRequiresIn(folder: string): string[] {
  const source = readPythonSource(path.join(folder, 'setup.py'));
  const [list] = setupArguments(source).get('install_requires') ?? [];
  const lines: string[] = [];
  for (const item of list?.items ?? []) {
    const [token] = item;
    if (item.length === 1 && token?.kind === 'string') lines.push(token.text);
  }
  return lines;
}
