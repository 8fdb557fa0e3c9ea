"""What is known of one copy of the kept files, and which copy has come from which.

Dates cannot tell a copy that is behind from one that went its own way, so each copy has a version vector.
"""

from __future__ import annotations

from typing import Any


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
        # Each file's fingerprint, by its name.
        self.files: dict[str, list[int]] = {}
        # Those of the files that were copied to or from another install just as they are.
        self.duplicated: set[str] = set()
        # The number of the last change in each install that this copy has taken in or overruled.
        self.history: dict[str, int] = {}
        # Its program has run while newer files could not be had.
        self.is_stopgap = False

    def record(self) -> dict[str, object]:
        return {
            "identity": self.identity,
            "declared": self.own_patterns,
            "watched": self.watched_patterns,
            "files": self.files,
            "history": self.history,
            "is_stopgap": self.is_stopgap,
            "duplicated": sorted(self.duplicated),
        }

    def restore(self, record: dict[str, Any]) -> None:
        self.own_patterns = record["declared"]
        self.watched_patterns = record["watched"]
        self.files = record["files"]
        self.history = record["history"]
        self.is_stopgap = record["is_stopgap"]
        self.duplicated = set(record["duplicated"])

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
