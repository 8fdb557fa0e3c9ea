"""A desktop program's standalone file is its setup program: to open it installs or updates the program."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from ..conductor import Conductor
from ..linking.version_order import is_surely_newer
from ..linking.versions import Versions
from ..menu_entry import has_menu_entry, wants_menu_entry
from ..pyz import Pack
from ..ui.notice import announce, tell

if TYPE_CHECKING:
    from ..metadata import LaunchPlan

MENUS = {"win32": "the Start Menu", "darwin": "the Applications folder of your home folder"}


def _announce_install(pack: Pack, is_update: bool) -> None:
    title = f"{pack.title()} {pack.metadata['version'] or ''}".strip()
    news = f"You now have {title}." if is_update else f"{title} is installed."
    menu = MENUS.get(sys.platform, "your applications menu")
    announce(pack, f"{news} You will find it in {menu}, and can delete this download.")


def open_download(conductor: Conductor, is_asked: bool) -> LaunchPlan:
    """Set any pack of a desktop program up. `is_asked` is for the action `install`, which announces nothing."""
    pack, layout = conductor.pack, conductor.layout
    if not wants_menu_entry(layout):
        return conductor.ensure(check_everything=is_asked)
    version = pack.metadata["version"]
    before, had_entry = Versions(layout), has_menu_entry(layout)
    installed = before.current.get("version")
    if pack.is_standalone_file() and before.commands and is_surely_newer(version, installed):
        from .link import switch_to_this_version

        plan = switch_to_this_version(conductor, "download")
    else:
        plan = conductor.ensure(check_everything=is_asked)

    if had_entry and before.has_newer_than(pack):
        tell(pack, f"this file is the older version {version}. Your menu stays on {pack.title()} {installed}.")
    elif pack.is_standalone_file() and not is_asked and has_menu_entry(layout):
        is_update = had_entry and Versions(layout).current != before.current
        if is_update or not had_entry:
            _announce_install(pack, is_update)
    return plan
