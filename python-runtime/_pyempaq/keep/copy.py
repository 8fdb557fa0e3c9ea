"""What is known of one copy of the kept files, and which copy has come from which.

Dates cannot tell a copy that is behind from one that went its own way, so each copy has a version vector.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..install.fingerprints import Fingerprint, fingerprints_from_json


class Change(NamedTuple):
    """What a program has done to one copy between two looks at it."""

    place: str  # The install's name and identity.
    number: int  # One count runs over all places.


class Copy:
    """The kept files in one install, or in one folder that was set aside."""

    def __init__(self, folder: str, identity: str, own_patterns: list[str]) -> None:
        self.folder = folder
        # Tells an install from an earlier one of the same name.
        self.identity = identity
        # What `keep` names in its own pack.
        self.own_patterns = own_patterns
        # All patterns under which it has been looked at.
        self.watched_patterns: list[str] = []
        # The number of the last change in each install that this copy has taken in or overruled.
        self.history: dict[str, int] = {}
        # Its program has run while newer files could not be had.
        self.is_stopgap = False

        self.files: dict[str, Fingerprint] = {}
        # The change that has made each file what it is.
        self.changed_in: dict[str, Change] = {}
        # Those of the files that were copied to or from another place just as they are.
        self.duplicated: set[str] = set()
        # The files as released packs see them.
        self.checksums: dict[str, list[int]] = {}
        # A released pack has looked at it last, so `history` is in step with `checksums`, and not with `files`.
        self.is_known_by_checksums = False

    def shared_record(self) -> dict[str, object]:
        """Released packs read and write this part too, and drop any key that they do not know."""
        return {
            "identity": self.identity,
            "declared": self.own_patterns,
            "watched": self.watched_patterns,
            "files": self.checksums,
            "history": self.history,
            "is_stopgap": self.is_stopgap,
            "duplicated": sorted(self.duplicated.intersection(self.checksums)),
        }

    def own_record(self) -> dict[str, object]:
        names_by_change: dict[Change, list[str]] = {}
        for name, change in self.changed_in.items():
            names_by_change.setdefault(change, []).append(name)
        return {
            "identity": self.identity,
            "history": None if self.is_known_by_checksums else self.history,
            "files": self.files,
            "changes": list(names_by_change.items()),
            "duplicated": sorted(self.duplicated),
        }

    def load(self, shared: dict[str, Any], own: dict[str, Any]) -> None:
        self.own_patterns = shared["declared"]
        self.watched_patterns = shared["watched"]
        self.checksums = shared["files"]
        self.history = shared["history"]
        self.is_stopgap = shared["is_stopgap"]
        self.is_known_by_checksums = True
        if own.get("identity") == self.identity:
            self.files = fingerprints_from_json(own["files"])
            for change, names in own["changes"]:
                self.changed_in.update(dict.fromkeys(names, Change(*change)))
            self.duplicated = set(own["duplicated"])
            self.is_known_by_checksums = own["history"] != self.history

    def date_new_files(self) -> None:
        """Those that have no change yet count to its last one."""
        changes = [Change(place, number) for place, number in self.history.items()]
        last = max(changes, key=lambda change: change.number, default=Change(place="", number=0))
        self.changed_in = {**dict.fromkeys(self.files, last), **self.changed_in}

    def has_seen(self, change: Change) -> bool:
        return self.history.get(change.place, 0) >= change.number

    def includes(self, other: Copy) -> bool:
        return all(self.history.get(name, 0) >= number for name, number in other.history.items())

    def supersedes(self, other: Copy) -> bool:
        return self.includes(other) and not other.includes(self)

    def take_in(self, history: dict[str, int]) -> None:
        for name, number in history.items():
            self.history[name] = max(number, self.history.get(name, 0))

    def has_unique_files(self, names: list[str]) -> bool:
        return any(name not in self.duplicated for name in names)

    def keeps_all_of(self, patterns: list[str]) -> bool:
        return all(pattern in self.own_patterns for pattern in patterns)
