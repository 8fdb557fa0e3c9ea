import { readFileSync } from 'node:fs';
import path from 'node:path';
import { statOf } from '../system/paths.js';
import { textAt, valueAt } from './document.js';
import { readInlineMetadata } from './inline-metadata.js';
import { bumped } from './poetry-constraints.js';
import { ANY_PYTHON, type PythonRange, rangeOfSpecifier } from './python-range.js';
import { readConfigText } from './read-text.js';
import { syntaxOf } from './syntax.js';
import { readToml } from './toml-document.js';
import { parseYaml } from './yaml-document.js';

const PYTHON_REQUIRES = /\bpython[_-]requires\s*=\s*["']?([<>=!~][<>=!~\d.*, ]*)/;

function ofRestrictions(settings: unknown): string | undefined {
  const [minimum, maximum] = ['minimum', 'maximum'].map((end) =>
    textAt(settings, 'unpack-restrictions', `${end}-python-version`),
  );
  const next = maximum && bumped(maximum, maximum.split('.').length - 1);
  return [...(minimum ? [`>=${minimum}`] : []), ...(next ? [`<${next}`] : [])].join();
}

function ofSetupFile(file: string): string | undefined {
  return statOf(file)?.isFile() ? PYTHON_REQUIRES.exec(readFileSync(file, 'latin1'))?.[1] : undefined;
}

function specifierIn(file: string): string | undefined {
  if (syntaxOf(file) === 'yaml') return ofRestrictions(parseYaml(readConfigText(file), file).data);
  if (syntaxOf(file) === 'script') return textAt(readInlineMetadata(file).data, 'requires-python');
  const beside = (name: string): string => path.join(path.dirname(file), name);
  const toml = /\.toml$/i.test(file) ? file : beside('pyproject.toml');
  const { data } = readToml(toml);
  return (
    textAt(data, 'project', 'requires-python') ??
    textAt(data, 'tool', 'poetry', 'dependencies', 'python') ??
    ofSetupFile(beside('setup.cfg')) ??
    ofSetupFile(beside('setup.py')) ??
    ofRestrictions(valueAt(data, ['tool', 'pyempaq']))
  );
}

/** The Pythons that a source says it needs, as far as can be told before anything is generated or built. */
export function declaredPythons(file: string): PythonRange {
  return rangeOfSpecifier(specifierIn(file) ?? '') ?? ANY_PYTHON;
}
