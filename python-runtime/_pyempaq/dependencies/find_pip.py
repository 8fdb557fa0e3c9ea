"""Find a pip to borrow. Installing one into each virtualenv would take most of the first run."""

from __future__ import annotations

import glob
import importlib.util
import os
import re
import site
import sysconfig

from ..system.files import find_program

# Imports pip from one place without putting that place, and its other packages, on sys.path.
# get_filename is replaced because zipimport compiles each module a second time just to tell its file name.
RUN_PIP = """import importlib.machinery as m, importlib.util as u, os, runpy, sys, zipimport
place = sys.argv.pop(1)
if place.endswith(".whl"):
    sys.path.insert(0, place)
    if hasattr(zipimport.zipimporter.get_filename, "__code__"):
        zipimport.zipimporter.get_filename = lambda self, name: os.path.join(self.archive, *name.split(".")) + (
            os.sep + "__init__.py" if self.is_package(name) else ".py")
else:
    spec = m.PathFinder.find_spec("pip", [place])
    sys.modules["pip"] = u.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["pip"])
runpy.run_module("pip", run_name="__main__", alter_sys=True)
"""


def _version(path: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", os.path.basename(path).split("-")[1])[:2]]


def _matches(folders: list[str], pattern: str) -> list[str]:
    return [path for folder in folders for path in glob.glob(os.path.join(glob.escape(folder), pattern))]


def seed_wheels(project: str) -> list[str]:
    """The wheels that `python -m venv` would install, newest first."""
    folders = [sysconfig.get_config_var("WHEEL_PKG_DIR") or "/usr/share/python-wheels"]
    spec = importlib.util.find_spec("ensurepip")
    if spec and spec.origin:
        folders.insert(0, os.path.join(os.path.dirname(spec.origin), "_bundled"))
    for folder in folders:
        wheels = _matches([folder], f"{project}-*.whl")
        if wheels:
            return sorted(wheels, key=_version, reverse=True)
    return []


def pip_places() -> list[str]:
    """Folders and wheels that hold a pip, newest first. On a tie a folder wins: it is compiled already."""
    folders = [*getattr(site, "getsitepackages", list)(), *filter(None, [getattr(site, "USER_SITE", None)])]
    found = sorted(_matches(folders, "pip-*.dist-info") + seed_wheels("pip")[:1], key=_version, reverse=True)
    return [path if path.endswith(".whl") else os.path.dirname(path) for path in found]


def pip_command(python: str, place: str) -> list[str]:
    # -I keeps PYTHONPATH and the current folder from faking pip or an installed package.
    return [python, "-I", "-X", "utf8", "-c", RUN_PIP, place]


def pip_commands(python: str) -> list[list[str]]:
    """Ways to run pip for that interpreter, best first."""
    commands = [pip_command(python, place) for place in pip_places()]
    return commands + [[pip, "--python", python] for pip in map(find_program, ("pip3", "pip")) if pip]
