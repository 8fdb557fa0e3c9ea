import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { whyNotPortable } from '../system/file-names.js';
import { statOf } from '../system/paths.js';
import { isMapping, valueAt } from './document.js';
import { rangeOfSpecifier } from './python-range.js';
import { readConfigText } from './read-text.js';
import { parseToml } from './toml-document.js';

const NOT_PROGRAMS = /^(setup|conftest|noxfile|test_.*|.*_test)\.py$/;
const USUALLY_EXCLUDED = ['build', 'dist', 'docs', 'node_modules', 'test', 'tests'];

export interface Starter {
  text: string;
  /** False if nothing in the layout says what to run. */
  foundProgram: boolean;
}

function yamlText(value: string): string {
  return /^[a-z][\w./-]*$/i.test(value) && !/^null$/i.test(value) ? value : JSON.stringify(value);
}

function yamlList(key: string, items: string[], example: string): string {
  return items.length > 0
    ? [`${key}:`, ...items.map((item) => `  - ${yamlText(item)}`)].join('\n')
    : `# ${key}: ${example}`;
}

function findProgram(folder: string, name: string, scripts: unknown): [key: string, value: string] | undefined {
  const commands = isMapping(scripts) ? scripts : {};
  const command = commands[name] ?? Object.values(commands)[0];
  if (typeof command === 'string') return ['function', command];

  const names = readdirSync(folder).sort();
  const files = names.filter(
    (file) => /\.pyw?$/.test(file) && !NOT_PROGRAMS.test(file) && statOf(path.join(folder, file))?.isFile(),
  );
  const usual = ['main.py', '__main__.py', 'app.py', 'cli.py', `${name}.py`].find((file) => files.includes(file));
  if (usual) return ['script', usual];
  const module = names.find((item) => !item.includes('.') && statOf(path.join(folder, item, '__main__.py')));
  if (module) return ['module', module];
  const guarded = files.find((file) => readFileSync(path.join(folder, file), 'latin1').includes('__main__'));
  const script = guarded ?? (files.length === 1 ? files[0] : undefined);
  return script === undefined ? undefined : ['script', script];
}

function isSourceLayout(folder: string, program: [string, string] | undefined): boolean {
  const module = program?.[0] === 'function' ? (program[1].split(/[.:]/)[0] ?? '') : undefined;
  if (module !== undefined) return [module, `${module}.py`].some((name) => statOf(path.join(folder, 'src', name)));
  return !program && Boolean(statOf(path.join(folder, 'src'))?.isDirectory());
}

export function starterFor(folder: string): Starter {
  const pyproject = path.join(folder, 'pyproject.toml');
  const data = statOf(pyproject) ? parseToml(readConfigText(pyproject), pyproject).data : {};
  const declared = (key: string): unknown => valueAt(data, ['project', key]);
  const textOf = (key: string): string | undefined => [declared(key)].find((value) => typeof value === 'string');
  const name = [textOf('name'), path.basename(folder)].find((item) => item && !whyNotPortable(item)) ?? 'app';

  const scripts = declared('scripts') ?? declared('gui-scripts');
  const inSrc = isSourceLayout(folder, findProgram(folder, name, scripts));
  const root = inSrc ? path.join(folder, 'src') : folder;
  const program = findProgram(root, name, scripts);
  const [key, value] = program ?? ['script', 'main.py'];
  const has = (item: string): boolean => statOf(path.join(root, item)) !== undefined;

  // With src/ as the root, a requirements file above it cannot be packed, so its lines are copied.
  const outerFile = path.join(folder, 'requirements.txt');
  const outerLines = inSrc && statOf(outerFile) ? readConfigText(outerFile).split('\n') : [];
  const dependencies = [declared('dependencies') ?? outerLines.filter((line) => /^\w/.test(line))].flat().map(String);
  const requirements = dependencies.length === 0 ? ['requirements.txt'].filter(has) : [];
  const minimum = rangeOfSpecifier(textOf('requires-python') ?? '')?.minimum.join('.') || undefined;
  const restriction = `unpack-restrictions:\n  minimum-python-version: "${minimum ?? '3.10'}"`;

  const text = `# Pack with "pyempaq .", then try the result with "pyempaq smoke FILE.pyz".
name: ${yamlText(name)}
${inSrc ? 'basedir: src\n' : ''}
# What runs: one of script, module, function (pkg.cli:main) or entrypoint.
exec:
  ${key}: ${yamlText(value)}
  # Start where the user is, not in the unpacked project.
  ${key === 'function' ? '' : '# '}cwd: caller

# Installed into a virtualenv on first run.
${yamlList('requirements', requirements, '[requirements.txt]')}
${yamlList('dependencies', dependencies, '[requests]')}
# Pin them, with hashes, when packing.
# lock: true

# Everything is packed but these and the names that start with a dot.
${yamlList(
  'exclude',
  USUALLY_EXCLUDED.filter((item) => has(item) && !value.startsWith(item)),
  '[tests]',
)}

${minimum ? restriction : restriction.replace(/^/gm, '# ')}

# What the smoke test checks. Without cases: a run with no arguments exits with 0.
# smoke:
#   - args: [--version]
#     stdout: "1.0"
`;
  return { text, foundProgram: program !== undefined };
}
