"""Pick a good Python that is here; else a download, if the pack allows it; else any that fits."""

from __future__ import annotations

import os
import sys
from typing import Iterator

from ..errors import Failure
from ..install.layout import Layout
from ..pyz import Pack
from ..restrictions import unmet
from ..ui import progress
from ..ui.console import debug, say
from .download import download_python, downloaded_pythons
from .find import Candidate, installed_pythons
from .flaws import flaws_of_this_python
from .rules import least_flawed
from .store import packages_with_data


def _pythons_here(pack: Pack, layout: Layout, may_search: bool) -> Iterator[Candidate]:
    """Those that fit, the running one first."""
    if not unmet(pack.metadata):
        yield Candidate(sys.executable, flaws_of_this_python(pack))
    if may_search:
        yield from installed_pythons(pack.path)
    yield from downloaded_pythons(pack, layout)


def pick_python(pack: Pack, layout: Layout, may_search: bool) -> Candidate | None:
    """None if no Python that fits can be had."""
    # Only the Store's Python finds the data that was written under it, which matters more than any flaw.
    packages = packages_with_data(layout)
    if packages:
        for candidate in _pythons_here(pack, layout, may_search):
            if os.path.basename(os.path.dirname(candidate.executable)) in packages:
                return candidate

    flawed = []
    for candidate in _pythons_here(pack, layout, may_search):
        if not candidate.flaws:
            return candidate
        debug(f"{candidate.executable} fits, but {'; '.join(candidate.flaws.values())}")
        flawed.append(candidate)
    try:
        downloaded = download_python(pack, layout)
    except Failure as failure:
        if not flawed:
            raise
        progress.finish()
        say(pack.name, f"warning: {failure}")
        downloaded = None
    if downloaded:
        flawed.insert(0, downloaded)
    return least_flawed(flawed)
