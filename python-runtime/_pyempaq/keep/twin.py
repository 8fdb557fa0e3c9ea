"""Give a new install what its twin, the same version under another Python, has written outside `keep`."""

from __future__ import annotations

import os

from ..install.layout import AWAITS_TWIN_FILE, PROJECT_FOLDER, START_FOLDER, Layout
from ..install.written import written_in_project
from ..pyz import Pack
from ..system.files import remove
from ..ui.console import first_few
from ..ui.notice import tell
from .arrival import gathered
from .files import fingerprints, last_change, matching_files
from .survey import State, setup_time


def _unkept_names(install: str, pack: Pack) -> list[str]:
    return sorted(set(written_in_project(install, pack)) - matching_files(install, pack.metadata["keep"]))


def _last_used(install: str, pack: Pack) -> float:
    return max(setup_time(install), last_change(install, _unkept_names(install, pack)))


def gather_from_twin(pack: Pack, layout: Layout, states: dict[str, State]) -> list[str]:
    """It happens once. Return the installs whose open programs keep it from happening now."""
    own = layout.install
    marker = os.path.join(own, START_FOLDER, AWAITS_TWIN_FILE)
    if not os.path.exists(marker):
        return []
    folders = list(states) + layout.set_aside_folders()
    twins = [folder for folder in folders if layout.is_this_version(folder) and folder != own]
    if twins:
        twin = max(twins, key=lambda folder: _last_used(folder, pack))
        names = _unkept_names(twin, pack)
        in_the_way = [install for install in (twin, own) if states.get(install) is State.OPEN]
        if names and in_the_way:
            return in_the_way
        written_here = sorted(set(names) & set(_unkept_names(own, pack)))
        if fingerprints(own, written_here) != fingerprints(twin, written_here):
            where = os.path.join(twin, PROJECT_FOLDER)
            tell(pack, f"{first_few(written_here)} changed in two places. The other Python's files stay in {where}")
        elif names:
            sources = dict.fromkeys(names, twin)
            with gathered(own, sources, leaving=[], folders=[]) as journal:
                journal["sources"] = sources
    remove(marker)
    return []
