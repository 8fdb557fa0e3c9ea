import { folder, type Tree } from './files.js';

/** A project whose pyempaq.yaml is JSON, which YAML accepts. */
export function project(settings: object = {}, tree: Tree = {}): string {
  const config = JSON.stringify({ name: 'app', exec: { script: 'main.py' }, ...settings });
  return folder({ 'pyempaq.yaml': config, 'main.py': 'print("hello")', ...tree });
}

/** An application with this `requires-python`, which prints its Python's version. */
export function requiring(specifier: string, more = '') {
  const main = 'import sys\nprint("%d.%d" % sys.version_info[:2])';
  return folder({
    'main.py': main,
    'pyproject.toml': `[project]\nname = "app"\nrequires-python = "${specifier}"\n${more}`,
  });
}
