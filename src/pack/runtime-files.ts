import { readToolFile } from '../system/installation.js';
import { compactPython } from './compact-python.js';
import type { Description } from './metadata.js';
import { storedZip } from './stored-zip.js';
import type { Member } from './write-pyz.js';

const CORE = `__init__ actions cold command console ephemeral errors files host install layout locks nested pack
  progress removal supervise unpack windows`;
// These run without nested.py's importer: on the warm path, or on a Python that is too old.
const NEVER_NESTED = ['__init__.py', 'find_python.py', 'nested.py', 'windows.py'];
const SLOW_UNPACK_BYTES = 5_000_000;

/** A pack carries only the parts of the runtime that its description can reach. */
function runtimeModules(description: Description, payloadBytes: number): string[] {
  const { systems, python, tools, desktop } = description;
  const installs = Object.values(systems).some((system) => system.requirements.length + system.dependencies.length > 0);
  const downloads = [python, ...tools].some((owner) => Object.keys(owner?.download ?? {}).length > 0);
  const canWaitOrRefuse =
    installs ||
    desktop ||
    tools.length > 0 ||
    description['minimum-python'].length > 0 ||
    payloadBytes > SLOW_UNPACK_BYTES;
  const parts: [unknown, string][] = [
    [true, CORE],
    [installs || description.package, 'dependencies virtualenv'],
    [installs, 'diagnose find_pip installers logged_run pip_settings'],
    [description.package, 'package'],
    [description.bundle, 'bundled'],
    [canWaitOrRefuse, 'window'],
    [desktop, 'menu shortcut'],
    [python, 'find_python other_python'],
    [tools.length > 0, 'tools'],
    [downloads, 'archives download'],
  ];
  return parts.flatMap(([used, names]) => (used ? names.split(/\s+/) : [])).sort();
}

function source(name: string): Buffer {
  return Buffer.from(compactPython(readToolFile(`python-runtime/${name}`)));
}

export function runtimeMembers(description: Description, payloadBytes: number): Member[] {
  const files = runtimeModules(description, payloadBytes).map((module) => `${module}.py`);
  const nested = files.filter((name) => !NEVER_NESTED.includes(name));
  return [
    // Stored, so that a warm start does not load zlib.
    ...['__main__.py', '_pyempaq/warm.py'].map((name) => ({ name, content: source(name), store: true })),
    ...files
      .filter((name) => NEVER_NESTED.includes(name))
      .map((name) => ({ name: `_pyempaq/${name}`, content: source(`_pyempaq/${name}`) })),
    { name: '_pyempaq/modules.zip', content: storedZip(nested.map((name) => [name, source(`_pyempaq/${name}`)])) },
  ];
}
