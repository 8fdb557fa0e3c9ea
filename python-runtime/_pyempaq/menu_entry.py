"""Keep the menu entry on the version that is current: the linked one, or else the one that was opened last."""

from __future__ import annotations

import os

from .install.context import Install
from .install.layout import MENU, READY_FILE, Layout, make_project_folder
from .install.locks import setup_lock
from .install.removal import remove_menu_entry
from .linking.versions import Versions
from .pyz import Pack
from .ui.console import switch


def _is_wanted() -> bool:
    if switch("PYEMPAQ_EPHEMERAL"):
        return False
    if os.environ.get("PYEMPAQ_MENU"):
        return switch("PYEMPAQ_MENU")
    return True


def write_menu_entry(pack: Pack, layout: Layout) -> None:
    """For the version that has become current. If that one has no entry, the entry goes."""
    desktop = pack.metadata["desktop"]
    if not desktop:
        remove_menu_entry(layout)
    elif _is_wanted():
        from .desktop.menu import add_menu_entry

        add_menu_entry(pack, desktop, layout)


def follow_with_menu_entry(install: Install) -> None:
    """For a version that is opened, and is not being linked."""
    pack, layout = install.pack, install.layout
    record = os.path.join(layout.shared, MENU, READY_FILE)
    if not _is_wanted():
        return
    is_new = install.is_first_run or install.is_picked
    if not is_new and not os.path.exists(record) and not os.path.isdir(layout.app):
        return
    make_project_folder(layout.app)
    with setup_lock(layout.app):
        versions = Versions(layout)
        was_current = versions.is_current()
        if not versions.commands and not was_current:
            versions.make_current(pack)
            versions.remove_other_copies()
        is_outdated = is_new or not was_current or os.path.exists(layout.released_menu_copy)
        if versions.is_current() and is_outdated:
            write_menu_entry(pack, layout)
    install.watched.append(record)
