"""Replace a set of an install's files, so that its program finds all of the old ones or all of the new.

The new files are gathered beside the project, and a journal is written once they are all there. After a kill, the next
start finishes what a journal says, and throws away a gathering that has none.
"""

from __future__ import annotations

import contextlib
import functools
import os
import posixpath
from typing import Any, Iterator

from ..install.installation import project_of
from ..install.layout import ARRIVAL_FILE, START_FOLDER
from ..install.unpack import unpack
from ..pyz import Pack
from ..system.files import (
    copy_into,
    entries_below,
    is_real_folder,
    names_in,
    native,
    path_of,
    read_json,
    remove,
    remove_if_empty,
    replace,
    write_json,
)
from ..ui import progress
from ..ui.console import debug


def _gathering(install: str) -> str:
    return os.path.join(install, START_FOLDER, "arriving")


def _journal(install: str) -> str:
    return os.path.join(install, START_FOLDER, ARRIVAL_FILE)


def is_arriving(install: str) -> bool:
    return os.path.exists(_journal(install))


@contextlib.contextmanager
def gathered(install: str, paths: dict[str, str]) -> Iterator[dict[str, Any]]:
    """`paths` has the place that each name comes from. Yields the journal, which is written after the block.

    The journal can list names that are `leaving`, those among them whose shipped file is `returning`, and `modes`.
    """
    journal: dict[str, Any] = {"leaving": [], "returning": [], "modes": {}}
    remove(_gathering(install))
    try:
        if paths:
            progress.step("bringing your files along")
            debug(f"copying {len(paths)} files and folders, such as {next(iter(paths.values()))}")
        copy_into(_gathering(install), paths)
        yield journal
        write_json(_journal(install), journal)
    finally:
        if not is_arriving(install):
            remove(_gathering(install))


def _reachable(project: str, names: list[str]) -> list[str]:
    """The names that lie behind no link. What does is not the install's."""

    @functools.lru_cache(None)
    def is_open(folder: str) -> bool:
        return not folder or (is_open(posixpath.dirname(folder)) and is_real_folder(path_of(project, folder)))

    return [name for name in names if is_open(posixpath.dirname(name))]


def _remove_leaving(project: str, names: list[str]) -> None:
    """A folder stays if this version has something else in it."""
    for name in sorted(_reachable(project, names), reverse=True):
        path = path_of(project, name)
        if not is_real_folder(path):
            remove(path)
            continue
        if names_in(path) == ["__pycache__"]:
            bytecode = [entry.path for entry in entries_below(path) if entry.name.endswith(".pyc")]
            for file in bytecode:
                remove(file)
            remove_if_empty(os.path.join(path, "__pycache__"))
        remove_if_empty(path)


def _move_in(gathering: str, project: str, prefix: str = "") -> list[str]:
    """Return the names under which this version has a folder where a file would go, or the other way round."""
    misfits = []
    for entry in entries_below(gathering, enters=lambda name: False):
        destination = path_of(project, entry.name)
        is_taken_by_folder = is_real_folder(destination)
        if entry.is_folder and is_taken_by_folder:
            misfits += _move_in(entry.path, destination, f"{prefix}{entry.name}/")
        elif is_taken_by_folder or (entry.is_folder and os.path.lexists(destination)):
            misfits.append(prefix + entry.name)
        else:
            replace(entry.path, destination)
    return misfits


def _set_modes(project: str, modes: dict[str, int]) -> None:
    for name in _reachable(project, list(modes)):
        path = path_of(project, name)
        if os.path.exists(path) and not os.path.islink(path):
            with contextlib.suppress(PermissionError):  # Not every disk has modes.
                os.chmod(path, modes[name])


@contextlib.contextmanager
def arrived(install: str, pack: Pack) -> Iterator[dict[str, Any]]:
    """Do what the journal says. Yields it, with the names that found no place under "misfits"."""
    journal, project = read_json(_journal(install)), project_of(install)
    if journal["leaving"]:
        _remove_leaving(project, journal["leaving"])
        returning = set(journal["returning"])
        if returning:
            unpack(pack.payload(), project, lambda name: native(name.rstrip("/")) in returning)
        write_json(_journal(install), {**journal, "leaving": []})
    misfits = _move_in(_gathering(install), project)
    _set_modes(project, journal["modes"])
    yield {**journal, "misfits": sorted(misfits)}
    remove(_journal(install))
    remove(_gathering(install))
