"""Copy what the program wrote in an earlier install into a new one. The earlier one is only read."""

from __future__ import annotations

import glob
import os
from typing import NamedTuple

from ..system.files import copy_file, files_below, names_in, native, path_of
from ..ui.console import debug
from .context import Install
from .layout import INSTALLATION_FILE, PAYLOAD, UNFINISHED_FILE
from .written import installation_of, shipped_files, written_in_project


class Source(NamedTuple):
    """An earlier install, and the files to take from it."""

    last_used: float
    folder: str
    names: list[str]


def _matching(project: str, patterns: list[str]) -> set[str]:
    """A folder that matches brings its contents."""
    names: set[str] = set()
    for pattern in patterns:
        for path in glob.glob(os.path.join(glob.escape(project), native(pattern)), recursive=True):
            name = os.path.relpath(path, project).replace(os.sep, "/")
            if os.path.isdir(path) and not os.path.islink(path.rstrip("/\\")):
                names.update(files_below(path, "" if name == "." else f"{name}/"))
            elif os.path.isfile(path) or os.path.islink(path):
                names.add(name)
    return names


def _source(folder: str, names: list[str]) -> Source:
    paths = [path_of(folder, f"{PAYLOAD}/{name}") for name in names] + [os.path.join(folder, INSTALLATION_FILE)]
    return Source(max((os.lstat(path).st_mtime for path in paths if os.path.lexists(path)), default=0), folder, names)


def _kept_in(folder: str, install: Install) -> Source:
    keep = install.pack.metadata["keep"]
    names = written_in_project(folder, install.pack, _matching(os.path.join(folder, PAYLOAD), keep))
    if not shipped_files(folder):
        # With no list, the old version's code looks written. It must not replace the new one's unless it is named.
        names = [
            n for n in names if n in keep or not (n.endswith(".py") and os.path.exists(path_of(install.project, n)))
        ]
    return _source(folder, names)


def _sources(install: Install) -> list[Source]:
    """At most two: this version under another Python, and the install that last held the files to keep."""
    layout = install.layout
    others = [path for path in layout.installs() if path != layout.install]
    others = [path for path in others if not os.path.exists(os.path.join(path, UNFINISHED_FILE))]
    others += [os.path.join(layout.set_aside, name) for name in names_in(layout.set_aside)]
    twins = [_source(path, written_in_project(path, install.pack)) for path in others if layout.is_this_version(path)]
    if not install.pack.metadata["keep"]:
        return sorted(twins)[-1:]
    # One that had `keep` itself counts even if it is empty, so that what the user deleted there stays deleted.
    keepers = [_kept_in(path, install) for path in others]
    keepers = [source for source in keepers if source.names or installation_of(source.folder).get("keep")]
    matches = {
        source.folder: _matching(os.path.join(source.folder, PAYLOAD), install.pack.metadata["keep"])
        for source in twins
    }
    rest = [twin._replace(names=[name for name in twin.names if name not in matches[twin.folder]]) for twin in twins]
    return sorted(rest)[-1:] + sorted(keepers)[-1:]


def carry_over(install: Install) -> None:
    """Safe to repeat after a kill, since the program has not yet run here."""
    for source in _sources(install):
        for name in source.names:
            debug(f"copying {name} from {source.folder}")
            destination = path_of(install.project, name)
            try:
                copy_file(path_of(source.folder, f"{PAYLOAD}/{name}"), destination)
            except (FileExistsError, IsADirectoryError, NotADirectoryError):
                install.warn(f"{name} stays in {source.folder}, since this version uses that name in another way.")
