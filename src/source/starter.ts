// The pyempaq.yaml that `init` writes for a folder which says nothing about itself.
import path from 'node:path';
import { entriesAt } from '../documents/document.js';
import { readInlineMetadata } from '../documents/inline-metadata.js';
import { readConfigText } from '../documents/read-text.js';
import { whyNotPortable } from '../system/file-names.js';
import { statOf } from '../system/paths.js';
import { isConfigured } from './applications.js';
import { candidatePrograms, usualScript } from './programs.js';
import { readDescription } from './pyproject.js';

const USUALLY_EXCLUDED = ['build', 'dist', 'docs', 'node_modules', 'test', 'tests'];

/** A pyempaq.yaml would hide whatever else the project declares, so such a project never gets one. */
export function describesItself(folder: string): boolean {
  const { kind, document, project } = readDescription(path.join(folder, 'pyproject.toml'));
  const saysSomething = project.name ?? project.requiresPython ?? project.dependencies[0] ?? project.members[0];
  const hasPipfile = path.basename(project.file) === 'Pipfile';
  return kind === 'package' || isConfigured(document) || hasPipfile || Boolean(saysSomething ?? usualScript(folder));
}

/** The folder's likeliest program, if that is a script with inline metadata. */
export function selfDescribingScript(folder: string): string | undefined {
  const [likeliest] = candidatePrograms(folder);
  const file = likeliest?.key === 'script' ? path.join(folder, likeliest.value) : undefined;
  return file && entriesAt(readInlineMetadata(file).data).length > 0 ? file : undefined;
}

function yamlText(value: string): string {
  return /^[a-z][\w./-]*$/i.test(value) && !/^null$/i.test(value) ? value : JSON.stringify(value);
}

function yamlList(key: string, items: string[], example: string): string {
  return items.length > 0
    ? [`${key}:`, ...items.map((item) => `  - ${yamlText(item)}`)].join('\n')
    : `# ${key}: ${example}`;
}

export function starterFor(folder: string): string {
  const name = [path.basename(folder)].find((item) => item && !whyNotPortable(item)) ?? 'app';
  const src = path.join(folder, 'src');
  const atTop = candidatePrograms(folder);
  const below = atTop.length === 0 ? candidatePrograms(src) : [];
  const inSrc = below.length > 0;
  const root = inSrc ? src : folder;
  const [{ key, value } = { key: 'script', value: 'main.py' }, ...others] = inSrc ? below : atTop;
  const has = (item: string): boolean => statOf(path.join(root, item)) !== undefined;

  // With src/ as the root, a requirements file above it cannot be packed, so its lines are copied.
  const outerFile = path.join(folder, 'requirements.txt');
  const outerText = inSrc && statOf(outerFile) ? readConfigText(outerFile).replaceAll('\\\n', '') : '';
  const dependencies = outerText.split('\n').filter((line) => /^\s*[^#\s]/.test(line));
  const excluded = USUALLY_EXCLUDED.filter((item) => has(item) && item !== value.split('/')[0]);
  const alternatives = others.slice(0, 5).map((other) => `\n  # ${other.key}: ${yamlText(other.value)}`);

  return `# Pack with "pyempaq", and test with "pyempaq smoke".
name: ${yamlText(name)}
${inSrc ? 'basedir: src\n' : ''}
exec:
  # What runs: one of script, module, function (pkg.cli:main) and entrypoint.
  ${key}: ${yamlText(value)}${alternatives.join('')}
  # The program starts in the user's current folder. With "project", it starts beside its own files.
  cwd: caller

# These are installed into a virtualenv on the first run.
${yamlList('requirements', ['requirements.txt'].filter(has), '[requirements.txt]')}
${yamlList('dependencies', dependencies, '[requests]')}

# Everything is packed, except what git ignores, names that start with a dot, and what "exclude" lists.
gitignore: true
${yamlList('exclude', excluded, '[tests]')}

# With no cases, the smoke test only checks that the program starts.
# smoke:
#   - args: [--version]
#     stdout: "1.0"
`;
}
