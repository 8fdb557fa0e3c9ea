import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { folder, type Tree } from './files.js';
import { wheel } from './wheels.js';

const PROCESSOR = process.arch === 'arm64' ? 'aarch64' : 'x86_64';
export const THIS_LINUX = `manylinux_2_17_${PROCESSOR}`;
/** The platform tags of the default matrix's runners. */
export const THREE_SYSTEMS = ['manylinux_2_17_x86_64', 'win_amd64', 'macosx_11_0_arm64'];

type Options = NonNullable<Parameters<typeof wheel>[3]> & { version?: string };

/** Writes a wheel of "app", whose command prints its version and its tag. */
export function appWheel(into: string, tag: string, { version = '1.0', ...options }: Options = {}): Promise<string> {
  const files = { 'app/__init__.py': `def main(): print("${version} ${tag}")`, ...options.files };
  return wheel(into, 'app', version, { ...options, tag, files });
}

/** A folder with a wheel for each tag in `wheelhouse`, and a pyempaq.yaml that names them. */
export async function withWheels(tags: string[], settings: object = {}, options: Options = {}, tree: Tree = {}) {
  const root = folder({ 'wheelhouse/': '', ...tree });
  writeFileSync(path.join(root, 'pyempaq.yaml'), JSON.stringify({ wheels: ['wheelhouse/*.whl'], ...settings }));
  for (const tag of tags) await appWheel(path.join(root, 'wheelhouse'), tag, options);
  return root;
}

/** A folder with a wheel of dep 1.0 for each of these Pythons and platforms. */
export async function compiledFor(minors: number[], platforms = THREE_SYSTEMS): Promise<string> {
  const wheels = folder();
  for (const minor of minors) {
    for (const platform of platforms) await wheel(wheels, 'dep', '1.0', { tag: `cp3${minor}-none-${platform}` });
  }
  return wheels;
}
