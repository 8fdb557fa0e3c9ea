import type { Tree } from './files.js';

// A backend of the project's own, so that these tests need no index. Real ones are in real-projects/.
// Like them, it litters the source tree and stamps the wheel with the time.
const BACKEND = `import json, os, subprocess, time, zipfile
def build_wheel(folder, config_settings=None, metadata_directory=None):
    spec = json.load(open("spec.json"))
    open("litter", "w").close()
    version = subprocess.check_output(["git", "describe", "--tags", "--dirty"]).decode().strip() if spec.get("git") else "1.2"
    name = "my_tool-%s-%s.whl" % (version, spec.get("tag", "py3-none-any"))
    info = "my_tool-%s.dist-info/" % version
    with zipfile.ZipFile(os.path.join(folder, name), "w") as wheel:
        for file in os.listdir("src/tool"):
            wheel.writestr(zipfile.ZipInfo("tool/" + file, time.localtime()[:6]), open("src/tool/" + file).read())
        for file, content in spec.get("files", {}).items():
            wheel.writestr(file, content)
        wheel.writestr(info + "METADATA", "\\n".join(["Metadata-Version: 2.1", "Name: My_Tool", "Version: " + version, *spec.get("metadata", [])]))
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
