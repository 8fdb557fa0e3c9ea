"""Create a virtualenv without pip, and tell whether its packages are whole."""

from __future__ import annotations

import csv
import errno
import os
import sys
from typing import Any, NamedTuple

from ..errors import Failure, elsewhere
from ..install.records import dist_infos, fits_row, read_record
from ..system.files import PARTIAL_FILE, copy_file, is_intact, long_path, names_in, remove, write_atomically
from ..system.host import own_folders_in_venv


def _distribution_of(dist_info: str) -> str:
    return os.path.basename(dist_info).split("-")[0]


def _can_link_in(folder: str) -> bool:
    """The file systems of USB sticks cannot."""
    os.makedirs(folder, exist_ok=True)
    trial = os.path.join(folder, PARTIAL_FILE)
    remove(trial)
    try:
        os.symlink(".", trial)
    except OSError as error:
        if error.errno in (errno.EPERM, errno.ENOSYS, errno.EOPNOTSUPP):
            return False
        raise
    remove(trial)
    return True


class PackageFiles(NamedTuple):
    """By their names in the RECORD files."""

    names: list[str]
    lost: set[str]  # Those that are missing or emptied.


class Virtualenv:
    """The paths of a virtualenv for the running Python, which may not exist yet."""

    def __init__(self, folder: str, own_package: str = "") -> None:
        self.folder = folder
        self.own_package = own_package  # The project's name, if it lies there. Its files are the payload's concern.
        scripts, packages = own_folders_in_venv()
        self.scripts = os.path.join(folder, scripts)
        self.packages = os.path.join(folder, packages)
        self.python = os.path.join(self.scripts, "python.exe" if sys.platform == "win32" else "python")
        self.config = os.path.join(folder, "pyvenv.cfg")

    def name_of(self, path: str) -> str:
        """A file's name below the virtualenv, with "/"."""
        return os.path.relpath(path, self.folder).replace(os.sep, "/")

    def link_interpreter(self) -> list[str]:
        """Point the virtualenv at the running Python. Return the files that it then depends on."""
        try:
            import venv
        except ImportError:
            raise Failure(
                "this Python has no venv module. Install a full one: https://www.python.org/downloads/"
            ) from None
        if os.pathsep in self.folder:
            raise Failure(f'"{os.pathsep}" in {self.folder} would break PATH: ' + elsewhere("without one"))
        for name in names_in(self.scripts):
            path = os.path.join(self.scripts, name)
            if path == self.python or os.path.islink(path):
                remove(path)
        lacks_links = sys.platform != "win32" and not _can_link_in(self.folder)
        if lacks_links:
            os.makedirs(os.path.join(self.folder, "lib64"), exist_ok=True)  # Or venv would try to link it.
        builder = venv.EnvBuilder(symlinks=sys.platform != "win32")
        context: Any = builder.ensure_directories(self.folder)
        # venv's own writer fails on a path that the locale cannot spell.
        config = f"home = {context.python_dir}\ninclude-system-site-packages = false\n"
        config += "version = {}.{}.{}\n".format(*sys.version_info)
        write_atomically(self.config, os.fsencode(config))
        if lacks_links:
            copy_file(os.path.realpath(context.executable), self.python)
            write_atomically(f"{self.python}3", b'#!/bin/sh\nexec "${0%3}" "$@"\n', 0o755)  # A copy is large.
        else:
            builder.setup_python(context)
        if not os.path.exists(self.python):
            builder.setup_scripts(context)  # Early 3.7 releases for Windows copy the wrapper here.
        # Made now, since it would later change the folder's date, which every start checks.
        os.makedirs(os.path.join(self.packages, "__pycache__"), exist_ok=True)
        standard_library = [os.__file__] if os.path.isfile(getattr(os, "__file__", "")) else []
        return [self.python, self.config, context.executable, *standard_library]

    def is_of_this_python(self) -> bool:
        home = os.path.dirname(os.path.abspath(getattr(sys, "_base_executable", "") or sys.executable))
        with open(self.config, "rb") as file:
            return file.readline() == os.fsencode(f"home = {home}\n")

    def make_anew(self) -> list[str]:
        """Only for one in which no program has run. Return the files that it depends on."""
        remove(self.folder)
        return self.link_interpreter()

    def distributions(self) -> list[str]:
        """The names of the installed packages, as their folders spell them."""
        return [_distribution_of(path) for path in dist_infos(self.packages).values()]

    def dependencies(self) -> dict[str, str]:
        """The metadata folders of all packages but the project's own, by their normalized names."""
        return {name: path for name, path in dist_infos(self.packages).items() if name != self.own_package}

    def installed_files(self) -> PackageFiles:
        names, lost = [], set()
        for dist_info in self.dependencies().values():
            try:
                for path, (name, _, size) in read_record(dist_info).items():
                    names.append(name)
                    if not name.endswith(".pyc") and not is_intact(long_path(path), int(size or 0)):
                        lost.add(name)
            except (OSError, ValueError, csv.Error):
                lost.add(os.path.basename(dist_info))
        return PackageFiles(names, lost)

    def altered_files(self, distributions: list[str]) -> set[str]:
        """The files of these packages that differ from what was installed, by their names below the virtualenv."""
        rows: dict[str, list[list[str]]] = {}
        for dist_info in self.dependencies().values():
            if _distribution_of(dist_info) in distributions:
                for path, row in read_record(dist_info).items():
                    rows.setdefault(path, []).append(row)
        # Where packages overwrite each other's file, either's content is right.
        altered = [path for path in rows if not any(fits_row(path, row) for row in rows[path])]
        return {self.name_of(path) for path in altered}

    def script_path(self, name: str) -> str:
        """The file that Python runs for a command."""
        path = os.path.join(self.scripts, name)
        if sys.platform == "win32":
            for ending in (".exe", "-script.py"):
                if os.path.exists(path + ending):
                    return path + ending
        return path
