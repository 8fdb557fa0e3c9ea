"""Give a new install what its twin has written outside `keep`. That is an earlier install of the same version."""

from __future__ import annotations

import os

from ..install.fingerprints import have_same_content
from ..install.installation import project_of, setup_time
from ..install.layout import AWAITS_TWIN_FILE, START_FOLDER
from ..install.patterns import Patterns
from ..system.files import path_of, remove
from ..ui.console import first_few
from ..ui.notice import tell
from .arrival import gathered
from .files import last_change
from .ledger import Ledger
from .survey import State


def _unkept_names(ledger: Ledger, folder: str) -> list[str]:
    kept, project = Patterns(ledger.patterns), ledger.project_in(folder)

    def is_kept(name: str) -> bool:
        return kept.lead_through(name) if os.path.islink(path_of(project.folder, name)) else kept.cover(name)

    return [name for name in project.written() if not is_kept(name)]


def _last_used(ledger: Ledger, folder: str) -> float:
    return max(setup_time(folder), last_change(project_of(folder), _unkept_names(ledger, folder)))


def gather_from_twin(ledger: Ledger, states: dict[str, State]) -> list[str]:
    """It happens once. Return the installs whose open programs keep it from happening now."""
    layout = ledger.layout
    own = layout.install
    marker = os.path.join(own, START_FOLDER, AWAITS_TWIN_FILE)
    if not os.path.exists(marker):
        return []
    folders = list(states) + layout.set_aside_folders()
    twins = [folder for folder in folders if layout.is_this_version(folder) and folder != own]
    if twins:
        twin = max(twins, key=lambda folder: _last_used(ledger, folder))
        ours, theirs = project_of(own), project_of(twin)
        names = _unkept_names(ledger, twin)
        in_the_way = [install for install in (twin, own) if states.get(install) is State.OPEN]
        if names and in_the_way:
            return in_the_way
        written_here = sorted(set(names) & set(_unkept_names(ledger, own)))
        if not all(have_same_content(path_of(ours, name), path_of(theirs, name)) for name in written_here):
            changed = first_few(written_here)
            tell(ledger.pack, f"{changed} changed in two places. The other Python's files stay in {theirs}")
        elif names:
            with gathered(own, {name: path_of(theirs, name) for name in names}) as journal:
                journal["sources"] = dict.fromkeys(names, twin)
    remove(marker)
    return []
