"""A pack at the end of a standalone file, behind a starter, a Python and the cargo: a zip of that Python's wheels."""

from __future__ import annotations

import json
import zipfile
from typing import TYPE_CHECKING

from ..errors import damaged
from ..pyz import WHEELS, FileRange, Pack, sha256_of

if TYPE_CHECKING:
    from ..metadata import CargoContents

FIRST_LINE = b"#!/usr/bin/env python3\n"
BYTECODE = "bytecode.zip"
# Someone may have given a plain pack another first line.
LONGEST_FIRST_LINE = 1000


def _first_member_offset(pack: Pack) -> int:
    return min(member.header_offset for member in pack.archive.infolist())


def is_in_standalone_file(pack: Pack) -> bool:
    return _first_member_offset(pack) > LONGEST_FIRST_LINE


class StandalonePack(Pack):
    def __init__(self, path: str) -> None:
        super().__init__(path)
        start = _first_member_offset(self) - len(FIRST_LINE)
        try:
            self.cargo = zipfile.ZipFile(FileRange(self.file, 0, start))
            self.contents: CargoContents = json.loads(self.cargo.read("contents.json"))
            self.licences = self.cargo.read("licences.txt").decode()
        except Exception as error:
            raise damaged(error) from None
        self.start = start
        self.size = self.contents["pack"]["size"]  # A signature may follow, so the file's end says nothing.
        self.has_all_wheels = True

    def wheel_names(self) -> list[str]:
        return [*super().wheel_names(), *self.contents["wheels"]]

    def open_wheel(self, name: str) -> FileRange:
        if name in self.contents["wheels"]:
            return self.stored_member(self.cargo, WHEELS + name)
        return super().open_wheel(name)

    def open_bytecode(self) -> FileRange | None:
        return self.stored_member(self.cargo, BYTECODE) if self.contents["bytecode"] else None

    def verify(self) -> None:
        super().verify()
        if self.sha256() != self.contents["pack"]["sha256"]:
            raise damaged("the pack in it does not match its digest")
        digests = {WHEELS + name: digest for name, digest in self.contents["wheels"].items()}
        if self.contents["bytecode"]:
            digests[BYTECODE] = self.contents["bytecode"]
        for name, digest in digests.items():
            if name not in self.cargo.namelist() or sha256_of(self.stored_member(self.cargo, name)) != digest:
                raise damaged(f"{name} does not match its digest")
