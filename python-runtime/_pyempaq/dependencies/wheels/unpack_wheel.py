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

OUTSIDE = r"^/|\\|^\w:|(^|/)\.\.(/|$)"
NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


class Package:
    files: dict[str, Any]  # What each is made from, by its path.
    dist_info: str

    def __init__(self, name: str, venv: Virtualenv) -> None:
        self.name, self.venv = name, venv
        self.keys: list[str] = []  # Those of its receipts.
        self.commands: list[str] = []
        self.rows: dict[str, list[str]] = {}
        self.clashes: set[str] = set()  # In lower case, since many disks ignore case.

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
        infos = {top for top in (member.filename.partition("/")[0] for member in members) if top.endswith(".dist-info")}
        if len(infos) != 1:
            raise Doubt(f"{name} has {len(infos)} .dist-info folders")
        self.info = infos.pop()
        if not re.search(rb"(?m)^Wheel-Version: 1\.", self._read_info("WHEEL")):
            raise Doubt(f"{name} is in a wheel format that we do not know")
        self.recorded = {row[0]: row[1] for row in parse_record(self._read_info("RECORD"))}
        self.dist_info = os.path.join(venv.packages, native(self.info))
        self.files = {
            self._destination(member.filename): member for member in members if member.filename != f"{self.info}/RECORD"
        }

    def _read_info(self, name: str) -> bytes:
        try:
            return self.archive.read(f"{self.info}/{name}")
        except KeyError:
            raise Doubt(f"{self.name} has no {name}") from None

    def _destination(self, name: str) -> str:
        venv, folder = self.venv, self.venv.packages
        if name.partition("/")[0].endswith(".data"):
            _, kind, name = [*name.split("/", 2), "", ""][:3]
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
        mode = 0o777 if is_script or member.external_attr >> 16 & 0o111 else 0o666
        with self.archive.open(member) as source, open(os.open(long_path(path), NEW_FILE, mode), "wb") as file:
            first = source.readline(1000) if is_script else b""
            file.write(with_shebang(self.venv.python, source.read()) if first.startswith(b"#!python") else first)
            shutil.copyfileobj(source, file, 1 << 18)
        if first.startswith(b"#!python") or not self.recorded.get(member.filename, "").startswith("sha256="):
            return row_of(path, packages)
        name = path[len(packages) + 1 :] if path.startswith(packages) else os.path.relpath(path, packages)
        return [name.replace(os.sep, "/"), self.recorded[member.filename], str(member.file_size)]

    def finish(self, clashes: set[str]) -> None:
        super().finish(clashes)
        for name, content in ("INSTALLER", b"pyempaq\n"), ("REQUESTED", b""):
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
        for path, row in package.rows.items():
            if owners[path.lower()] > 1:
                package.rows[path] = row_of(path, package.venv.packages)
                if package.rows[path][1] != row[1] and path not in package.commands:
                    package.keys = []
        own_row = [f"{os.path.basename(package.dist_info)}/RECORD", "", ""]
        write_record(package.dist_info, [*package.rows.values(), own_row])
