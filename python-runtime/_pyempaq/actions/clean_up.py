"""The actions `prune` and `uninstall`."""

from __future__ import annotations

import os

from ..errors import Failure
from ..install.layout import Layout, remove_project_folder_if_empty, version_name_of
from ..install.removal import keys_of_shared_parts, remove_locked, remove_menu_entry, remove_unused_parts
from ..keep.gate import IN_USE, Removal, remove_install
from ..keep.ledger import opened_ledger
from ..keep.survey import held_still, survey
from ..linking.commands import remove_commands
from ..linking.user_path import remove_from_path
from ..linking.versions import Versions
from ..pyz import Pack
from ..system.files import names_in, remove_if_empty
from ..system.trash import TRASH
from ..ui.console import show


def _remove_installs(pack: Pack, layout: Layout, installs: list[str], tells_of_set_aside: bool = True) -> list[Removal]:
    if not installs:
        show("Nothing to remove.")
        return []
    removals = []
    with opened_ledger(pack, layout) as ledger:
        if pack.metadata["keep"]:  # So that what is set aside keeps its place among the copies.
            with held_still(layout) as states:
                survey(ledger, states)
        for install in installs:
            removal = remove_install(ledger, install)
            show(removal.report() if tells_of_set_aside else removal.outcome_line())
            removals.append(removal)
    return removals


def prune(pack: Pack, layout: Layout) -> int:
    versions = Versions(layout)
    spared = [layout.version_name]
    if versions.commands:
        spared.append(versions.current["name"])
    _remove_installs(pack, layout, [path for path in layout.installs() if version_name_of(path) not in spared])
    remove_unused_parts(layout, keys_of_shared_parts(pack))
    return 0


def _unlink(layout: Layout) -> None:
    def take_commands_away() -> bool:
        versions = Versions(layout)
        ours = remove_commands(versions.commands, layout)
        for folder in {os.path.dirname(path) for path in versions.commands}:
            show(f"Removed its commands from {folder}")
            # Other programs' commands need the folder on PATH too. Windows lists a deleted file while it runs.
            left = [os.path.join(folder, name) for name in names_in(folder) if name != TRASH]
            if all(path in ours for path in left):
                remove_from_path(folder, versions.added_to_path)
                remove_if_empty(folder)
        return True

    if os.path.isdir(layout.app):
        remove_locked(layout.app, wait=True, retire=take_commands_away)
        remove_project_folder_if_empty(layout.app)


def remove_program(pack: Pack, layout: Layout, tells_of_set_aside: bool) -> None:
    """All of it but the user's files."""
    # This version goes first, or the others would leave it the files that it has too.
    installs = sorted(layout.installs(), key=lambda install: not layout.is_this_version(install))
    removals = _remove_installs(pack, layout, installs, tells_of_set_aside)
    obstacles = {removal.obstacle for removal in removals if removal.obstacle}
    pack.close()  # It may be one of the copies that go now.
    if not obstacles:
        remove_menu_entry(layout)
        _unlink(layout)
    remove_unused_parts(layout)
    if obstacles - {IN_USE}:
        raise Failure("an install has files of root's. Take them back as shown, then uninstall again.")
    if obstacles:
        raise Failure("the program is still running. Close it, then uninstall again.")


def uninstall(pack: Pack, layout: Layout) -> int:
    remove_program(pack, layout, tells_of_set_aside=True)
    for folder in (layout.data, layout.set_aside):
        if os.path.isdir(folder):
            show(f"Your data stays in {folder}")
    return 0
