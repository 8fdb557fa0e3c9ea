"""Which names a list of patterns stands for. The rules are those of Python's glob, but no link is walked."""

from __future__ import annotations

import fnmatch
import glob
import itertools
import os
import sys
from typing import FrozenSet, Iterable, Tuple

from ..system.files import is_inside, native

# A database's latest commits, or what undoes half of one, may lie in these.
SQLITE_SIDE_FILES = ("-wal", "-shm", "-journal")
IGNORES_CASE = sys.platform in ("win32", "darwin")

# What is left of each pattern below some name, split at its slashes.
Rests = FrozenSet[Tuple[str, ...]]
MATCHED: Rests = frozenset({()})


def _parts_of(pattern: str) -> list[str]:
    return [part for part in native(pattern).split("/") if part not in ("", ".")]


def _settled(rests: Iterable[tuple[str, ...]]) -> Rests:
    """`**` may stand for no folder at all. Once one pattern is used up, the others no longer matter."""
    settled = set()
    for rest in rests:
        settled.add(rest)
        while rest and rest[0] == "**":
            rest = rest[1:]
            settled.add(rest)
    return MATCHED if () in settled else frozenset(settled)


def _fits(name: str, part: str, ignores_case: bool) -> bool:
    if name.startswith(".") and not part.startswith("."):
        return False
    if ignores_case:
        return fnmatch.fnmatchcase(name.lower(), part.lower())
    return fnmatch.fnmatchcase(name, part)


class Globs:
    """A folder that matches brings its contents."""

    def __init__(self, patterns: Iterable[str], ignores_case: bool) -> None:
        self._ignores_case = ignores_case
        self._rests_by_folder = {"": _settled(tuple(_parts_of(pattern)) for pattern in patterns)}

    def _rests_below(self, name: str) -> Rests:
        folder, _, last = name.rpartition("/")
        if folder not in self._rests_by_folder:
            self._rests_by_folder[folder] = self._rests_below(folder)
        rests = self._rests_by_folder[folder]
        if rests is MATCHED:
            return MATCHED
        fitting = [rest for rest in rests if _fits(last, rest[0], self._ignores_case)]
        return _settled(rest if rest[0] == "**" else rest[1:] for rest in fitting)

    def cover(self, name: str) -> bool:
        return self._rests_below(name) is MATCHED

    def lead_through(self, name: str) -> bool:
        """Whether they cover a folder of this name, or might cover something in it."""
        return bool(self._rests_below(name))


class Patterns(Globs):
    """Those of `keep`, where a database brings its side files."""

    def __init__(self, patterns: Iterable[str]) -> None:
        with_side_files = [pattern + ending for pattern in patterns for ending in ("", *SQLITE_SIDE_FILES)]
        super().__init__(with_side_files, IGNORES_CASE)


def behind_inner_links(patterns: list[str], project: str) -> list[str]:
    """Where a pattern spells its way through a link that stays in the project, one for the place that this leads to."""
    real_project = os.path.realpath(project)
    found = []
    for parts in map(_parts_of, patterns):
        spelled = list(itertools.takewhile(lambda part: not glob.has_magic(part), parts[:-1]))
        path = os.path.join(real_project, *spelled)
        real = os.path.realpath(path)
        if real != path and is_inside(real, real_project):
            folders = glob.escape(os.path.relpath(real, real_project)).split(os.sep)
            pattern = "/".join([*folders, *parts[len(spelled) :]])
            found.append(os.fsencode(pattern).decode("utf-8", "replace"))  # As a pack would spell it.
    return found
