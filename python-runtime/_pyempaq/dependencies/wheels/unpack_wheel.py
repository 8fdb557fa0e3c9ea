"""Install wheels side by side, with the result that pip gets one by one."""

from __future__ import annotations

import os
import re
import shutil
import sys
import threading
from collections import Counter
from typing import Any
from zipfile import ZipFile

from ...errors import Doubt, Failure
from ...install.records import parse_record, row_of, write_record
from ...system.files import is_inside, long_path, native, remove, write_atomically
from ...system.host import python_version
from ..scripts import add_entry_points, with_shebang
from ..virtualenv import Virtualenv
from .omit import Omitted

# A name that is absolute, or has a backslash, a drive or "..".
OUTSIDE = r"^/|\\|^\w:|(^|/)\.\.(/|$)"
NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
EXECUTABLE_IN_ZIP = 0o111 << 16
LONGEST_FIRST_LINE = 1000
CHUNK = 1 << 18


class Package:
    files: dict[str, Any]  # What each is made from, by its path.
    dist_info: str

    def __init__(self, name: str, venv: Virtualenv) -> None:
        self.name, self.venv = name, venv
        self.keys: list[str] = []  # Those of its receipts.
        self.commands: list[str] = []
        self.rows: dict[str, list[str]] = {}
        self.clashes: set[str] = set()  # In lower case, since many disks ignore case.

    def listed_paths(self) -> list[str]:
        """Those of the whole package, as far as it tells."""
        return list(self.files)

    def leave_out(self, omitted: Omitted) -> None:
        if omitted.patterns and any(map(omitted.covers, self.listed_paths())):
            self.files = {path: source for path, source in self.files.items() if not omitted.covers(path)}
            self.keys = [omitted.receipt_key(key) for key in self.keys]

    def write(self, path: str) -> list[str]:
        """Return the file's row. Never write into a file that exists: another version may share it."""
        raise NotImplementedError

    def place(self, stop: threading.Event) -> None:
        """The part that can run beside other packages. Scripts wait, as a command may have the same name."""
        for folder in {os.path.dirname(path) for path in self.files}:
            os.makedirs(long_path(folder), exist_ok=True)
        for path in self.files:
            if not stop.is_set() and not is_inside(path, self.venv.scripts):
                try:
                    self.rows[path] = self.write(path)
                except FileExistsError:
                    self.clashes.add(path.lower())

    def finish(self, clashes: set[str]) -> None:
        """The part in which a later package overwrites an earlier one."""
        for path in self.files:
            if path not in self.rows or path.lower() in clashes:
                remove(path)
                self.rows[path] = self.write(path)
        self.commands = add_entry_points(self.venv, self.dist_info)
        self.rows.update({path: row_of(path, self.venv.packages) for path in self.commands})


class Wheel(Package):
    """Checks all of a wheel's names, and works out where each file goes, before anything is written."""

    def __init__(self, name: str, archive: ZipFile, venv: Virtualenv) -> None:
        super().__init__(name, venv)
        self.archive = archive
        members = [member for member in archive.infolist() if not member.is_dir()]
        for member in members:
            if re.search(OUTSIDE, member.filename) or (sys.platform == "win32" and ":" in member.filename):
                raise Failure(f'could not install "{name}": its file "{member.filename}" reaches outside its folder.')
        tops = {member.filename.split("/")[0] for member in members}
        infos = [top for top in tops if top.endswith(".dist-info")]
        if len(infos) != 1:
            raise Doubt(f"{name} has {len(infos)} .dist-info folders")
        self.info = infos[0]
        if not re.search(rb"(?m)^Wheel-Version: 1\.", self._read_info("WHEEL")):
            raise Doubt(f"{name} is in a wheel format that we do not know")
        self.recorded = {file: digest for file, digest, _ in parse_record(self._read_info("RECORD"))}
        self.dist_info = os.path.join(venv.packages, native(self.info))
        self.files = {
            self._destination(member.filename): member for member in members if member.filename != f"{self.info}/RECORD"
        }

    def listed_paths(self) -> list[str]:
        """A standalone file's wheel lacks the omitted files already, but its RECORD is the original."""
        return [*self.files, *map(self._destination, self.recorded)]

    def _read_info(self, name: str) -> bytes:
        try:
            return self.archive.read(f"{self.info}/{name}")
        except KeyError:
            raise Doubt(f"{self.name} has no {name}") from None

    def _destination(self, name: str) -> str:
        venv, folder = self.venv, self.venv.packages
        top, _, below_top = name.partition("/")
        if top.endswith(".data"):
            kind, _, name = below_top.partition("/")
            headers = os.path.join(venv.folder, "include", "site", f"python{python_version()}", self.name)
            folders = {
                "purelib": folder,
                "platlib": folder,
                "scripts": venv.scripts,
                "data": venv.folder,
                "headers": headers,
            }
            if kind not in folders or not name or name.startswith("/"):
                raise Doubt(f"{self.name} has a .data folder of an unknown kind")
            folder = folders[kind]
        path = os.path.normpath(os.path.join(folder, native(name)))
        if folder != venv.packages and os.path.islink(path):
            raise Failure(f'could not install "{self.name}": its file "{name}" reaches outside its folder.')
        return path

    def write(self, path: str) -> list[str]:
        member, packages = self.files[path], self.venv.packages
        is_script = ".data/scripts/" in member.filename and path.startswith(self.venv.scripts)
        mode = 0o777 if is_script or member.external_attr & EXECUTABLE_IN_ZIP else 0o666
        with self.archive.open(member) as source, open(os.open(long_path(path), NEW_FILE, mode), "wb") as file:
            first_line = source.readline(LONGEST_FIRST_LINE) if is_script else b""
            needs_shebang = first_line.startswith(b"#!python")
            if needs_shebang:
                file.write(with_shebang(self.venv.python, source.read()))
            else:
                file.write(first_line)
                shutil.copyfileobj(source, file, CHUNK)
        digest = self.recorded.get(member.filename, "")
        if needs_shebang or not digest.startswith("sha256="):
            return row_of(path, packages)
        # Cutting is much faster than relpath.
        name = path[len(packages + os.sep) :] if path.startswith(packages) else os.path.relpath(path, packages)
        return [name.replace(os.sep, "/"), digest, str(member.file_size)]

    def finish(self, clashes: set[str]) -> None:
        super().finish(clashes)
        for name, content in {"INSTALLER": b"pyempaq\n", "REQUESTED": b""}.items():
            path = os.path.join(self.dist_info, name)
            write_atomically(path, content)
            self.rows[path] = row_of(path, self.venv.packages)


def finish_in_order(packages: list[Package]) -> None:
    """pip installs a lock from its last name to its first, so the first wins a file."""
    clashes = {path for package in packages for path in package.clashes}
    for package in sorted(packages, key=lambda package: package.name, reverse=True):
        package.finish(clashes)
    owners = Counter(path.lower() for package in packages for path in package.rows)
    for package in packages:
        # A loser's RECORD lists what is there, or the winner's file would pass for the program's work.
        for path, (_, own_digest, _) in package.rows.items():
            if owners[path.lower()] > 1:
                package.rows[path] = row_of(path, package.venv.packages)
                _, digest, _ = package.rows[path]
                if digest != own_digest and path not in package.commands:
                    package.keys = []  # It is not what its wheel gives, so it gets no receipt.
        own_row = [f"{os.path.basename(package.dist_info)}/RECORD", "", ""]
        write_record(package.dist_info, [*package.rows.values(), own_row])
