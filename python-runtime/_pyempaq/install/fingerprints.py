"""What lies under a name, in a form that can be stored and compared."""

from __future__ import annotations

import hashlib
import os
import stat
import zlib
from typing import Any, Iterable, NamedTuple

from ..pyz import CHUNK
from ..system.files import is_junction

FOLDER = "folder"
LINK = "link "
# These two stand for a file that came with the pack: the user has deleted it, or has changed only its mode.
DELETED = "deleted"
AS_SHIPPED = "as shipped"


class Fingerprint(NamedTuple):
    content: str  # A file's SHA-256, LINK and the SHA-256 of a link's target, or one of the other words above.
    mode: int | None = None  # None where it is unknown or means nothing.
    # Released packs know a file by these two. A CRC proves nothing: a file can change and keep it.
    size: int = 0
    crc: int = 0

    def is_on_disk(self) -> bool:
        return self.content not in (DELETED, AS_SHIPPED)

    def is_file_or_link(self) -> bool:
        return self.content not in (DELETED, AS_SHIPPED, FOLDER)

    def is_folder_or_link(self) -> bool:
        return self.content == FOLDER or self.content.startswith(LINK)

    def checksum(self) -> list[int]:
        return [self.size, self.crc]


def fingerprint_of_bytes(chunks: Iterable[bytes], mode: int | None, is_link: bool = False) -> Fingerprint:
    digest = hashlib.sha256()
    size = crc = 0
    for chunk in chunks:
        digest.update(chunk)
        crc = zlib.crc32(chunk, crc)
        size += len(chunk)
    return Fingerprint((LINK if is_link else "") + digest.hexdigest(), mode, size, crc)


def fingerprint(path: str) -> Fingerprint:
    """Of a file, a link or a bare folder."""
    mode = os.lstat(path).st_mode
    if stat.S_ISREG(mode):
        with open(path, "rb", buffering=0) as file:
            return fingerprint_of_bytes(iter(lambda: file.read(CHUNK), b""), stat.S_IMODE(mode))
    if stat.S_ISLNK(mode) or is_junction(path):
        return fingerprint_of_bytes([os.fsencode(os.readlink(path))], mode=None, is_link=True)
    return Fingerprint(FOLDER, stat.S_IMODE(mode) | stat.S_IRWXU)  # Files must be able to arrive in a copy of it.


def fingerprints_from_json(stored: dict[str, Any]) -> dict[str, Fingerprint]:
    return {name: Fingerprint(*values) for name, values in stored.items()}


def have_same_content(first: str, second: str) -> bool:
    are_there = all(os.path.isfile(path) or os.path.islink(path) for path in (first, second))
    return are_there and fingerprint(first).content == fingerprint(second).content
