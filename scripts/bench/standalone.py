"""Standalone files beside `pyinstaller --onefile`, both with the Python that runs the benchmark inside."""

from __future__ import annotations

import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
from pathlib import Path
from typing import Dict

from .locked import pins_in, serve_index
from .measure import Command, Contender, print_race, race, run
from .workshop import Workshop

PYINSTALLER = "pyinstaller==6.22.3"
SETS = {"requests": ["requests", "rich.console"], "pandas": ["pandas", "matplotlib", "requests", "rich.console"]}
QT_WINDOW = "from PySide6.QtWidgets import QApplication, QLabel\napp = QApplication([])\nQLabel('Hello').show()\n"
PLATFORMS = ["linux-x64", "windows-x64", "macos-arm64"]
VERSION = sysconfig.get_python_version()
# python-build-standalone's install_only archives have none of these either.
LEFT_OUT = ("test", "site-packages", "__pycache__")

Downloads = Dict[str, Dict[str, str]]


def _without_unused(member: tarfile.TarInfo) -> tarfile.TarInfo | None:
    return None if Path(member.name).name in LEFT_OUT or member.name.endswith(".a") else member


def _write_python(archive: Path, platform: str) -> None:
    """For the other systems it has the right names and the same size, and is never started."""
    library = Path(sysconfig.get_path("stdlib"))
    with tarfile.open(archive, "w:gz", dereference=True) as tar:
        tar.add(sys.executable, "python/python.exe" if platform.startswith("windows") else "python/bin/python3")
        tar.add(library, f"python/lib/python{VERSION}", filter=_without_unused)
        for shared in library.parent.glob("libpython3.*.so.1.0"):
            tar.add(shared, f"python/lib/{shared.name}")
        tar.addfile(tarfile.TarInfo(f"python/{platform}"))


def _serve_pythons(shop: Workshop) -> Downloads:
    """The setting `python.download`."""
    folder = shop.folder / "pythons"
    folder.mkdir(exist_ok=True)
    server = serve_index(folder).rpartition("/")[0]
    downloads = {}
    for platform in PLATFORMS:
        _write_python(folder / platform, platform)
        digest = hashlib.sha256((folder / platform).read_bytes()).hexdigest()
        downloads[platform] = {"url": f"{server}/{platform}", "sha256": digest}
    return downloads


def _print_sizes(title: str, theirs: Path, ours: dict[str, Path]) -> None:
    print(f"\n| Size: {title} | MB | ratio |\n| --- | ---: | ---: |")
    for name, file in {"PyInstaller": theirs, **ours}.items():
        print(f"| {name} | {file.stat().st_size / 1e6:.1f} | {file.stat().st_size / theirs.stat().st_size:.2f} |")


def _pyinstaller(shop: Workshop, name: str, project: Path, pins: list[str]) -> tuple[Command, Path]:
    """The command that builds the project, and the file that it writes."""
    peer = shop.folder / f"pyinstaller-{name}"
    run([sys.executable, "-m", "venv", peer])
    run([peer / "bin/pip", "install", PYINSTALLER, *pins], shop.with_own_index())
    places: Command = ["--distpath", peer / "dist", "--workpath", peer / "build", "--specpath", peer]
    return [peer / "bin/pyinstaller", "--onefile", "--clean", "-y", *places, project / "app.py"], peer / "dist/app"


def _settings(pins: list[str], pythons: Downloads) -> dict[str, object]:
    restrictions = {"minimum-python-version": VERSION}
    return {"dependencies": pins, "unpack-restrictions": restrictions, "python": {"download": pythons}}


def _race_one_set(shop: Workshop, name: str, modules: list[str], pythons: Downloads) -> None:
    pins = pins_in(shop.download(f"standalone-{name}", [module.split(".")[0] for module in modules]))
    project = shop.project(name, 0, f"import {', '.join(modules)}\n", standalone=True, **_settings(pins, pythons))
    build, theirs = _pyinstaller(shop, name, project, pins)
    online = shop.with_own_index()
    packing = {
        "PyInstaller, for one": Contender([build]),
        "**ours**, for three": Contender([shop.pack_command(project)], {**online, **shop.uv_on_path}),
    }
    title = ", ".join(modules)
    print_race(f"Packing, with downloads cached: {title}", race(packing, 1))

    ours = shop.folder / "ours" / f"{name}-linux-x64"
    user = {"PYEMPAQ_INSTALLER": "", "PIP_FIND_LINKS": "", "PATH": ""}
    for heading, env in (("", user), (", with PYTHONDONTWRITEBYTECODE=1", {**user, "PYTHONDONTWRITEBYTECODE": "1"})):
        first = {"PyInstaller": Contender([[theirs]], env), "**ours**": Contender([[ours]], env, shop.forget_installs)}
        print_race(f"First start{heading}: {title}", race(first, 5))
        later = {"PyInstaller": Contender([[theirs]], env), "**ours**": Contender([[ours]], env)}
        print_race(f"Later starts{heading}: {title}", race(later, 10))
    _print_sizes(title, theirs, {"**ours**": ours})


def standalone_files(shop: Workshop) -> None:
    pythons = _serve_pythons(shop)
    for name, modules in SETS.items():
        _race_one_set(shop, name, modules, pythons)


def qt_window(shop: Workshop) -> None:
    """It is packed twice: as it is, and with the lines that the first packing has offered."""
    pins = pins_in(shop.download("qt", ["PySide6"]))
    settings = {**_settings(pins, _serve_pythons(shop)), "standalone": ["linux-x64"]}
    env = {**os.environ, **shop.with_own_index(), **shop.uv_on_path}
    whole = shop.project("whole", 0, QT_WINDOW, **settings)
    printed = subprocess.run(shop.pack_command(whole), env=env, check=True, capture_output=True, text=True)
    offered = re.findall(r'(?m)^ +- "(.*)"$', printed.stdout + printed.stderr)
    run(shop.pack_command(shop.project("trimmed", 0, QT_WINDOW, omit=offered, **settings)), env)
    ours = {name: shop.folder / "ours" / f"{name}-linux-x64" for name in ("whole", "trimmed")}
    run([ours["trimmed"]], {"QT_QPA_PLATFORM": "offscreen"})
    build, theirs = _pyinstaller(shop, "qt", whole, pins)
    run(build)
    _print_sizes("a PySide6 window", theirs, ours)
