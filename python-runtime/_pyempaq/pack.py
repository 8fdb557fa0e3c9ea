"""Read and verify the running .pyz."""

from __future__ import annotations

import hashlib
import io
import json
import struct
import zipfile
from typing import IO, Any

from .errors import damaged
from .files import native
from .host import system_name

CHUNK = 1 << 20
LOCAL_HEADER_SIZE = 30


def sha256_of(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in iter(lambda: file.read(CHUNK), b""):
        digest.update(chunk)
    return digest.hexdigest()


class Window(io.RawIOBase):
    """A range of a file, seen as a file: orig.zip is read where it lies."""

    def __init__(self, file: IO[bytes], start: int, size: int) -> None:
        self.file, self.start, self.size, self.position = file, start, size, 0

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        self.position = max(0, offset + (0, self.position, self.size)[whence])
        return self.position

    def read(self, size: int = -1) -> bytes:
        left = max(0, self.size - self.position)
        self.file.seek(self.start + self.position)
        data = self.file.read(left if size < 0 else min(size, left))
        self.position += len(data)
        return data


class Pack:
    def __init__(self, path: str) -> None:
        self.path = path
        # One handle throughout: what is verified is what is unpacked, even if the file is replaced.
        self.file = open(path, "rb")
        try:
            self.archive = zipfile.ZipFile(self.file)
            text = self.archive.read("metadata.json")
            self.metadata: dict[str, Any] = json.loads(text)
            content_id = hashlib.sha256(text.partition(b"\n")[2]).hexdigest()[:20]
            if self.metadata["install"] != f"{self.metadata['name']}-{content_id}":
                raise ValueError("metadata.json does not match its digest")
        except Exception as error:
            raise damaged(error) from None
        self.name = native(self.metadata["name"])
        self.settings: dict[str, Any] = self.metadata["systems"][system_name()]

    def verify(self) -> None:
        digests = self.metadata["digests"]
        try:
            for name in sorted({*digests, *self.archive.namelist()} - {"metadata.json"}):
                with self.archive.open(name) as member:
                    if sha256_of(member) != digests.get(name):
                        raise ValueError(f"{name} does not match its digest")
        except Exception as error:
            raise damaged(error) from None

    def sha256(self) -> str:
        self.file.seek(0)
        return sha256_of(self.file)

    def payload(self) -> zipfile.ZipFile:
        member = self.archive.getinfo("orig.zip")
        self.file.seek(member.header_offset)
        name_and_extra = struct.unpack("<HH", self.file.read(LOCAL_HEADER_SIZE)[-4:])
        start = member.header_offset + LOCAL_HEADER_SIZE + sum(name_and_extra)
        return zipfile.ZipFile(Window(self.file, start, member.file_size))
