"""Take a locked package from an installed version. A receipt says which RECORD a locked file has given."""

from __future__ import annotations

import contextlib
import csv
import os
from typing import Iterator

from ...errors import Doubt, Failure
from ...install.layout import INSTALLATION_FILE, READY_FILE, USES_FILE, Layout, version_name_of
from ...install.records import digest_of, dist_infos, read_record
from ...pyz import Pack
from ...system.files import link_file, long_path, names_in, native, read_json, write_json
from ..virtualenv import Virtualenv
from .lock import LockedPin, needed_pins
from .unpack_wheel import Package

RECEIPTS_FILE = "receipts.json"
# A shared virtualenv lies under this name while it is built again.
FORMER_VENV = "former"


def _record_digest(dist_info: str) -> str:
    return digest_of(os.path.join(dist_info, "RECORD"))


def write_receipts(venv: Virtualenv, packages: list[Package]) -> None:
    receipts = {}
    for package in packages:
        for key in package.keys:
            if key:
                receipts[key] = _record_digest(package.dist_info)
    write_json(os.path.join(os.path.dirname(venv.folder), RECEIPTS_FILE), receipts)


def lend_nothing(venv: Virtualenv) -> None:
    """With no receipt at all, other versions would take its packages for whole."""
    write_json(os.path.join(os.path.dirname(venv.folder), RECEIPTS_FILE), {"none": ""})


class Installed(Package):
    """A package that is linked from another virtualenv."""

    def __init__(self, name: str, dist_info: str, venv: Virtualenv) -> None:
        super().__init__(name, venv)
        self.dist_info = os.path.join(venv.packages, os.path.basename(dist_info))
        self.files = {}
        for source, row in read_record(dist_info).items():
            file_name, _, _ = row
            if file_name != f"{os.path.basename(dist_info)}/RECORD":
                path = os.path.normpath(os.path.join(venv.packages, native(file_name)))
                self.files[path] = (long_path(source), row)

    def is_whole(self) -> bool:
        return all(digest_of(source) == digest for source, (_, digest, _) in self.files.values())

    def write(self, path: str) -> list[str]:
        source, row = self.files[path]
        try:
            link_file(source, long_path(path))
        except FileNotFoundError:
            raise Doubt(f"{source} is gone") from None
        return list(row)


def _pins_of(install: str, layout: Layout) -> list[LockedPin]:
    """Empty unless its pack is within reach. The install's name has the pack's digest."""
    from ...linking.versions import Versions

    version_name = version_name_of(install)
    origin = read_json(os.path.join(install, INSTALLATION_FILE)).get("pyz_path", "")
    for path in Versions(layout).pack_of(version_name), origin:
        with contextlib.suppress(Doubt, Failure, KeyError, OSError), contextlib.closing(Pack(path)) as pack:
            if native(pack.metadata["install"]) == version_name:
                pack.verify()
                return needed_pins(pack)
    return []


def _receipts_from_packs(folder: str, layout: Layout) -> Iterator[tuple[str, str]]:
    """For a shared virtualenv that has no receipts. No user installs into it, so it holds what its lock names."""
    found = dist_infos(Virtualenv(os.path.join(folder, "venv")).packages)
    for install in layout.installs():
        if os.path.basename(folder) in read_json(os.path.join(install, USES_FILE)):
            for locked in _pins_of(install, layout):
                dist_info = found.get(locked.pin["name"], "")
                if dist_info.endswith(f"-{locked.pin['version']}.dist-info"):
                    with contextlib.suppress(OSError):
                        yield locked.receipt_key(), _record_digest(dist_info)


class EarlierVersions:
    def __init__(self, layout: Layout) -> None:
        self.receipts: list[tuple[str, str]] = []  # A key, and the digest of a RECORD.
        self.dist_infos: list[tuple[str, str]] = []  # A package's name, and its folder.
        for name in names_in(layout.shared):
            folder = os.path.join(layout.shared, name)
            if name.endswith(f"-{layout.python_tag}"):
                receipts = read_json(os.path.join(folder, RECEIPTS_FILE))
                self.receipts += receipts.items()
                if not receipts and os.path.exists(os.path.join(folder, READY_FILE)):
                    self.receipts += _receipts_from_packs(folder, layout)
                for venv in "venv", FORMER_VENV:
                    self.dist_infos += dist_infos(Virtualenv(os.path.join(folder, venv)).packages).items()

    def find_whole(self, name: str, keys: list[str], venv: Virtualenv) -> Package | None:
        for found, dist_info in self.dist_infos:
            if found == name:
                with contextlib.suppress(OSError, csv.Error):
                    package = Installed(name, dist_info, venv)
                    digest = _record_digest(dist_info)
                    package.keys = [key for key in keys if key and (key, digest) in self.receipts]
                    if package.keys and package.is_whole():
                        return package
        return None
