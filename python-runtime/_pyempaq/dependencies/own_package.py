"""Make a packed wheel, which lies unpacked in the project folder, an installed package."""

from __future__ import annotations

import os
import shutil
from typing import TYPE_CHECKING

from ..install.command import call_function
from ..install.context import Install
from ..system.files import native, write_atomically
from .virtualenv import Virtualenv

if TYPE_CHECKING:
    from ..metadata import Package

# Told by a variable, so that one virtualenv can serve several versions at the same time.
PATH_HOOK = """import os, site, sys
project = os.environ.get("PYEMPAQ_PROJECT_DIR", {fallback!a})
packages = os.path.dirname(__file__)
if project and project not in sys.path:
    sys.path.insert(sys.path.index(packages) if packages in sys.path else len(sys.path), project)
    site.addsitedir(project)
"""


def _copy_data(data: str, venv: Virtualenv) -> None:
    for kind, destination in (("data", venv.folder), ("scripts", venv.scripts)):
        for folder, _, names in os.walk(os.path.join(data, kind)):
            target = os.path.join(destination, os.path.relpath(folder, os.path.join(data, kind)))
            os.makedirs(target, exist_ok=True)
            for name in names:
                path = os.path.join(folder, name)
                with open(path, "rb") as file:
                    is_python = kind == "scripts" and file.readline(100).startswith(b"#!python")
                if is_python:
                    venv.add_script(name, f"__import__('runpy').run_path({path!a}, run_name='__main__')\n")
                else:
                    shutil.copy(path, target)


def expose_package(install: Install, package: Package, venv: Virtualenv) -> None:
    """Give the virtualenv the package's code, data files and commands."""
    fallback = "" if install.pack.settings["venv-key"] else install.project
    hook = PATH_HOOK.format(fallback=fallback)
    write_atomically(os.path.join(venv.packages, "_pyempaq_project.py"), hook.encode())
    write_atomically(os.path.join(venv.packages, "_pyempaq_project.pth"), b"import _pyempaq_project\n")
    if package["data"]:
        _copy_data(os.path.join(install.project, native(package["data"])), venv)
    for name, function in package["scripts"].items():
        venv.add_script(native(name), f"import sys\n{call_function(function)}\n")
