"""The files that came with an install's pack, as they were before the program first ran."""

from __future__ import annotations

import contextlib
import functools
import json
import os
import re
import stat
from zipfile import BadZipFile, ZipFile

from ..pyz import CHUNK, Pack, sha256_of
from ..system.files import entries_below, folders_above, native, path_of, read_json, write_json
from .fingerprints import FOLDER, Fingerprint, fingerprint, fingerprint_of_bytes, fingerprints_from_json
from .installation import installation_of, project_of, setup_time
from .layout import SHIPPED_FILE, START_FOLDER, Layout, version_name_of
from .unpack import can_hold, link_destination, unix_mode


def fingerprints_file(install: str) -> str:
    return os.path.join(install, START_FOLDER, "unpacked.json")


def wheel_file(install: str) -> str:
    """Its only key names the one of the project's own wheels that was unpacked."""
    return os.path.join(install, START_FOLDER, "wheel.json")


def record_fingerprints(install: str, project: str) -> None:
    """The project must be freshly unpacked."""
    write_json(fingerprints_file(install), {entry.name: fingerprint(entry.path) for entry in entries_below(project)})


def _fingerprints_in(archive: ZipFile) -> dict[str, Fingerprint]:
    files, links = {}, {}
    for member in archive.infolist():
        if member.is_dir() or not can_hold(member.filename):
            continue
        is_link = stat.S_ISLNK(unix_mode(member))
        if is_link and os.name == "nt":
            links[member.filename] = link_destination(member.filename, archive.read(member).decode("utf-8"))
            continue
        with archive.open(member) as file:
            files[member.filename] = fingerprint_of_bytes(iter(functools.partial(file.read, CHUNK), b""), None, is_link)
    for link, destination in links.items():  # On Windows, copies of its target stand in for a link.
        behind = [name for name in files if f"{name}/".startswith(f"{destination}/")]
        files.update({link + name[len(destination) :]: files[name] for name in behind})
    return {native(name): found for name, found in files.items()}


def _with_folders(files: dict[str, Fingerprint]) -> dict[str, Fingerprint]:
    return {**dict.fromkeys(folders_above(files), Fingerprint(FOLDER)), **files}


def _in_pack(path: str, install: str) -> dict[str, Fingerprint] | None:
    """None unless this is the pack that has made the install. It may be of any format, or PyEmpaq's."""
    with open(path, "rb") as file, ZipFile(file) as pack:
        is_named = native(json.loads(pack.read("metadata.json")).get("install", "")) == version_name_of(install)
        file.seek(0)
        if not is_named and sha256_of(file) != installation_of(install).get("pyz_hash"):
            return None
        files = {}
        for member in ["orig.zip", *(f"own-wheels/{name}" for name in read_json(wheel_file(install)))]:
            with pack.open(member) as inner, ZipFile(inner) as archive:
                for name, found in _fingerprints_in(archive).items():
                    is_in_wheel = member != "orig.zip"
                    files[re.sub(r"^[^/]+\.data/(purelib|platlib)/", "", name) if is_in_wheel else name] = found
        return _with_folders(files)


def _known_files(install: str, pack: Pack, layout: Layout) -> dict[str, Fingerprint] | None:
    """Released packs record no hashes, but the pack itself may still be around."""
    recorded = read_json(fingerprints_file(install))
    if recorded:
        return fingerprints_from_json(recorded)
    record = installation_of(install)
    if record:
        for path in [record.get("pyz_path", ""), *layout.stored_packs(), pack.path]:
            with contextlib.suppress(KeyError, OSError, ValueError, BadZipFile):
                files = _in_pack(path, install)
                if files is not None:
                    return files
    return None


@functools.lru_cache(1)
def _files_of_running(pack: Pack) -> dict[str, Fingerprint]:
    return _with_folders(_fingerprints_in(pack.payload()))


class Shipped:
    def __init__(self, install: str, pack: Pack, layout: Layout) -> None:
        known = _known_files(install, pack, layout)
        self.is_known = known is not None
        # In doubt they are the running pack's, so all that differs from those counts as written.
        self.files = _files_of_running(pack) if known is None else known
        listed = read_json(os.path.join(install, SHIPPED_FILE))
        self.checksums: dict[str, list[int]] = {native(name): checksum for name, checksum in listed.items()}
        self._project = project_of(install)
        self._set_up_at = setup_time(install)

    def names(self) -> list[str]:
        """Of what was certainly unpacked."""
        return list(self.files) if self.is_known else [name for name in self.checksums if can_hold(name)]

    def has(self, name: str, found: Fingerprint) -> bool:
        """Whether a pack holds this very content. Nothing less is enough to remove a file."""
        return name in self.files and self.files[name].content == found.content

    def seems_to_have(self, name: str, found: Fingerprint) -> bool:
        """Enough to let a new version's file take its place. With the pack gone, it goes by checksum and date."""
        if self.is_known or not self.checksums or not found.is_file_or_link():
            return self.has(name, found)
        if self.checksums.get(name) != found.checksum():
            return False
        return self.has(name, found) or os.lstat(path_of(self._project, name)).st_mtime <= self._set_up_at

    def has_other_mode(self, name: str, found: Fingerprint) -> bool:
        return found.mode is not None and name in self.files and self.files[name].mode not in (None, found.mode)
