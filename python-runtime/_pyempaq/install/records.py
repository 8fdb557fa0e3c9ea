"""The RECORD files, which list what each package has put into a virtualenv."""

from __future__ import annotations

import base64
import csv
import io
import os
import re
from typing import Iterable

from ..pyz import sha256_of
from ..system.files import long_path, names_in, native, write_atomically


def normalize(name: str) -> str:
    """A package's name as an index compares it."""
    return re.sub(r"[-_.]+", "-", name).lower()


def dist_infos(packages: str) -> dict[str, str]:
    """Each installed package's metadata folder, by its normalized name."""
    found = [name for name in names_in(packages) if name.endswith((".dist-info", ".egg-info"))]
    return {normalize(name.split("-")[0]): os.path.join(packages, name) for name in found}


def parse_record(content: bytes) -> list[list[str]]:
    """Rows of name, hash and size."""
    rows = []
    for row in csv.reader(content.decode("utf-8", "replace").splitlines()):
        if row:
            name, digest, size, *_ = row + ["", ""]  # A row may end after the name.
            rows.append([name, digest, size])
    return rows


def read_record(dist_info: str) -> dict[str, list[str]]:
    """Each file's row, by its full path."""
    if not dist_info.endswith(".dist-info"):
        return {}
    with open(long_path(os.path.join(dist_info, "RECORD")), "rb") as file:
        rows = parse_record(file.read())
    packages = os.path.dirname(dist_info)
    return {os.path.normpath(os.path.join(packages, native(name))): [name, digest, size] for name, digest, size in rows}


def write_record(dist_info: str, rows: Iterable[list[str]]) -> None:
    text = io.StringIO()
    csv.writer(text).writerows(sorted(rows))
    write_atomically(long_path(os.path.join(dist_info, "RECORD")), text.getvalue().encode("utf-8", "surrogateescape"))


def as_in_record(sha256: str) -> str:
    return "sha256=" + base64.urlsafe_b64encode(bytes.fromhex(sha256)).decode().rstrip("=")


def digest_of(path: str) -> str:
    with open(long_path(path), "rb", buffering=0) as file:
        return as_in_record(sha256_of(file))


def row_of(path: str, packages: str) -> list[str]:
    """The row of a file as it is now."""
    name = os.path.relpath(path, packages).replace(os.sep, "/")
    return [name, digest_of(path), str(os.path.getsize(long_path(path)))]


def fits_row(path: str, row: list[str]) -> bool:
    """Whether a file is as its row says, as far as the row says anything. A missing one is no matter of content."""
    _, digest, size = row
    if path.endswith(".pyc") or not os.path.isfile(long_path(path)):
        return True
    if digest.startswith("sha256="):
        return digest_of(path) == digest
    return not size or str(os.path.getsize(long_path(path))) == size
