"""The one way by which an install, or its virtualenv, is removed. What the program wrote there is set aside first.

Nothing else deletes a user's file, apart from the action `purge`. The gate lets three kinds go: those that a pack or a
RECORD has by their hash, those that live on in another install, and those that only ephemeral runs have written.
"""

from __future__ import annotations

import os
import shlex
import sys
from typing import Iterable

from ..install.context import Install
from ..install.fingerprints import FOLDER, have_same_content
from ..install.installation import has_been_set_up, is_ephemeral, project_of
from ..install.layout import BUILDING_FILE, INSTALLATION_FILE, LAUNCH_FILE, PROJECT_FOLDER, READY_FILE, START_FOLDER
from ..install.processes import has_unclaimed_process
from ..install.removal import remove_locked
from ..install.shipped import Shipped
from ..install.written import Project, paths_in, written_files, written_in_venv
from ..system.file_locks import open_lock_file, try_lock_all_claims
from ..system.files import entries_below, folders_above, remove, replace, write_atomically
from ..ui.console import first_few
from .arrival import is_arriving
from .copy import Copy
from .files import names_with_content
from .ledger import Ledger
from .newest import lives_on_in
from .set_aside import in_project, set_aside

IN_USE = "it is in use"


class Removal:
    """What has become of one install."""

    def __init__(self, install: str) -> None:
        self.install = install
        self.obstacle = ""  # Why it has stayed, if it has.
        self.folder = ""  # Where its files were set aside.
        self.names: list[str] = []
        self.has_left_kept_files = False  # No install has them, so the next start has to look at that folder.

    def set_aside_line(self) -> str:
        return f"Set aside in {self.folder}: {first_few(self.names)}"

    def outcome_line(self) -> str:
        return f"Kept {self.install}: {self.obstacle}" if self.obstacle else f"Removed {self.install}"

    def report(self) -> str:
        return f"{self.set_aside_line()}\n{self.outcome_line()}" if self.names else self.outcome_line()


def _can_inherit(install: str) -> bool:
    return has_been_set_up(install) and not is_arriving(install) and not is_ephemeral(install)


def _is_needed(ledger: Ledger, copy: Copy) -> bool:
    """Even a copy with no files is, if it has deleted some that would otherwise come back."""
    others = [other for other in ledger.copies.values() if other is not copy]
    successors = [other for other in others if ledger.is_set_aside(other) or _can_inherit(other.folder)]
    if any(lives_on_in(copy, successor) for successor in successors):
        return False
    has_more_than_folders = any(found.content != FOLDER for found in copy.files.values())
    return has_more_than_folders or any(copy.supersedes(other) and other.files for other in others)


def _not_inherited(install: str, names: list[str], heirs: list[str]) -> list[str]:
    paths = paths_in(install, names)
    for heir in heirs:
        its_paths = paths_in(heir, paths)
        paths = {name: path for name, path in paths.items() if not have_same_content(path, its_paths[name])}
    return list(paths)


def _save_written(ledger: Ledger, removal: Removal) -> None:
    install, layout = removal.install, ledger.layout
    if is_ephemeral(install):
        return
    heirs = [heir for heir in layout.installs() if layout.is_this_version(heir) and _can_inherit(heir)]
    if layout.is_this_version(install):
        heirs = []  # They all go.
    written = written_files(install, ledger.project_in(install).shipped, heirs)
    copy = ledger.copies.get(install) if ledger.patterns and _can_inherit(install) else None
    kept: list[str] = []
    if copy:
        ledger.look_for_change(copy)
        kept = in_project(names_with_content(copy.files))
    removal.names = _not_inherited(install, sorted(set(written) - set(kept)), heirs)
    if copy and _is_needed(ledger, copy):  # The kept files go as one set, or not at all.
        removal.names = sorted([*removal.names, *kept])
        folders = in_project([name for name, found in copy.files.items() if found.content == FOLDER])
        removal.folder = set_aside(layout, install, [*removal.names, *folders], is_removed_next=True)
        removal.has_left_kept_files = True
        ledger.record_set_aside(copy, removal.folder)
        ledger.save()
    elif removal.names:
        removal.folder = set_aside(layout, install, removal.names, is_removed_next=True)


def _retire(ledger: Ledger, removal: Removal) -> bool:
    """Take away what marks the install as whole. False if it is in use."""
    install = removal.install
    fd = open_lock_file(os.path.join(install, LAUNCH_FILE))
    try:
        if not try_lock_all_claims(fd) or has_unclaimed_process(install):
            return False
        _save_written(ledger, removal)
        project, partial = project_of(install), os.path.join(install, f"{PROJECT_FOLDER}.partial")
        remove(partial)
        if os.path.isdir(project):
            try:
                replace(project, partial)
            except PermissionError:
                return False  # Windows: some process has a file open in it.
        os.ftruncate(fd, 0)
        remove(os.path.join(install, INSTALLATION_FILE))
        remove(os.path.join(install, READY_FILE))
        return True
    finally:
        os.close(fd)


def _has_foreign_part(install: str) -> bool:
    """A released command that was run with sudo has left things of root's, which the user cannot save or remove."""
    if sys.platform == "win32" or os.geteuid() == 0:
        return False
    for folder, _, files in os.walk(install):
        paths = [os.path.join(folder, name) for name in files]
        unreadable = [path for path in paths if not os.access(path, os.R_OK)]
        if any(os.lstat(path).st_uid != os.geteuid() for path in [folder, *unreadable]):
            return True
    return False


def remove_install(ledger: Ledger, install: str, wait: bool = False) -> Removal:
    """Never from under a running program."""
    removal = Removal(install)
    if os.path.islink(install):
        os.unlink(install)
    elif _has_foreign_part(install):
        removal.obstacle = f'part of it is root\'s. To take it back: sudo chown -R "$USER" {shlex.quote(install)}'
    elif os.path.isdir(install) and not remove_locked(install, wait, lambda: _retire(ledger, removal)):
        removal.obstacle = IN_USE
    if not removal.obstacle:
        ledger.copies.pop(install, None)
    return removal


def _remove_all_but(folder: str, spared: set[str]) -> None:
    """`spared` has names below it. A RECORD outlasts the files whose owner it tells, and the scripts go last."""
    on_the_way = folders_above(spared)
    entries = entries_below(folder, enters=lambda name: name in on_the_way)
    doomed = [entry for entry in entries if entry.name not in spared and entry.name not in on_the_way]
    for entry in sorted(doomed, key=lambda entry: ("/" not in entry.name, entry.name.endswith(".dist-info"))):
        remove(entry.path)


def empty_virtualenv(install: Install, coming: Iterable[str]) -> None:
    """For a repair, which will put the `coming` names into site-packages. A package's own files stay where they are."""
    venv = os.path.join(install.folder, "venv")
    project = Project(install.folder, Shipped(install.folder, install.pack, install.layout), install.project)
    spared: set[str] = set()
    if project.is_in_venv:
        in_the_way = set(coming) - set(project.shipped.files)
        spared = {*project.files(), *project.empty_folders()} - in_the_way
    names = written_in_venv(install.folder, project, spared)
    if names:
        folder = set_aside(install.layout, install.folder, names, is_removed_next=True)
        install.warn(f"the virtualenv is built again. Set aside in {folder}: {first_few(names)}")
    write_atomically(os.path.join(install.folder, START_FOLDER, BUILDING_FILE), b"")
    remove(os.path.join(install.folder, READY_FILE))
    if spared:
        prefix = os.path.relpath(install.project, venv).replace(os.sep, "/")
        _remove_all_but(venv, {f"{prefix}/{name}" for name in spared})
    else:
        remove(venv)
