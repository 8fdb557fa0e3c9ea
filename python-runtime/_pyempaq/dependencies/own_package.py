"""Give the virtualenv what the project needs of it besides its dependencies."""

from __future__ import annotations

import os
import sys

from ..install.context import Install
from ..install.start_scripts import call_function
from ..system.files import copy_file, files_below, native, path_of, write_atomically
from .scripts import add_script, with_shebang
from .virtualenv import Virtualenv


def add_placeholder(install: Install, source: Virtualenv) -> None:
    """Tell pip or uv that the package is there, or a plugin that needs it would bring a namesake from the index."""
    package = install.pack.metadata["package"]
    if package:
        folder = os.path.join(source.packages, f"{package['name'].replace('-', '_')}-{package['version']}.dist-info")
        os.makedirs(folder, exist_ok=True)
        metadata = f"Metadata-Version: 2.1\nName: {package['name']}\nVersion: {package['version']}\n"
        record = f"{os.path.basename(folder)}/METADATA,,\n"
        write_atomically(os.path.join(folder, "METADATA"), metadata.encode())
        write_atomically(os.path.join(folder, "RECORD"), record.encode())


def _add_path_file(install: Install, venv: Virtualenv) -> str:
    # Relative, so that it needs no encoding and holds wherever the install lies.
    project = os.path.relpath(install.project, venv.packages).encode()
    path = os.path.join(venv.packages, "00-pyempaq-project.pth")
    write_atomically(path, project + b"\n")
    return path


def _add_plain_script(source: str, name: str, venv: Virtualenv) -> list[str]:
    with open(source, "rb") as file:
        first = file.readline()
        rest = file.read()
    path = os.path.join(venv.scripts, name)
    is_python = first.startswith(b"#!") and b"python" in first
    content = with_shebang(venv.python, rest) if is_python else first + rest
    write_atomically(path, content, 0o755)
    if sys.platform != "win32" or not is_python:
        return [path]
    return [path, *add_script(venv, name, f"import runpy\nrunpy.run_path({path!a}, run_name='__main__')\n")]


def _add_data(data: str, venv: Virtualenv) -> list[str]:
    if not os.path.isdir(data):
        return []
    files = []
    for name in files_below(data):
        kind, _, rest = name.partition("/")
        if kind == "scripts" and "/" not in rest:
            files += _add_plain_script(path_of(data, name), rest, venv)
        elif kind == "data":
            files.append(os.path.normpath(os.path.join(venv.folder, rest)))
            if not os.path.lexists(path_of(venv.folder, rest)):
                copy_file(path_of(data, name), path_of(venv.folder, rest))
    return files


def expose_project(install: Install, venv: Virtualenv) -> list[str]:
    """Give the virtualenv an application's code, or a package's data files and commands. Return the files."""
    package, run = install.pack.package, install.pack.settings["exec"]
    if not package:
        # A program that is imported to be run may start itself again by its module's name, as reloaders do.
        return [_add_path_file(install, venv)] if "function" in run or "module" in run else []
    files = []
    if package["data"]:
        files += _add_data(os.path.join(install.project, native(package["data"])), venv)
    for name, function in package["scripts"].items():
        files += add_script(venv, name, call_function(function), is_gui=name in package["gui"])
    return files
