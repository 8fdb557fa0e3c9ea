"""Which copy of the kept files is the newest. These rules read no file."""

from __future__ import annotations

from typing import Callable, NamedTuple

from .copy import Copy


class Facts(NamedTuple):
    """What the disk says of a copy."""

    is_linked: bool  # Its version is the one that the user's commands start.
    changed_at: float
    content: dict[str, list[int]]  # The fingerprints of those of its files that the running pack keeps.


class Verdict(NamedTuple):
    newest: Copy
    losers: list[Copy]  # They have files of their own, which the newest one overrules.


def _merit(copy: Copy, facts: Facts, own: Copy) -> list[float]:
    """Of copies that have all changed, the user most likely takes the one that sorts last for their data."""
    return [not copy.is_stopgap, facts.is_linked, facts.changed_at, copy is own]


def find_newest(own: Copy, copies: list[Copy], facts_of: Callable[[Copy], Facts]) -> Verdict | None:
    """None if `own`, which is among the copies, has taken in every change."""
    rivals = [copy for copy in copies if not any(other.supersedes(copy) for other in copies)]
    if all(own.includes(copy) for copy in rivals):
        return None
    facts = {copy: facts_of(copy) for copy in rivals}
    newest = max(rivals, key=lambda copy: _merit(copy, facts[copy], own))

    def would_lose_files(copy: Copy) -> bool:
        content = facts[copy].content
        return not newest.includes(copy) and bool(content) and content != facts[newest].content

    return Verdict(newest, losers=[copy for copy in rivals if would_lose_files(copy)])


def may_be_ahead(other: Copy | None, own: Copy) -> bool:
    """For a copy that cannot be looked at now. Only what it had at its last start is known, if it has had one."""
    if other is None or own.is_stopgap:
        return True
    if other.is_stopgap:
        return not own.includes(other)
    return not own.supersedes(other)
