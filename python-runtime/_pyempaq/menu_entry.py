"""Keep the menu entry on the version that is current: the linked one, or else the newest that was opened."""

from __future__ import annotations

import contextlib
import os

from .install.context import Install
from .install.layout import LINKED_START, START_FOLDER, Layout, make_project_folder
from .install.locks import setup_lock
from .install.removal import remove_menu_entry
from .linking.versions import Versions
from .pyz import Pack
from .system.files import read_json
from .ui.console import switch


def wants_menu_entry(layout: Layout) -> bool:
    if switch("PYEMPAQ_EPHEMERAL") or layout.is_portable:
        return False
    if os.environ.get("PYEMPAQ_MENU"):
        return switch("PYEMPAQ_MENU")
    return True


def has_menu_entry(layout: Layout) -> bool:
    return any(map(os.path.exists, read_json(layout.menu_record)))


def _outdate_other_plans(layout: Layout) -> None:
    """The download of another version then takes the cold path, which tells its user where the menu leads."""
    for install in layout.installs():
        if not layout.is_this_version(install):
            with contextlib.suppress(OSError):
                os.utime(os.path.join(install, START_FOLDER, LINKED_START))  # Each plan watches that file.


def write_menu_entry(pack: Pack, layout: Layout) -> None:
    """For the version that has become current. If that one has no entry, the entry goes."""
    desktop = pack.metadata["desktop"]
    if not desktop:
        remove_menu_entry(layout)
    elif wants_menu_entry(layout):
        from .desktop.menu import add_menu_entry

        add_menu_entry(pack, desktop, layout)
        _outdate_other_plans(layout)


def follow_with_menu_entry(install: Install) -> None:
    """For a version that is opened, and is not being linked."""
    pack, layout = install.pack, install.layout
    if not wants_menu_entry(layout):
        return
    is_new = install.is_first_run or install.is_picked
    if not is_new and not os.path.exists(layout.menu_record) and not os.path.isdir(layout.app):
        return
    make_project_folder(layout.app)
    with setup_lock(layout.app):
        versions = Versions(layout)
        was_current = versions.is_current()
        if not versions.commands and not was_current and not versions.has_newer_than(pack):
            versions.make_current(pack)
            versions.remove_other_copies()
        is_outdated = is_new or not was_current or os.path.exists(layout.released_menu_copy)
        if versions.is_current() and is_outdated:
            write_menu_entry(pack, layout)
    install.watched.append(layout.menu_record)  # A released pack outdates no plan.
