import { folder, type Tree } from './files.js';

/** A project whose pyempaq.yaml is JSON, which YAML accepts. */
export function project(settings: object = {}, tree: Tree = {}): string {
  const config = JSON.stringify({ name: 'app', exec: { script: 'main.py' }, ...settings });
  return folder({ 'pyempaq.yaml': config, 'main.py': 'print("hello")', ...tree });
}
