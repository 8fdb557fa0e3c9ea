"""Install one wheel, as the wheel specification says."""

from __future__ import annotations

import os
import re
import shutil
import sys
import threading
from zipfile import ZipFile, ZipInfo

from ...errors import Doubt, Failure
from ...install.records import parse_record, row_of, write_record
from ...system.files import long_path, native, write_atomically
from ...system.host import python_version
from ..scripts import add_entry_points, with_shebang
from ..virtualenv import Virtualenv

OUTSIDE = r"^/|\\|^\w:|(^|/)\.\.(/|$)"
NEW_FILE = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | getattr(os, "O_BINARY", 0)


class Wheel:
    """Checks all of a wheel's names, and works out where each file goes, before anything is written."""

    def __init__(self, name: str, archive: ZipFile, venv: Virtualenv) -> None:
        self.name, self.archive, self.venv = name, archive, venv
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
        self.files = {self._destination(member.filename): member for member in members}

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

    def write(self, path: str, member: ZipInfo) -> list[str]:
        """Write one file, and return its row for RECORD."""
        packages = self.venv.packages
        is_script = ".data/scripts/" in member.filename and path.startswith(self.venv.scripts)
        mode = 0o777 if is_script or member.external_attr >> 16 & 0o111 else 0o666
        with self.archive.open(member) as source, open(os.open(long_path(path), NEW_FILE, mode), "wb") as file:
            first = source.readline(1000) if is_script else b""
            file.write(with_shebang(self.venv.python, source.read()) if first.startswith(b"#!python") else first)
            shutil.copyfileobj(source, file, 1 << 18)
        if first.startswith(b"#!python") or not self.recorded.get(member.filename):
            return row_of(path, packages)
        name = path[len(packages) + 1 :] if path.startswith(packages) else os.path.relpath(path, packages)
        return [name.replace(os.sep, "/"), self.recorded[member.filename], str(member.file_size)]

    def install(self, stop: threading.Event) -> None:
        packages = self.venv.packages
        dist_info = os.path.join(packages, native(self.info))
        for folder in {os.path.dirname(path) for path in self.files}:
            os.makedirs(long_path(folder), exist_ok=True)
        rows = {path: self.write(path, member) for path, member in self.files.items() if not stop.is_set()}
        if stop.is_set():
            return
        marks = {os.path.join(dist_info, "INSTALLER"): b"pyempaq\n", os.path.join(dist_info, "REQUESTED"): b""}
        for path, content in marks.items():
            write_atomically(path, content)
        rows.update({path: row_of(path, packages) for path in (*marks, *add_entry_points(self.venv, dist_info))})
        rows[os.path.join(dist_info, "RECORD")] = [f"{self.info}/RECORD", "", ""]
        write_record(dist_info, rows.values())


def settle_overlaps(wheels: list[Wheel]) -> None:
    """Wheels are unpacked side by side, so a file that several hold is written again. As with pip, the first wins."""
    owners: dict[str, Wheel] = {}
    for wheel in sorted(wheels, key=lambda wheel: wheel.name):
        for path in wheel.files:
            owner = owners.setdefault(path, wheel)
            if owner is not wheel:
                owner.write(path, owner.files[path])
