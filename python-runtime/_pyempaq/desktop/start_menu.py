"""On Windows: the program's shortcuts, its place in the list of apps, what it opens, and the stubs behind them."""

from __future__ import annotations

import os
import subprocess
import sys
from typing import TYPE_CHECKING

from ..install.icon import ico_of
from ..install.layout import MENU, Layout, identifier
from ..install.shield import shield_for
from ..linking.versions import Versions, code_that_starts_current
from ..pyz import Pack
from ..system.files import names_in, size_below, write_atomically
from ..ui.console import say
from ..variables import UNSEEN
from .formats import OPEN_FLAG

assert sys.platform == "win32"

from ..linking.direct_start import direct_way  # noqa: E402
from ..linking.stubs import has_stubs, way_by_search, way_with, write_stub  # noqa: E402
from ..system.registry import add_associations, register_app  # noqa: E402
from ..system.windows import MENU_STUB, windowless, with_console  # noqa: E402
from .shortcut import write_shortcut  # noqa: E402

if TYPE_CHECKING:
    from ..linking.stubs import Way
    from ..metadata import Desktop

UNINSTALL = "--pyempaq-action=uninstall"


def update_shortcut(entry: str) -> str:
    return entry[: -len(".lnk")] + " (update).lnk"


class Stubs:
    """Writes them, and gives the command that starts each."""

    def __init__(self, pack: Pack, layout: Layout, python: str) -> None:
        self.pack = pack
        self.layout = layout
        self.python = python
        self.folder = os.path.join(layout.shared, MENU)
        self.in_base = {"PYEMPAQ_UNPACK_BASE_PATH": layout.base}

    def _ways(self, script: str, has_console: bool) -> list[Way]:
        """The second finds another Python if this one is removed."""
        python = with_console(self.python) if has_console else windowless(self.python)
        launcher = Versions(self.layout).launcher_of(self.layout.version_name)
        shield = shield_for(python, self.pack, self.layout)
        return [way_with(python, [script], shield), way_by_search(launcher, script, self.in_base, has_console)]

    def _write(self, name: str, ways: list[Way], script: str, has_console: bool) -> list[str]:
        if not has_stubs(self.pack):  # That pack's uninstall could not remove a running stub.
            return [with_console(self.python) if has_console else windowless(self.python), script]
        stub = os.path.join(self.folder, f"{name}.exe")
        write_stub(stub, self.pack, ways, "For the Start Menu.", has_console)
        return [os.path.realpath(stub)]

    def for_actions(self, script: str) -> list[str]:
        return self._write(f"{MENU_STUB}w", self._ways(script, has_console=False), script, has_console=False)

    def for_silent_actions(self) -> list[str]:
        script = os.path.join(self.folder, "silent.py")
        write_atomically(script, code_that_starts_current(self.layout, {"PYEMPAQ_GUI": "0"}).encode())
        return self._write("pyempaq-silent", self._ways(script, has_console=False), script, has_console=False)

    def for_program(self, script: str, has_console: bool) -> list[str]:
        stored_pack = Versions(self.layout).pack_of(self.layout.version_name)
        direct = direct_way(self.layout, [stored_pack], {**self.in_base, UNSEEN: "1"}, has_console)
        others = self._ways(script, has_console)
        if has_console:
            others = [[*way, "pause=yes"] for way in others]
        return self._write(self.pack.name, [direct, *others], script, has_console)


def _write_icon(pack: Pack, folder: str) -> str | None:
    ico = ico_of(pack)
    if not ico:
        return None
    path = os.path.join(folder, "icon.ico")
    write_atomically(path, ico)
    return path


def _kilobytes_used(layout: Layout) -> int:
    """The shared packages are left out, since the install has links to the same files."""
    downloads = [name for name in names_in(layout.shared) if name.startswith(("python-", "tool-"))]
    folders = [layout.install, layout.app, *(os.path.join(layout.shared, name) for name in downloads)]
    return sum(map(size_below, folders)) // 1024


def write_start_menu(entry: str, pack: Pack, desktop: Desktop, layout: Layout, python: str, script: str) -> None:
    stubs = Stubs(pack, layout, python)
    icon = _write_icon(pack, stubs.folder) or python
    program = stubs.for_program(script, has_console=desktop["terminal"])
    actions = stubs.for_actions(script)
    write_shortcut(entry, program, desktop["comment"], icon, desktop["id"])
    if pack.metadata["publish"]:
        write_shortcut(update_shortcut(entry), [*actions, "--pyempaq-action=update"], "", icon)

    key = identifier(pack.name)
    listing: dict[str, str | int] = {
        "DisplayName": desktop["name"],
        "DisplayVersion": pack.metadata["version"] or "",
        "DisplayIcon": icon,
        "Publisher": pack.metadata["author"],
        "EstimatedSize": _kilobytes_used(layout),
        "UninstallString": subprocess.list2cmdline([*actions, UNINSTALL]),
        "QuietUninstallString": subprocess.list2cmdline([*stubs.for_silent_actions(), UNINSTALL]),
        "NoModify": 1,
        "NoRepair": 1,
    }
    register_app(key, listing)
    opener = f'"{program[0]}" {OPEN_FLAG} "%1"'
    for scheme in add_associations(key, desktop["opens"], opener, desktop["name"], icon, desktop["id"]):
        say(pack.name, f'warning: links that start with "{scheme}" stay with the program that opens them now.')
