import path from 'node:path';
import { folder, read, type Tree } from './files.js';

// A backend of the project's own, so that these tests need no index. Real ones are in real-projects/.
// Like them, it litters the source tree and stamps the wheel with the time.
const BACKEND = `import json, os, pathlib, subprocess, time, zipfile
def build_wheel(folder, config_settings=None, metadata_directory=None):
    spec = json.load(open("spec.json"))
    open("litter", "w").close()
    version = subprocess.check_output(["git", "describe", "--tags", "--dirty"]).decode().strip() if spec.get("git") else spec.get("version", "1.2")
    project = spec.get("name", "My_Tool")
    name = "%s-%s-%s.whl" % (project.lower(), version, spec.get("tag", "py3-none-any"))
    info = "%s-%s.dist-info/" % (project.lower(), version)
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        for file in spec.get("sources", os.listdir("src/tool")):
            wheel.writestr(zipfile.ZipInfo("tool/" + file, time.localtime()[:6]), open("src/tool/" + file).read())
        for file, content in spec.get("files", {}).items():
            wheel.writestr(file, content)
        wheel.writestr(info + "METADATA", "\\n".join(["Metadata-Version: 2.1", "Name: " + project, "Version: " + version, *spec.get("metadata", [])]).replace("HERE", pathlib.Path.cwd().as_uri()))
        wheel.writestr(info + "WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any")
        wheel.writestr(info + "entry_points.txt", "\\n".join(["[console_scripts]", *spec.get("scripts", ["only = tool:main"])]))
        wheel.writestr(info + "RECORD", "")
    return name
`;

const TOOL = `import os, pkgutil, subprocess, sys
def main():
    from importlib.metadata import version
    print(os.path.basename(sys.argv[0]), version("my-tool"), pkgutil.get_data("tool", "data.txt").decode(), os.listdir("."))
def other():
    print("other")
def spawn():
    subprocess.call([sys.executable, "-c", "import dep, tool; print(dep.VERSION, tool.RELEASE, flush=True)"])
    subprocess.call("other", shell=True)
`;

export function packageTree(spec: object = {}, settings = '', release = 1): Tree {
  return {
    'pyproject.toml': `[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n${settings}`,
    'backend.py': BACKEND,
    'spec.json': JSON.stringify(spec),
    'src/tool/__init__.py': `${TOOL}RELEASE = ${release}`,
    'src/tool/data.txt': 'data',
  };
}

/** A package whose one command runs `code`. */
export function commandTree(code: string, spec: object = {}, settings = ''): Tree {
  const main = `def main():\n${code.replace(/^/gm, '    ')}`;
  return { ...packageTree(spec, settings), 'src/tool/__init__.py': main };
}

/** A library of this name below `prefix`, whose module says `VERSION = "local"`. */
export function libraryTree(name: string, prefix: string, spec: object = {}, settings = ''): Tree {
  const own = { name, sources: [], scripts: [], files: { [`${name}/__init__.py`]: 'VERSION = "local"' }, ...spec };
  const tree = packageTree(own, `[project]\nname = "${name}"\nversion = "1.2"\n${settings}`);
  return Object.fromEntries(Object.entries(tree).map(([file, content]) => [prefix + file, content]));
}

/** A package whose backend first writes the value of a Python expression to a file. */
export function spyingPackage(expression: string, settings = '') {
  const [log, tree] = [path.join(folder(), 'log'), packageTree({}, settings)];
  const spy = `import os, sys\nopen(${JSON.stringify(log)}, "w").write(str(${expression}))\n`;
  return { source: folder({ ...tree, 'backend.py': spy + tree['backend.py'] }), seen: () => read(log) };
}
