"""Add the program to the system's menu."""

from __future__ import annotations

import contextlib
import os
import sys
from functools import partial
from typing import TYPE_CHECKING, Container

from .. import warm
from ..errors import Failure
from ..install.layout import MENU, Layout, identifier
from ..install.locks import setup_lock
from ..install.shield import shield_for
from ..linking.versions import code_that_starts_current
from ..pyz import Pack
from ..system.files import native, read_json, remove, write_atomically, write_json
from ..system.freedesktop import refresh_databases
from ..ui.console import say
from ..variables import UNSEEN
from .formats import TAKE_OPENED, desktop_file, file_title, start_script, write_app

if sys.platform == "win32":
    from .start_menu import update_shortcut, write_start_menu

if TYPE_CHECKING:
    from ..metadata import Desktop


def entry_path(platform: str, name: str, title: str, suffix: str = "") -> str:
    """Where the system looks for a menu entry."""
    title = native(file_title(title)) + suffix
    if platform == "win32":
        roaming = os.environ.get("APPDATA") or os.path.expanduser("~/AppData/Roaming")
        return os.path.join(roaming, "Microsoft", "Windows", "Start Menu", "Programs", f"{title}.lnk")
    if platform == "darwin":
        return os.path.join(warm.home_folder(), "Applications", f"{title}.app")
    data = warm.data_folder(platform, os.environ)
    return os.path.join(data, "applications", f"pyempaq-{identifier(name)}.desktop")


def _free_entry_path(name: str, title: str, earlier: Container[str]) -> str:
    """Another program's entry of the same title is left alone. `earlier` are our own."""
    for suffix in ("", " (2)", " (3)"):
        path = entry_path(sys.platform, name, title, suffix)
        if path in earlier or not os.path.lexists(path):
            return path
    return entry_path(sys.platform, name, title, " (4)")


def _mime_package(name: str) -> str:
    """Where Linux looks for the types of the program's own files."""
    data = warm.data_folder(sys.platform, os.environ)
    return os.path.join(data, "mime", "packages", f"pyempaq-{identifier(name)}.xml")


def _paths_of(entry: str, pack: Pack, desktop: Desktop) -> list[str]:
    """All that the entry may have outside the base folder."""
    if sys.platform == "win32" and pack.metadata["publish"]:
        return [entry, update_shortcut(entry)]
    if sys.platform == "linux" and any(item.startswith(".") for item in desktop["opens"]):
        return [entry, _mime_package(pack.metadata["name"])]
    return [entry]


def _write_linux_entry(entry: str, pack: Pack, desktop: Desktop, script: str, png: bytes | None) -> None:
    icon = None
    if png:
        icon = os.path.join(os.path.dirname(script), "icon.png")
        write_atomically(icon, png)
    actions = ["update", "uninstall"] if pack.metadata["publish"] else ["uninstall"]
    text_with = partial(desktop_file, desktop, script, icon, actions)
    if not desktop["opens"]:
        write_atomically(entry, text_with([]))
        refresh_databases([entry])
        return
    from .mime import define_types, types_for, write_entry_that_opens

    types, definition = types_for(desktop["opens"], warm.data_folder(sys.platform, os.environ))
    if definition:
        define_types(_mime_package(pack.metadata["name"]), definition)
    write_entry_that_opens(entry, types, text_with)


def _write_entry(entry: str, pack: Pack, desktop: Desktop, layout: Layout, folder: str) -> None:
    python = getattr(sys, "_base_executable", "") or sys.executable
    start_current = os.path.join(folder, "start.py")
    code = code_that_starts_current(layout, {UNSEEN: "1"})
    if sys.platform == "linux" and desktop["opens"]:
        code = TAKE_OPENED + code
    write_atomically(start_current, code.encode())
    os.makedirs(os.path.dirname(entry), exist_ok=True)

    if sys.platform == "win32":
        write_start_menu(entry, pack, desktop, layout, python, start_current)
    else:
        script = layout.menu_start()
        shield = shield_for(python, pack, layout)
        write_atomically(script, start_script(sys.platform, python, start_current, shield), 0o755)
        png = pack.archive.read(desktop["icon"]) if desktop["icon"] else None
        if sys.platform == "darwin":
            write_app(entry, desktop, script, pack.archive.read("Info.plist"), png)
        else:
            _write_linux_entry(entry, pack, desktop, script, png)


def add_menu_entry(pack: Pack, desktop: Desktop, layout: Layout) -> None:
    """Write the entry of the version that is current. A failure is only a warning."""
    folder = layout.shared_part(MENU)
    try:
        with setup_lock(folder):
            earlier = read_json(layout.menu_record)
            entry = _free_entry_path(pack.metadata["name"], desktop["name"], earlier)
            if not os.path.isabs(entry):
                raise Failure("there is no home folder")
            paths = dict.fromkeys(_paths_of(entry, pack, desktop), True)
            write_json(layout.menu_record, {**earlier, **paths})  # First, so that after a kill none is forgotten.
            _write_entry(entry, pack, desktop, layout, folder)
            outdated = set(earlier) - set(paths)
            for path in outdated:
                remove(path)
            refresh_databases(outdated)
            write_json(layout.menu_record, paths)
            with contextlib.suppress(OSError):  # On Windows it may be running.
                remove(layout.released_menu_copy)
    except (OSError, Failure) as error:
        say(pack.name, f"warning: could not add the menu entry: {error}")
