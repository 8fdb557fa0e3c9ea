"""Read what the user has made of the files that `keep` names, in one install or one folder that was set aside."""

from __future__ import annotations

import os
from typing import Iterable

from ..install.fingerprints import AS_SHIPPED, DELETED, Fingerprint, fingerprint
from ..install.patterns import SQLITE_SIDE_FILES, Patterns
from ..install.written import NEVER_DATA, Project
from ..system.files import Entry, entries_below, folders_above, is_junction, path_of

UNKNOWN = Fingerprint("")  # Of a shipped file that only its checksum tells of.


def are_kept(files: dict[str, Fingerprint], patterns: Patterns) -> dict[str, Fingerprint]:
    """Those that these patterns stand for, with the links and folders on the way to them."""

    def is_kept(name: str, found: Fingerprint) -> bool:
        may_be_on_the_way = found.is_folder_or_link() or found.content == DELETED
        return patterns.lead_through(name) if may_be_on_the_way else patterns.cover(name)

    return {name: found for name, found in files.items() if is_kept(name, found)}


def names_with_content(files: dict[str, Fingerprint]) -> list[str]:
    return sorted(name for name, found in files.items() if found.is_file_or_link())


def last_change(project: str, names: Iterable[str]) -> float:
    paths = [path_of(project, name) for name in names]
    dates = [os.lstat(path).st_mtime for path in paths if os.path.lexists(path)]
    return max(dates, default=0)


def _matching(entries: list[Entry], patterns: Patterns) -> list[Entry]:
    """A link stands for whatever lies behind it."""

    def is_link_on_the_way(entry: Entry) -> bool:
        return patterns.lead_through(entry.name) and (os.path.islink(entry.path) or is_junction(entry.path))

    names = {entry.name for entry in entries if patterns.cover(entry.name) or is_link_on_the_way(entry)}
    names |= folders_above(names)
    return [entry for entry in entries if entry.name in names]


def _changed(found: dict[str, Fingerprint], project: Project, known: dict[str, Fingerprint]) -> dict[str, Fingerprint]:
    """A file that was once the user's stays theirs, even if this version's default is just the same."""
    shipped = project.shipped
    changed = {}
    for name, now in found.items():
        was_users = name in known and known[name].is_on_disk()
        if was_users or not shipped.seems_to_have(name, now):
            changed[name] = now
        elif shipped.has_other_mode(name, now):
            changed[name] = Fingerprint(AS_SHIPPED, now.mode) if now.is_file_or_link() else now
    # A side file fits no other database than its own, even if that one is still as it was shipped.
    databases = [name.rpartition("-")[0] for name in changed if name.endswith(SQLITE_SIDE_FILES)]
    changed.update({name: found[name] for name in databases if name in found})
    return changed


def read_kept(
    project: Project, patterns: list[str], known: dict[str, Fingerprint], heeds_modes: bool = True
) -> dict[str, Fingerprint]:
    """All that the user has made, changed or deleted. `known` is what that was before."""
    wanted, shipped = Patterns(patterns), project.shipped
    walked = list(entries_below(project.folder, wanted.lead_through)) if os.path.isdir(project.folder) else []
    matching = _matching([entry for entry in walked if project.owns(entry.name)], wanted)
    found = {entry.name: fingerprint(entry.path) for entry in matching if not entry.name.endswith(NEVER_DATA)}
    if not heeds_modes:
        found = {name: now._replace(mode=None) for name, now in found.items()}
    kept = _changed(found, project, known)
    if not shipped.names():
        # With no list, the old version's code looks written. It must not replace the new one's unless it is named.
        own_code = {name for name in shipped.files if name.endswith(".py")} - {*patterns, *known}
        kept = {name: now for name, now in kept.items() if name not in own_code}

    # What the user did to a file that this version does not ship still holds for the next one that does.
    absent = {name: before for name, before in known.items() if not before.is_on_disk()}
    unpacked = are_kept({name: shipped.files.get(name, UNKNOWN) for name in shipped.names()}, wanted)
    absent.update({name: Fingerprint(DELETED) for name in unpacked if not name.endswith(NEVER_DATA)})
    present = {entry.name for entry in walked}
    return {**kept, **{name: now for name, now in absent.items() if name not in present}}
