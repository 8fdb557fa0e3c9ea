"""Save what a program wrote in an install that is about to be removed, but only what would be lost."""

from __future__ import annotations

from ..install.layout import PROJECT_FOLDER, Layout
from ..install.set_aside import is_same_file, set_aside
from ..pyz import Pack
from ..system.files import path_of
from .arrival import is_arriving
from .files import kept_names
from .ledger import Ledger
from .survey import has_been_set_up, held_still, survey


def survey_before_removal(pack: Pack, layout: Layout) -> None:
    """So that what is set aside keeps its place among the copies."""
    if pack.metadata["keep"]:
        with held_still(layout) as states:
            survey(Ledger(pack, layout), states)


def save_written(pack: Pack, layout: Layout, install: str, names: list[str], heirs: list[str]) -> tuple[str, list[str]]:
    """Return the folder and the names that were set aside. `heirs` are installs that stay."""
    heirs = [heir for heir in heirs if has_been_set_up(heir) and not is_arriving(heir)]

    def is_inherited(name: str) -> bool:
        return any(is_same_file(path_of(install, name), path_of(heir, name)) for heir in heirs)

    ledger = Ledger(pack, layout)
    kept = kept_names(install, pack.metadata["keep"], pack)
    kept_paths = [f"{PROJECT_FOLDER}/{name}" for name in kept]
    copy = ledger.copies.get(install) if kept and not is_arriving(install) else None
    if copy:
        ledger.look_for_change(copy)
        is_passed_on = any(ledger.copies[heir].includes(copy) for heir in heirs if heir in ledger.copies)
        if is_passed_on:
            not_inherited = [name for name in kept if not is_inherited(f"{PROJECT_FOLDER}/{name}")]
            is_needed = copy.has_unique_files(not_inherited)
        else:
            is_needed = True
    else:
        is_needed = not all(map(is_inherited, kept_paths))

    # The kept files go as one set, or not at all.
    others = [name for name in sorted(set(names) - set(kept_paths)) if not is_inherited(name)]
    saved = sorted([*kept_paths, *others]) if is_needed else others
    if not saved:
        return "", []
    folder = set_aside(layout, install, saved)
    if copy and is_needed:
        ledger.record_set_aside(copy, folder)
        ledger.save()
    return folder, saved
