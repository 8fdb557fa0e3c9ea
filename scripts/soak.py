"""Kill a pack's setup at seeded random moments, and check that the next run repairs whatever is left."""

from __future__ import annotations

import argparse
import contextlib
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CLI = ROOT / "dist/cli/index.js"
FILES = 300
CHECKS_EVERYTHING = f"""import importlib
for index in range({FILES}):
    assert importlib.import_module(f"dep.m{{index}}").VALUE == index
    assert open(f"data/{{index}}").read() == str(index) * 1000
    assert open(f"saves/{{index}}").read() == str(index) * 1000
print("whole")
"""
SAVES = f"""import os
os.mkdir("saves")
for index in range({FILES}):
    open(f"saves/{{index}}", "w").write(str(index) * 1000)
"""


def write_wheel(folder: Path) -> None:
    files = {f"dep/m{index}.py": f"VALUE = {index}\n" for index in range(FILES)}
    files["dep-1.0.dist-info/METADATA"] = "Metadata-Version: 2.1\nName: dep\nVersion: 1.0\n"
    files["dep-1.0.dist-info/WHEEL"] = "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    files["dep-1.0.dist-info/RECORD"] = "".join(f"{name},,\n" for name in files)
    with zipfile.ZipFile(folder / "dep-1.0-py3-none-any.whl", "w") as wheel:
        for name, content in files.items():
            wheel.writestr(name, content)


def make_pack(folder: Path, script: str, env: dict[str, str], **settings: object) -> Path:
    (folder / "data").mkdir(parents=True)
    for index in range(FILES):
        (folder / "data" / str(index)).write_text(str(index) * 1000)
    (folder / "main.py").write_text(script)
    config = {"name": "soak", "exec": {"script": "main.py"}, "keep": ["saves"], **settings}
    (folder / "pyempaq.yaml").write_text(json.dumps(config))
    subprocess.run(["node", str(CLI), "-q", str(folder), "-o", str(folder)], env=env, check=True)
    return folder / "soak.pyz"


def time_setup(pack: Path, env: dict[str, str]) -> float:
    started = time.monotonic()
    subprocess.run([sys.executable, str(pack)], env={**env, "PYEMPAQ_ACTION": "install"}, check=True)
    return time.monotonic() - started


def kill_after(command: list[str], env: dict[str, str], seconds: float, with_installer: bool) -> bool:
    """True if the process was still there to be killed."""
    null = subprocess.DEVNULL
    process = subprocess.Popen(command, env=env, stdout=null, stderr=null, start_new_session=True)
    time.sleep(seconds)
    with contextlib.suppress(ProcessLookupError, PermissionError):
        (os.killpg if with_installer else os.kill)(process.pid, signal.SIGKILL)
    return process.wait() == -signal.SIGKILL


def soak(work: Path, kills: int, chance: random.Random) -> int:
    write_wheel(work)
    base, earlier = work / "base", work / "earlier"
    base.mkdir()
    env = {**os.environ, "PYEMPAQ_UNPACK_BASE_PATH": str(base), "PYEMPAQ_GUI": "0", "TMPDIR": str(work)}
    env["PATH"] += os.pathsep + str(ROOT / ".cache/uv")  # Locking needs the uv that prepare-tests.ts puts there.
    env.update(PIP_CONFIG_FILE=os.devnull, PIP_NO_INDEX="1", PIP_FIND_LINKS=str(work))
    # Each round starts with an earlier version's install, whose saved files have to be carried over.
    subprocess.run([sys.executable, str(make_pack(work / "old", SAVES, env))], env=env, check=True)
    shutil.copytree(base, earlier)
    packs = [
        make_pack(work / "own", CHECKS_EVERYTHING, env, dependencies=["dep"]),
        make_pack(work / "shared", CHECKS_EVERYTHING, env, dependencies=["dep==1.0"]),
        make_pack(work / "locked", CHECKS_EVERYTHING, env, dependencies=["dep"], lock=True),
    ]
    setup_seconds = {pack: time_setup(pack, env) for pack in packs}

    failures = landed = 0
    while landed < kills:
        shutil.rmtree(base)
        shutil.copytree(earlier, base)
        pack = chance.choice(packs)
        command = [sys.executable, str(pack)]
        # Mostly near either end, as the steps before and after the installer are many and short.
        seconds = setup_seconds[pack] * chance.betavariate(0.6, 0.6)
        with_installer = chance.random() < 0.5
        landed += kill_after(command, env, seconds, with_installer)
        result = subprocess.run(command, env=env, capture_output=True, text=True)
        if (result.returncode, result.stdout) != (0, "whole\n"):
            failures += 1
            print(f"not repaired after a kill at {seconds:.3f} s ({with_installer}):\n{result.stderr}")
    print(f"soak: {kills - failures} passed, {failures} failed")
    return failures


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=2026)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(1 if soak(Path(folder), options.kills, random.Random(options.seed)) else 0)
