"""Swap the kept files that are in use with the set that a conflict has set aside last."""

from __future__ import annotations

import os

from ..errors import Failure
from ..install.fingerprints import fingerprints_from_json
from .copy import Copy
from .ledger import Ledger
from .survey import State, held_still, make_next_start_show, survey
from .take import put_aside, replacing_own_files, where_it_lies
from .titles import title_of

NOTHING_TO_RESTORE = "there is nothing to restore: no files were set aside for having changed in two places."


def _set_to_restore(ledger: Ledger) -> Copy:
    if not ledger.restorable:
        raise Failure(NOTHING_TO_RESTORE)
    folder = os.path.join(ledger.layout.set_aside, ledger.restorable["folder"])
    if not os.path.isdir(folder):
        raise Failure(f"there is nothing to restore, since {folder} is gone.")
    other = Copy(folder, identity="", own_patterns=[])
    other.files = fingerprints_from_json(ledger.restorable["files"])
    ledger.read_files(other)
    return other


def swap_with_set_aside(ledger: Ledger) -> str:
    """The running pack's install must have caught up. Return the folder in which its own files then lie."""
    other = _set_to_restore(ledger)
    with held_still(ledger.layout) as held:
        states = survey(ledger, held)
        open_programs = [install for install, state in states.items() if state is State.OPEN]
        if open_programs:
            raise Failure(f"{title_of(open_programs[0])} is still open. Close it, then restore again.")
        if states.get(ledger.layout.install) is not State.STOPPED:
            raise Failure("the files that are in use cannot be read, so they stay as they are.")
        own = ledger.copy_in(ledger.layout.install)
        make_next_start_show(own.folder)  # After a kill, it must not start on half of each set.
        change = ledger.next_change_in(own)
        other.changed_in = dict.fromkeys(other.files, change)
        with replacing_own_files(ledger, dict.fromkeys(ledger.content_of(other), other)) as journal:
            journal.update(histories=[{change.place: change.number}], restorable=put_aside(ledger, own))
    return where_it_lies(ledger, ledger.restorable)
