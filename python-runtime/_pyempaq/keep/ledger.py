"""The record of all copies of the kept files, which outlasts a start."""

from __future__ import annotations

import contextlib
import os
from typing import Any, Iterator

from ..install.fingerprints import Fingerprint
from ..install.installation import installation_of, project_of
from ..install.layout import COPIES_FILE, KEPT_FILES_FILE, Layout, make_project_folder
from ..install.locks import setup_lock
from ..install.patterns import SQLITE_SIDE_FILES, Patterns, behind_inner_links
from ..install.shipped import Shipped
from ..install.written import Project
from ..linking.versions import Versions
from ..pyz import Pack
from ..system.files import read_json, write_json
from .copy import Change, Copy
from .files import are_kept, last_change, names_with_content, read_kept


def _copy_found_in(folder: str) -> Copy:
    record = installation_of(folder)
    identity = record.get("id") or record.get("timestamp") or ""  # The first releases give their installs no id.
    return Copy(folder, identity, own_patterns=list(record.get("keep") or []))


def _checksums(files: dict[str, Fingerprint], shipped: Shipped) -> dict[str, list[int]]:
    """What a released pack finds when it looks at these files. If the record differs, it takes that for a change."""
    unpacked = shipped.checksums or {name: found.checksum() for name, found in shipped.files.items()}
    checksums = {name: files[name].checksum() for name in names_with_content(files)}

    def is_noticed(name: str) -> bool:
        return checksums[name] != unpacked.get(name) or any(name + end in checksums for end in SQLITE_SIDE_FILES)

    return {name: checksums[name] for name in checksums if is_noticed(name)}


class Ledger:
    """Use `opened_ledger`, which holds its lock."""

    def __init__(self, pack: Pack, layout: Layout) -> None:
        self.pack = pack
        self.layout = layout
        # Those of the running pack.
        self.patterns = list(pack.metadata["keep"])
        for install in layout.installs():
            self.patterns += behind_inner_links(pack.metadata["keep"], project_of(install))
        self._projects: dict[str, Project] = {}

        shared = read_json(os.path.join(layout.records, COPIES_FILE))
        own = read_json(os.path.join(layout.records, KEPT_FILES_FILE))
        self.changes: int = shared.get("changes", 0)
        # The names of folders that were set aside and must never come back by themselves.
        self.overruled: list[str] = shared.get("overruled", [])
        # The name of the `folder` that a conflict has set aside last, and its `files`.
        self.restorable: dict[str, Any] = own.get("restorable", {})
        # The version that the user has rolled back to, until its files have met the newer ones again.
        self.rolled_back_to: str | None = Versions(layout).rolled_back_to or own.get("rolled_back_to")
        self.copies: dict[str, Copy] = {}
        for name, record in shared.get("copies", {}).items():
            copy = _copy_found_in(os.path.join(layout.base, name))
            if os.path.isdir(copy.folder) and copy.identity == record["identity"]:
                copy.load(record, own.get("copies", {}).get(name, {}))
                self.copies[copy.folder] = copy
        if self.changes != own.get("changes", 0):  # A released pack has counted on.
            self.doubt_duplicates()

    def save(self) -> None:
        copies = {os.path.relpath(folder, self.layout.base): copy for folder, copy in self.copies.items()}
        shared = {name: copy.shared_record() for name, copy in copies.items()}
        own = {name: copy.own_record() for name, copy in copies.items()}
        write_json(
            os.path.join(self.layout.records, COPIES_FILE),
            {"changes": self.changes, "overruled": self.overruled, "copies": shared},
        )
        write_json(
            os.path.join(self.layout.records, KEPT_FILES_FILE),
            {
                "changes": self.changes,
                "restorable": self.restorable,
                "rolled_back_to": self.rolled_back_to,
                "copies": own,
            },
        )

    def copy_in(self, folder: str) -> Copy:
        if folder not in self.copies:
            self.copies[folder] = _copy_found_in(folder)
        return self.copies[folder]

    def project_in(self, folder: str) -> Project:
        if folder not in self._projects:
            self._projects[folder] = Project(folder, Shipped(folder, self.pack, self.layout))
        return self._projects[folder]

    def is_set_aside(self, copy: Copy) -> bool:
        return os.path.dirname(copy.folder) == self.layout.set_aside

    def content_of(self, copy: Copy) -> dict[str, Fingerprint]:
        """Those of a copy's files that the running pack keeps."""
        return are_kept(copy.files, Patterns(self.patterns))

    def next_change_in(self, copy: Copy) -> Change:
        self.changes += 1
        return Change(f"{os.path.basename(copy.folder)} {copy.identity}", self.changes)

    def count_change(self, copy: Copy) -> None:
        place, number = self.next_change_in(copy)
        copy.history[place] = number

    def doubt_duplicates(self) -> None:
        """For when a history may have been passed on without all of its files, as by a released pack."""
        for copy in self.copies.values():
            copy.duplicated = set()

    def last_change_in(self, folder: str) -> float:
        """The date of the newest of its kept files."""
        project = self.project_in(folder)
        files = self.copies[folder].files if folder in self.copies else read_kept(project, self.patterns, {})
        return last_change(project.folder, names_with_content(files))

    def read_files(self, copy: Copy) -> None:
        """A file that is not as it was known loses its change, and counts as the only one of its kind."""
        before, project = copy.files, self.project_in(copy.folder)
        copy.watched_patterns = sorted({*copy.watched_patterns, *copy.own_patterns, *self.patterns})
        # A move to another disk may give every file another mode, which would pass for a change in each copy.
        copy.files = read_kept(project, copy.watched_patterns, before, heeds_modes=not self.layout.is_portable)
        copy.checksums = _checksums(copy.files, project.shipped)
        copy.is_known_by_checksums = False
        unchanged = {name for name, found in copy.files.items() if before.get(name) == found}
        copy.duplicated &= unchanged
        copy.changed_in = {name: change for name, change in copy.changed_in.items() if name in unchanged}

    def look_for_change(self, copy: Copy) -> None:
        """Its program must have stopped. A file that only a new pattern brings into view is no change."""
        watched = Patterns(copy.watched_patterns)
        before, checksums, goes_by_checksums = copy.files, copy.checksums, copy.is_known_by_checksums
        self.read_files(copy)
        in_view = are_kept(copy.files, watched)
        if goes_by_checksums:
            has_changed = checksums != {name: copy.checksums[name] for name in in_view if name in copy.checksums}
        else:
            has_changed = in_view != before
        has_first_files = copy.files and not copy.history
        if has_changed or has_first_files:
            self.count_change(copy)
        copy.date_new_files()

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
        moved.changed_in = dict(copy.changed_in)
        moved.checksums = copy.checksums
        moved.is_stopgap = copy.is_stopgap
        moved.take_in(copy.history)


@contextlib.contextmanager
def opened_ledger(pack: Pack, layout: Layout) -> Iterator[Ledger]:
    make_project_folder(layout.records)
    with setup_lock(layout.records):
        yield Ledger(pack, layout)
