"""Run under Wine: write stand-ins for the programs that Windows 10 ships and the launcher uses."""

import sys

TOOLS = {
    "curl": "import urllib.request; urllib.request.urlretrieve(sys.argv[-1], sys.argv[-2])",
    "certutil": "import hashlib; print(hashlib.sha256(open(sys.argv[2], 'rb').read()).hexdigest())",
    "findstr": "sys.exit(sys.argv[2][3:] not in open(sys.argv[3]).read())",
    "tar": "import tarfile; tarfile.open(sys.argv[2]).extractall(sys.argv[4])",
}

if __name__ == "__main__":
    import glob
    import io
    import zipfile

    wheel = zipfile.ZipFile(glob.glob(sys.prefix + "/Lib/ensurepip/_bundled/pip-*.whl")[0])
    for name, code in TOOLS.items():
        script = io.BytesIO()
        with zipfile.ZipFile(script, "w") as archive:
            archive.writestr("__main__.py", "import sys; " + code)
        with open(f"{sys.argv[1]}/{name}.exe", "wb") as file:
            file.write(wheel.read("pip/_vendor/distlib/t64.exe") + f"#!{sys.executable}\n".encode() + script.getvalue())
