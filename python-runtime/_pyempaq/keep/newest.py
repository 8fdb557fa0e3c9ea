"""Which copy of the kept files is the newest, and which one is no longer needed. These rules read no file."""

from __future__ import annotations

from typing import Callable, NamedTuple

from ..install.fingerprints import FOLDER, Fingerprint
from ..install.patterns import Patterns
from .copy import Copy
from .files import names_with_content


class Facts(NamedTuple):
    """What the disk says of a copy."""

    is_rolled_back_to: bool
    is_linked: bool  # Its version is the one that the user's commands start.
    changed_at: float
    content: dict[str, Fingerprint]  # Those of its files that the running pack keeps.


class Verdict(NamedTuple):
    newest: Copy
    losers: list[Copy]  # They have files of their own, which the newest one overrules. The best of them comes last.


def _without_folders(content: dict[str, Fingerprint]) -> dict[str, Fingerprint]:
    return {name: found for name, found in content.items() if found.content != FOLDER}


def _changed_files(copy: Copy, other: Copy, contents: dict[Copy, dict[str, Fingerprint]]) -> set[str]:
    """Where the two differ because this copy has changed since they came apart."""
    ours, theirs = contents[copy], contents[other]
    written = {name for name in ours if ours[name] != theirs.get(name) and not other.has_seen(copy.changed_in[name])}
    deleted = {name for name in theirs if name not in ours and copy.has_seen(other.changed_in[name])}
    return written | deleted


def _outweighs(copy: Copy, other: Copy, contents: dict[Copy, dict[str, Fingerprint]]) -> bool:
    """A look changes a setting or a date. Work changes those too, and more."""
    has_started_from_nothing = copy.is_stopgap and set(copy.history).isdisjoint(other.history)
    if has_started_from_nothing:
        return False  # Its program has made all files anew, whatever the user did.
    return _changed_files(copy, other, contents) > _changed_files(other, copy, contents)


def find_newest(own: Copy, copies: list[Copy], facts_of: Callable[[Copy], Facts]) -> Verdict | None:
    """None if `own`, which is among the copies, has taken in every change."""
    rivals = [copy for copy in copies if not any(other.supersedes(copy) for other in copies)]
    if all(own.includes(copy) for copy in rivals):
        return None
    if all(rivals[0].includes(copy) for copy in rivals):  # They are all the same.
        return Verdict(rivals[0], losers=[])
    facts = {copy: facts_of(copy) for copy in rivals}
    contents = {copy: _without_folders(facts[copy].content) for copy in rivals}

    def merit(copy: Copy) -> list[float]:
        """Of copies that have all changed, the user most likely takes the one that sorts last for their data."""
        is_outweighed = any(_outweighs(other, copy, contents) for other in rivals if other is not copy)
        is_rolled_back_to, is_linked, changed_at, _ = facts[copy]
        return [not is_outweighed, not copy.is_stopgap, not is_rolled_back_to, is_linked, changed_at, copy is own]

    *others, newest = sorted(rivals, key=merit)

    def would_lose_files(copy: Copy) -> bool:
        return not newest.includes(copy) and bool(contents[copy]) and contents[copy] != contents[newest]

    return Verdict(newest, losers=[copy for copy in others if would_lose_files(copy)])


def may_be_ahead(other: Copy | None, own: Copy) -> bool:
    """For a copy that cannot be looked at now. Only what it had at its last start is known, if it has had one."""
    if other is None or own.is_stopgap:
        return True
    if other.is_stopgap:
        return other.supersedes(own)
    return other.includes(own)


def lives_on_in(copy: Copy, successor: Copy) -> bool:
    """Whether the successor has each of a copy's files, as it is or as the user has changed it there."""
    if not successor.includes(copy):
        return False
    patterns = Patterns(successor.own_patterns)

    def has_reached_it(name: str) -> bool:
        is_same = name in successor.files and successor.files[name].content == copy.files[name].content
        return is_same or (name in copy.duplicated and patterns.cover(name))

    return all(map(has_reached_it, names_with_content(copy.files)))
