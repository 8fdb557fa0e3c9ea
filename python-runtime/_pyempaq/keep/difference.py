"""What has to be done in an install so that it has another set of kept files. This rule reads no file."""

from __future__ import annotations

from typing import Iterable, NamedTuple

from ..install.fingerprints import DELETED, FOLDER, LINK, Fingerprint
from ..system.files import folders_above


class Difference(NamedTuple):
    leaving: list[str]
    returning: list[str]  # The user's own file is gone, so the one that was shipped under its name counts again.
    arriving: list[str]
    modes: dict[str, int]


def difference(present: dict[str, Fingerprint], wanted: dict[str, Fingerprint], shipped: Iterable[str]) -> Difference:
    """`shipped` has the names of those of this version's own files and folders that may be deleted."""

    def differs(name: str) -> bool:
        return name not in present or name not in wanted or present[name].content != wanted[name].content

    outdated = {name for name in present if differs(name)}
    coming = {name: found for name, found in wanted.items() if differs(name)}
    deleted = {name for name, found in coming.items() if found.content == DELETED}
    links = {name for name, found in coming.items() if found.content.startswith(LINK)}
    # The user has put a link in the place of a folder. That also holds for the files that only this version has in it.
    unwanted = {name for name in shipped if name in deleted or links & {name, *folders_above([name])}}
    arriving = {name for name, found in coming.items() if found.is_on_disk()}
    modes = {}
    for name, found in wanted.items():
        comes_with_mode = name in arriving and found.content != FOLDER
        if found.mode is not None and found != present.get(name) and not comes_with_mode:
            modes[name] = found.mode
    return Difference(sorted(outdated | unwanted), sorted(outdated - unwanted - arriving), sorted(arriving), modes)
