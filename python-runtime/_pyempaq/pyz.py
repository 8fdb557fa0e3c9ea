"""Read and verify the running .pyz."""

from __future__ import annotations

import atexit
import hashlib
import io
import json
import os
import struct
import threading
import zipfile
from typing import IO, TYPE_CHECKING

from .errors import damaged
from .system.files import native
from .system.host import system_name

if TYPE_CHECKING:
    from .metadata import Metadata, OwnWheel

RUNTIME = "_pyempaq/"
WHEELS = "wheels/"
CHUNK = 1024 * 1024
CONTENT_ID_LENGTH = 20
# What lies before a member in a zip. It ends in the lengths of the name and of the extra field, which follow it.
LOCAL_HEADER = struct.Struct("<26xHH")
SLOW_UNPACK_BYTES = 5_000_000


def sha256_of(file: IO[bytes] | FileRange) -> str:
    digest = hashlib.sha256()
    for chunk in iter(lambda: file.read(CHUNK), b""):
        digest.update(chunk)
    return digest.hexdigest()


class FileRange(io.RawIOBase):
    """A range of a file, seen as a file: orig.zip and the wheels are read where they lie."""

    lock = threading.Lock()  # Several threads read ranges of the one open pack.

    def __init__(self, file: IO[bytes], start: int, size: int) -> None:
        self.file = file
        self.start = start
        self.size = size
        self.position = 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        origins = {os.SEEK_SET: 0, os.SEEK_CUR: self.position, os.SEEK_END: self.size}
        self.position = max(0, origins[whence] + offset)
        return self.position

    def read(self, size: int = -1) -> bytes:
        left = max(0, self.size - self.position)
        with self.lock:
            self.file.seek(self.start + self.position)
            data = self.file.read(left if size < 0 else min(size, left))
        self.position += len(data)
        return data


class Pack:
    """The open .pyz, with its metadata and the settings for this system."""

    def __init__(self, path: str) -> None:
        self.path = path
        # One handle throughout: what is verified is what is unpacked, even if the file is replaced.
        self.file = open(path, "rb")
        atexit.register(self.file.close)
        self.start = 0
        self.size = os.fstat(self.file.fileno()).st_size
        try:
            self.archive = zipfile.ZipFile(self.file)
            text = self.archive.read("metadata.json")
            self.metadata: Metadata = json.loads(text)
            _line_with_id, _, other_lines = text.partition(b"\n")
            content_id = hashlib.sha256(other_lines).hexdigest()[:CONTENT_ID_LENGTH]
            if self.metadata["install"] != f"{self.metadata['name']}-{content_id}":
                raise ValueError("metadata.json does not match its digest")
        except Exception as error:
            raise damaged(error) from None
        self.name = native(self.metadata["name"])
        self.settings = self.metadata["systems"][system_name()]
        self.package = self.metadata["package"]
        self.own_wheel = ""
        self.has_all_wheels = bool(self.metadata["bundle"])
        self.licences = ""

    def take_own_wheel(self, wheel: OwnWheel | None) -> None:
        """Only for the running pack. One wheel may have commands that another lacks."""
        if wheel:
            self.own_wheel = wheel["file"]
            self.package = wheel["package"] or self.metadata["package"]

    def close(self) -> None:
        self.file.close()

    def title(self) -> str:
        """The name that windows and alerts show."""
        desktop = self.metadata["desktop"]
        return desktop["name"] if desktop else self.metadata["name"]

    def has_window(self) -> bool:
        """Whether it is a desktop program that wants no terminal."""
        desktop = self.metadata["desktop"]
        return desktop is not None and not desktop["terminal"]

    def is_standalone_file(self) -> bool:
        return self.start > 0

    def has_dependencies(self) -> bool:
        return bool(self.settings["requirements"] or self.settings["dependencies"])

    def has_default(self) -> bool:
        """False if the first argument has to pick one of a package's commands."""
        return any(key in self.settings["exec"] for key in ("script", "module", "entrypoint", "function"))

    def has_restrictions(self) -> bool:
        needs = self.metadata
        bounds = needs["minimum-python"] or needs["maximum-python"] or needs["excluded-pythons"]
        return bool(bounds or needs["modules"] or needs["own-wheels"])

    def is_large(self) -> bool:
        """True if unpacking takes long enough to show."""
        return self.size > SLOW_UNPACK_BYTES

    def _digests(self) -> dict[str, str]:
        """As the metadata has them: one for each member, but only one for all of the runtime."""
        digests = {}
        runtime_listing = ""
        for name in sorted(set(self.archive.namelist()) - {"metadata.json"}):
            with self.archive.open(name) as member:
                digest = sha256_of(member)
            if name.startswith(RUNTIME):
                runtime_listing += f"{digest}  {name}\n"
            else:
                digests[name] = digest
        digests[RUNTIME] = hashlib.sha256(runtime_listing.encode()).hexdigest()
        return digests

    def verify(self) -> None:
        """Raise if any member differs from its digest, is missing, or has none."""
        try:
            actual = self._digests()
        except Exception as error:
            raise damaged(error) from None
        expected = self.metadata["digests"]
        for name in sorted({*actual, *expected}):
            if actual.get(name) != expected.get(name):
                raise damaged(f"{name} does not match its digest")

    def content(self) -> FileRange:
        """The .pyz, without a standalone file around it."""
        return FileRange(self.file, self.start, self.size)

    def sha256(self) -> str:
        return sha256_of(self.content())

    def stored_member(self, archive: zipfile.ZipFile, name: str) -> FileRange:
        member = archive.getinfo(name)
        header = FileRange(self.file, member.header_offset, LOCAL_HEADER.size).read()
        name_length, extra_length = LOCAL_HEADER.unpack(header)
        start = member.header_offset + LOCAL_HEADER.size + name_length + extra_length
        return FileRange(self.file, start, member.file_size)

    def wheel_names(self) -> list[str]:
        """Of the dependencies that need no download."""
        return [name[len(WHEELS) :] for name in self.archive.namelist() if name.startswith(WHEELS)]

    def open_wheel(self, name: str) -> FileRange:
        return self.stored_member(self.archive, WHEELS + name)

    def open_bytecode(self) -> FileRange | None:
        """A zip of what was compiled of the dependencies when packing. Only a standalone file has one."""
        return None

    def payload(self) -> zipfile.ZipFile:
        """The project's files."""
        files = self.stored_member(self.archive, "orig.zip")
        if not self.own_wheel:
            return zipfile.ZipFile(files)
        from .own_wheels.payload import PayloadWithWheel

        wheel = self.stored_member(self.archive, f"own-wheels/{self.own_wheel}")
        return PayloadWithWheel(files, zipfile.ZipFile(wheel))
