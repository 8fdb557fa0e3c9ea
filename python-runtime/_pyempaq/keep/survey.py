"""Find out what has happened to each copy since the last start, while none of them can start."""

from __future__ import annotations

import contextlib
import enum
import os
from typing import Iterator

from ..install.installation import has_been_set_up, installation_of, is_ephemeral, is_from_pyempaq, setup_time
from ..install.layout import LAUNCH_CODE, LAUNCH_FILE, START_FOLDER, Layout
from ..install.locks import setup_lock
from ..install.processes import has_unclaimed_process
from ..system.file_locks import open_lock_file, try_lock_all_claims
from ..ui.notice import tell
from .arrival import is_arriving
from .copy import Copy
from .ledger import Ledger


class State(enum.Enum):
    """Of an install. Only one that is stopped is taken from or replaced."""

    STOPPED = enum.auto()
    OPEN = enum.auto()  # Its program is running.
    UNREADABLE = enum.auto()


@contextlib.contextmanager
def held_still(layout: Layout) -> Iterator[dict[str, State]]:
    """Keep all installs from starting, and yield each one's state. What an ephemeral run writes follows nobody."""
    states = {}
    installs = [install for install in layout.installs() if install == layout.install or not is_ephemeral(install)]
    with contextlib.ExitStack() as locks:
        for install in filter(has_been_set_up, installs):
            is_claimed = False
            if not is_from_pyempaq(install) and os.access(install, os.W_OK):
                locks.enter_context(setup_lock(install))
                fd = open_lock_file(os.path.join(install, LAUNCH_FILE))
                locks.callback(os.close, fd)
                is_claimed = not try_lock_all_claims(fd)
            if has_been_set_up(install):  # It may have been removed during the wait for its lock.
                is_open = is_claimed or has_unclaimed_process(install)
                states[install] = State.OPEN if is_open else State.STOPPED
        yield states


def make_next_start_show(install: str) -> str | None:
    """Outdate an install's plan, so that its next start writes one anew. Return the file that then changes.

    Released packs keep no ledger, but they all do that much.
    """
    code = os.path.join(install, START_FOLDER, LAUNCH_CODE)
    plan = os.path.join(install, LAUNCH_FILE)
    with contextlib.suppress(OSError):
        if os.path.exists(code):
            os.utime(code, (0, 0))  # The plan itself stays, since a copy on a read-only disk goes by it.
            return code
        if not is_from_pyempaq(install):
            os.truncate(plan, 0)  # Format 1.
            return plan
    return None


def _last_used(folder: str, ledger: Ledger) -> float:
    return max(setup_time(folder), ledger.last_change_in(folder))


def _source_of(newcomer: Copy, ledger: Ledger, states: dict[str, State]) -> Copy | None:
    """A released pack with `keep` copies once, at its setup, from what was used last. None if that cannot be told."""
    set_up_at = setup_time(newcomer.folder)
    older = [install for install in states if install != newcomer.folder and setup_time(install) <= set_up_at]
    if not older or any(states[install] is not State.STOPPED for install in older):
        return None
    if any(_last_used(install, ledger) > set_up_at for install in older):
        return None
    # On a tie the install comes first, since what was set aside is then a copy of it.
    folders = older + ledger.layout.set_aside_folders()
    used_last = max(folders, key=lambda folder: _last_used(folder, ledger))
    return ledger.copies.get(used_last)


def _infer_history(newcomer: Copy, ledger: Ledger, states: dict[str, State]) -> None:
    """Where it stays unknown, the copy counts as changed in its own way, and the user is told."""
    source = _source_of(newcomer, ledger, states)
    set_up_at = setup_time(newcomer.folder)
    if source:
        newcomer.take_in(source.history)
    ledger.doubt_duplicates()
    if ledger.last_change_in(newcomer.folder) <= set_up_at:
        # It has only what it copied, so whatever has changed since is ahead of it.
        for copy in ledger.copies.values():
            is_stopped_install = states.get(copy.folder) is State.STOPPED
            if is_stopped_install and ledger.last_change_in(copy.folder) > set_up_at:
                copy.take_in(newcomer.history)


def _look_at_set_aside(copy: Copy, ledger: Ledger, states: dict[str, State]) -> None:
    origins = [install for install in states if os.path.basename(copy.folder).startswith(os.path.basename(install))]
    lasting = [ledger.copies[install] for install in origins if install in ledger.copies and not is_ephemeral(install)]
    if any(origin.includes(copy) for origin in lasting):
        ledger.overrule(copy.folder)  # Its install has not gone after all, and may go on writing.
        return
    before = copy.files
    ledger.read_files(copy)
    copy.date_new_files()
    if copy.files != before:  # The user has taken files out, which may have been the other copy of some.
        ledger.doubt_duplicates()


def survey(ledger: Ledger, states: dict[str, State]) -> dict[str, State]:
    """Bring the ledger up to date without saving it, and return the states with those that turn out unreadable.

    The files of a program that is open are not even read.
    """
    states = dict(states)
    newcomers = []  # Installs of released packs, which give theirs no id, that are seen for the first time.
    stopped = [install for install in states if states[install] is State.STOPPED and not is_arriving(install)]
    for install in stopped:
        copy = ledger.copy_in(install)
        is_new = not copy.watched_patterns and "id" not in installation_of(install)
        try:
            ledger.look_for_change(copy)
        except PermissionError as error:
            tell(ledger.pack, f"{error.filename} cannot be read, so that version's files cannot follow you.")
            states[install] = State.UNREADABLE
        else:
            if is_new:
                newcomers.append(copy)
    for copy in sorted(newcomers, key=lambda copy: setup_time(copy.folder)):
        if copy.own_patterns:
            ledger.count_change(copy)  # Even if it is empty, so that what the user deleted there stays deleted.
            _infer_history(copy, ledger, states)
    for copy in list(filter(ledger.is_set_aside, ledger.copies.values())):
        _look_at_set_aside(copy, ledger, states)
    return states
