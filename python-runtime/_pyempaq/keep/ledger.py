"""The record of all copies of the kept files, which outlasts a start."""

from __future__ import annotations

import os

from ..install.layout import COPIES_FILE, Layout
from ..install.written import installation_of
from ..pyz import Pack
from ..system.files import read_json, write_json
from .copy import Copy
from .files import fingerprints, kept_names, matching_files


def _copy_found_in(folder: str) -> Copy:
    record = installation_of(folder)
    identity = record.get("id") or record.get("timestamp") or ""  # Released packs give their installs no id.
    return Copy(folder, identity, own_patterns=list(record.get("keep") or []))


class Ledger:
    """Whoever opens it holds the setup lock of `layout.records`."""

    def __init__(self, pack: Pack, layout: Layout) -> None:
        self.pack = pack
        self.layout = layout
        self.file = os.path.join(layout.records, COPIES_FILE)
        stored = read_json(self.file)
        self.changes: int = stored.get("changes", 0)
        # The names of folders that were set aside and must never come back.
        self.overruled: list[str] = stored.get("overruled", [])
        self.copies: dict[str, Copy] = {}
        for name, record in stored.get("copies", {}).items():
            copy = _copy_found_in(os.path.join(layout.base, name))
            if os.path.isdir(copy.folder) and copy.identity == record["identity"]:
                copy.restore(record)
                self.copies[copy.folder] = copy

    def save(self) -> None:
        copies = {os.path.relpath(folder, self.layout.base): copy.record() for folder, copy in self.copies.items()}
        write_json(self.file, {"changes": self.changes, "overruled": self.overruled, "copies": copies})

    def copy_in(self, folder: str) -> Copy:
        if folder not in self.copies:
            self.copies[folder] = _copy_found_in(folder)
        return self.copies[folder]

    def is_set_aside(self, copy: Copy) -> bool:
        return os.path.dirname(copy.folder) == self.layout.set_aside

    def names_of(self, copy: Copy) -> list[str]:
        """Those of a copy's files that the running pack keeps."""
        return sorted(matching_files(copy.folder, self.pack.metadata["keep"]) & set(copy.files))

    def content_of(self, copy: Copy) -> dict[str, list[int]]:
        return {name: copy.files[name] for name in self.names_of(copy)}

    def count_change(self, copy: Copy) -> None:
        self.changes += 1
        copy.history[f"{os.path.basename(copy.folder)} {copy.identity}"] = self.changes
        copy.duplicated = set()

    def read_files(self, copy: Copy) -> None:
        patterns = sorted({*copy.watched_patterns, *copy.own_patterns, *self.pack.metadata["keep"]})
        copy.files = fingerprints(copy.folder, kept_names(copy.folder, patterns, self.pack))
        copy.watched_patterns = patterns

    def look_for_change(self, copy: Copy) -> None:
        """Its program must have stopped. A file that only a new pattern brings into view is no change."""
        before = copy.files
        known_names = kept_names(copy.folder, copy.watched_patterns, self.pack)
        self.read_files(copy)
        after = {name: copy.files.get(name) for name in known_names}
        has_first_files = copy.files and not copy.history
        if after != before or has_first_files:
            self.count_change(copy)

    def overrule(self, folder: str) -> None:
        """Never take files from this folder, which was set aside."""
        self.copies.pop(folder, None)
        self.overruled = sorted({*self.overruled, os.path.basename(folder)})

    def record_set_aside(self, copy: Copy, folder: str) -> None:
        """The install is about to go. Its files stay in the running, in case they are the newest."""
        self.overruled = [name for name in self.overruled if name != os.path.basename(folder)]
        moved = self.copy_in(folder)
        moved.own_patterns = copy.own_patterns
        moved.watched_patterns = copy.watched_patterns
        moved.files = copy.files
        moved.is_stopgap = copy.is_stopgap
        moved.take_in(copy.history)
