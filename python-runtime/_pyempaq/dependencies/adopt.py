"""Fill an install's virtualenv from the one with its packages, by hard links where the disk has them."""

from __future__ import annotations

import contextlib
import os
import re
from typing import Collection

from ..install.bytecode import is_loadable
from ..install.records import dist_infos, read_record, row_of, write_record
from ..launch import stamp
from ..system.files import is_real_folder, link_file, long_path, names_in, native, path_of, write_atomically
from .scripts import CODING_LINE, add_entry_points, with_shebang
from .virtualenv import Virtualenv

# How a script names a virtualenv's Python: through sh, as pip and uv do it or as we do, or else directly.
THEIR_RESTART = rb"'''exec' .*\n' '''"
OUR_RESTART = rb"\f#.*"
THROUGH_SH = rb"#!/bin/sh\n(?P<coding>%b)(%b|%b)\n" % (CODING_LINE, THEIR_RESTART, OUR_RESTART)
DIRECTLY = rb"#!.*venv[/\\](bin|Scripts)[/\\]python.*\n"
SHEBANG = THROUGH_SH + b"|" + DIRECTLY


def _link_tree(source: str, destination: str, skipped: Collection[str]) -> set[str]:
    """What is there already stays: it is part of the virtualenv itself, or of the project. Return those paths."""
    if os.path.lexists(destination) and not is_real_folder(destination):
        return {destination}
    os.makedirs(destination, exist_ok=True)
    taken = set()
    with os.scandir(source) as entries:
        for entry in entries:
            target = os.path.join(destination, entry.name)
            if entry.path in skipped:
                continue
            try:
                if entry.is_symlink():
                    os.symlink(os.readlink(entry.path), target)
                elif entry.is_dir():
                    taken |= _link_tree(entry.path, target, skipped)
                else:
                    link_file(entry.path, target)
            except FileExistsError:
                taken.add(target)
    return taken


def _script_at(path: str) -> bytes:
    """Empty unless it is a plain file with a shebang."""
    if not os.path.isfile(path) or os.path.islink(path):
        return b""
    with open(path, "rb") as file:
        start = file.read(2)
        return start + file.read() if start == b"#!" else b""


def _repoint_scripts(venv: Virtualenv) -> set[str]:
    """Return those that named the other virtualenv's Python."""
    changed = set()
    for name in names_in(venv.scripts):
        path = os.path.join(venv.scripts, name)
        script = _script_at(path)
        match = re.match(SHEBANG, script)
        if match:
            coding_line = match["coding"] or b""
            body = coding_line + script[match.end() :]
            write_atomically(path, with_shebang(venv.python, body), 0o755)
            changed.add(path)
    return changed


def _update_record(dist_info: str, changed: set[str], venv: Virtualenv) -> None:
    """A wheel may leave a hash out, but only a hash can later show that the program has not changed a file."""
    rows = read_record(dist_info)
    own_path = os.path.join(dist_info, "RECORD")
    outdated = [path for path, (_, digest, _) in rows.items() if not digest or long_path(path) in changed]
    outdated = [path for path in outdated if path != own_path and os.path.isfile(long_path(path))]
    if outdated:
        for path in outdated:
            rows[path] = row_of(path, venv.packages)
        write_record(dist_info, rows.values())


def _files_of_namesake(source: Virtualenv, venv: Virtualenv) -> list[str]:
    """The project takes the place of a package of its name, and of the placeholder that stands for it."""
    namesake = dist_infos(source.packages).get(venv.own_package)
    return [namesake, *read_record(namesake)] if namesake else []


def adopt_packages(source: Virtualenv, venv: Virtualenv) -> None:
    skipped = set(map(long_path, _files_of_namesake(source, venv)))
    changed = _link_tree(long_path(source.folder), long_path(venv.folder), skipped)
    changed.update(map(long_path, _repoint_scripts(venv)))
    packages = venv.dependencies()
    if os.name == "nt":  # There the Python's path is inside each command's .exe file.
        for name in sorted(packages, reverse=True):  # As with pip, the first name wins a command.
            changed.update(map(long_path, add_entry_points(venv, packages[name])))
    for dist_info in packages.values():
        with contextlib.suppress(FileNotFoundError):  # It has no RECORD.
            _update_record(dist_info, changed, venv)


def adopt_bytecode(source: Virtualenv, venv: Virtualenv, files: list[str]) -> None:
    """Take what another version has compiled of the very same files."""
    folders = {os.path.dirname(native(name)) for name in files if name.endswith(".py")}
    for folder in folders:
        theirs = path_of(source.packages, folder)
        ours = path_of(venv.packages, folder)
        for name in names_in(os.path.join(theirs, "__pycache__")):
            module = name.split(".")[0] + ".py"
            cache = os.path.join("__pycache__", name)
            with contextlib.suppress(FileNotFoundError, FileExistsError):
                is_same = stamp(os.path.join(theirs, module)) == stamp(os.path.join(ours, module))
                if is_same and name.endswith(".pyc") and is_loadable(os.path.join(theirs, cache)):
                    os.makedirs(os.path.join(ours, "__pycache__"), exist_ok=True)
                    link_file(os.path.join(theirs, cache), os.path.join(ours, cache))
