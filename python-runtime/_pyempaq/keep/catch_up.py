"""Bring the running pack's install up to the newest copy of the kept files."""

from __future__ import annotations

import os

from ..install.installation import is_ephemeral, project_of
from ..linking.versions import Versions
from ..ui.notice import tell
from .copy import Copy
from .ledger import Ledger
from .newest import Facts, find_newest, may_be_ahead
from .survey import State
from .take import take


def _facts_of(ledger: Ledger, copy: Copy) -> Facts:
    versions, name = Versions(ledger.layout), os.path.basename(copy.folder)
    return Facts(
        is_rolled_back_to=ledger.rolled_back_to is not None and name.startswith(ledger.rolled_back_to),
        is_linked=bool(versions.commands) and name.startswith(versions.current["name"]),
        changed_at=ledger.last_change_in(copy.folder),
        content=ledger.content_of(copy),
    )


def _is_unknown(ledger: Ledger, folder: str) -> bool:
    """Whether a folder that was set aside has a project's files, of which the ledger knows nothing."""
    if folder in ledger.copies or os.path.basename(folder) in ledger.overruled:
        return False
    return os.path.isdir(project_of(folder))


def _consider_unknown_set_asides(ledger: Ledger) -> None:
    """A pack that keeps no ledger sets aside only what differs, so such a folder may not be a whole set."""
    unknown = [folder for folder in ledger.layout.set_aside_folders() if _is_unknown(ledger, folder)]
    changed_at = {folder: ledger.last_change_in(folder) for folder in unknown}
    if not any(changed_at.values()):
        return
    latest = max(unknown, key=lambda folder: changed_at[folder])
    in_use_since = max(map(ledger.last_change_in, ledger.copies))
    if not any(copy.history for copy in ledger.copies.values()):
        ledger.look_for_change(ledger.copy_in(latest))
    elif changed_at[latest] > in_use_since:
        tell(ledger.pack, f"files that are newer than those in use were set aside in {project_of(latest)}")
    for folder in unknown:
        if changed_at[folder] and folder not in ledger.copies:
            ledger.overrule(folder)


def _catch_up(ledger: Ledger, own: Copy, copies: list[Copy]) -> None:
    verdict = find_newest(own, copies, lambda copy: _facts_of(ledger, copy))
    if verdict:
        take(ledger, verdict.newest, copies, verdict.losers)
        own.is_stopgap = verdict.newest.is_stopgap
    # What was set aside has now been taken in or overruled, unless this install is about to go again.
    if not is_ephemeral(own.folder):
        for copy in filter(ledger.is_set_aside, copies):
            ledger.overrule(copy.folder)


def bring_newest(ledger: Ledger, states: dict[str, State], stays_behind: bool) -> list[str]:
    """Return the installs that are not stopped, and so may keep the newest files from arriving.

    With `stays_behind`, as after a rollback, only the installs of this version count.
    """
    own = ledger.copy_in(ledger.layout.install)
    if stays_behind:
        installs = [install for install in states if ledger.layout.is_this_version(install)]
        set_aside = []
    else:
        if all(state is State.STOPPED for state in states.values()):
            _consider_unknown_set_asides(ledger)
        installs = list(states)
        set_aside = [copy for copy in ledger.copies.values() if ledger.is_set_aside(copy)]
    copies = [ledger.copies[install] for install in installs if states[install] is State.STOPPED] + set_aside

    if states[own.folder] is State.STOPPED:
        _catch_up(ledger, own, copies)
    is_behind = not all(own.includes(copy) for copy in copies)
    others = [install for install in installs if states[install] is not State.STOPPED and install != own.folder]
    if states[own.folder] is State.STOPPED:
        own.is_stopgap = any(may_be_ahead(ledger.copies.get(install), own) for install in others)
    elif not is_behind and not others:
        own.is_stopgap = False
    if not stays_behind and not is_behind and not others and not is_ephemeral(own.folder):
        ledger.rolled_back_to = None
    ledger.save()
    return [*others, own.folder] if is_behind else others
