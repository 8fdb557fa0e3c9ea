"""The files that `omit` leaves out. The packer's lock/omit.ts has the same rule, and a test holds the two together."""

from __future__ import annotations

import hashlib
import json
import os
import re

from ...install.patterns import Globs
from ...install.records import read_record, write_record
from ...system.files import is_inside, long_path, remove, remove_if_empty
from ..virtualenv import Virtualenv

# A package's metadata stays whole, and so do its licences wherever they lie.
ALWAYS_STAYS = re.compile(r"(?i)^[^/]+\.dist-info/|(^|[/_.-])(licen[cs]e|copying|copyright|notice)")


class Omitted:
    def __init__(self, patterns: list[str], venv: Virtualenv) -> None:
        self.patterns, self.venv = patterns, venv
        self.globs = Globs(patterns, ignores_case=False)

    def covers(self, path: str) -> bool:
        if not self.patterns or not is_inside(path, self.venv.packages):
            return False
        name = path[len(self.venv.packages + os.sep) :].replace(os.sep, "/")
        return self.globs.cover(name) and not ALWAYS_STAYS.search(name)

    def receipt_key(self, key: str) -> str:
        """A package that has lost files must not pass for the whole one."""
        return hashlib.sha256(json.dumps([key, self.patterns]).encode()).hexdigest() if key else ""

    def remove_files(self) -> None:
        """For a virtualenv that pip or uv has filled."""
        for dist_info in self.venv.dependencies().values():
            rows = read_record(dist_info)
            omitted = list(filter(self.covers, rows))
            for path in omitted:
                remove(path)
                del rows[path]
                self._remove_empty_folders(os.path.dirname(path))
            if omitted:
                write_record(dist_info, rows.values())

    def _remove_empty_folders(self, folder: str) -> None:
        """Python would import one as a package."""
        while folder != self.venv.packages:
            remove_if_empty(long_path(folder))
            folder = os.path.dirname(folder)
