"""What the update notice remembers for all versions of a program, and the rules that go by that."""

from __future__ import annotations

import contextlib
import os
from typing import Any, Iterator

from ..install.layout import Layout
from ..install.locks import setup_lock
from ..launch import SECONDS_IN_A_DAY
from ..linking.version_order import is_version
from ..releases.release import Release
from ..system.files import read_json, write_json


def _is_a_day_from(then: float | None, now: float) -> bool:
    """In either direction, so that a clock which was wrong once holds nothing up."""
    return then is None or abs(now - then) >= SECONDS_IN_A_DAY


def _name_of(version: str, sha256: str) -> str:
    return version if is_version(version) else sha256


class Memory:
    def __init__(self, stored: dict[str, Any]) -> None:
        self.looked_at: float | None = stored.get("looked_at")
        self.told_at: float | None = stored.get("told_at")
        # The update that the last look has found, and the pack that it is one for.
        self.found: dict[str, str] | None = stored.get("found")
        self.found_for: str = stored.get("found_for", "")
        # The releases that the user has skipped or rolled back from.
        self.declined: list[str] = stored.get("declined", [])

    def is_look_due(self, now: float) -> bool:
        return _is_a_day_from(self.looked_at, now)

    def news_for(self, pack_id: str, now: float) -> Release | None:
        """What the user of that pack is to be told now."""
        if not self.found or self.found_for != pack_id or not _is_a_day_from(self.told_at, now):
            return None
        release = Release(**self.found)
        return None if _name_of(release.version, release.sha256) in self.declined else release

    def decline(self, version: str, sha256: str) -> None:
        self.declined = sorted({*self.declined, _name_of(version, sha256)})


@contextlib.contextmanager
def remembering(layout: Layout) -> Iterator[Memory]:
    """The block has the memory to itself, and it is saved afterwards."""
    path = os.path.join(layout.notice, "memory.json")
    with setup_lock(layout.notice):
        memory = Memory(read_json(path))
        yield memory
        write_json(path, vars(memory))
