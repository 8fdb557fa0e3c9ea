"""The last step before a start: the user's files follow them into this install."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from .. import launch
from ..install.context import WATCHED_FILES
from ..install.installation import has_been_set_up, project_of
from ..system.files import is_inside, names_in, path_of
from ..ui.notice import tell
from .arrival import is_arriving
from .catch_up import bring_newest
from .files import names_with_content
from .ledger import Ledger
from .survey import State, make_next_start_show, survey
from .take import finish_arrival
from .titles import title_of
from .twin import gather_from_twin

if TYPE_CHECKING:
    from ..metadata import LaunchPlan


def _signs_of_use(install: str, ledger: Ledger) -> list[str]:
    """The files of which one changes if another install is started."""
    if not has_been_set_up(install):
        return [install]
    sign = make_next_start_show(install)
    if sign:
        return [sign]
    # PyEmpaq leaves no trace of a start.
    project, names = project_of(install), names_with_content(ledger.copy_in(install).files)
    return [project, *(path_of(project, name) for name in names[:WATCHED_FILES])]


def _watch_other_installs(plan: LaunchPlan, ledger: Ledger) -> None:
    """So only the install that has the newest files has a plan that holds."""
    layout = ledger.layout
    plan["installs"] = launch.installs_beside(layout.install, plan["name"])
    signs = []
    for install in layout.installs():
        if install != layout.install:
            signs += _signs_of_use(install, ledger)
    plan["stamps"] += [(path, launch.stamp(path)) for path in signs if os.path.exists(path)]


def stop_watching(plan: LaunchPlan, install: str) -> None:
    """For one that has been removed, and had no files that this install lacks."""
    if plan["installs"] is not None:
        plan["installs"] = [name for name in plan["installs"] if name != os.path.basename(install)]
    plan["stamps"] = [(path, stamp) for path, stamp in plan["stamps"] if not is_inside(path, install)]


def _is_only_copy(ledger: Ledger, states: dict[str, State]) -> bool:
    """Then there is nothing to decide, and no file has to be read."""
    layout = ledger.layout
    is_stopgap = layout.install in ledger.copies and ledger.copies[layout.install].is_stopgap
    set_aside_may_return = any(name not in ledger.overruled for name in names_in(layout.set_aside))
    return len(states) == 1 and not is_stopgap and not set_aside_may_return


def _has_left_files(ledger: Ledger) -> bool:
    """False for a version that was pruned and is set up anew. It is better served with the newest files than none."""
    installs = [copy for copy in ledger.copies.values() if not ledger.is_set_aside(copy)]
    own = [copy for copy in installs if ledger.layout.is_this_version(copy.folder)]
    return any(copy.history or not copy.is_stopgap for copy in own)


def follow(ledger: Ledger, states: dict[str, State], plan: LaunchPlan, stays_behind: bool) -> bool:
    """False if the next start has to look again. All installs are being held still."""
    pack, layout = ledger.pack, ledger.layout
    keeps = bool(pack.metadata["keep"])
    if keeps:
        _watch_other_installs(plan, ledger)
    if is_arriving(layout.install):  # A kill has cut it short.
        finish_arrival(ledger)
    in_the_way = gather_from_twin(ledger, states)
    if is_arriving(layout.install):  # From the twin.
        finish_arrival(ledger)
    if keeps and not _is_only_copy(ledger, states):
        # An install in which a kill has left half of each set is nobody's source.
        whole = {install: state for install, state in states.items() if not is_arriving(install)}
        was_here = _has_left_files(ledger)
        in_the_way += bring_newest(ledger, survey(ledger, whole), stays_behind and was_here)
    # The others cannot be read, and the survey has told the user of those.
    open_programs = [install for install in in_the_way if states[install] is State.OPEN]
    if open_programs:
        tell(
            pack,
            f"{title_of(open_programs[0])} is still open, so your newest files may not be here yet. "
            "They follow once you have closed it and start the program again.",
        )
    return not in_the_way
