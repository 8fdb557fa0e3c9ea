"""The stored copies of the pack that commands, the menu entry and updates go by."""

from __future__ import annotations

import contextlib
import os
import re
import shutil

from ..install.layout import Layout
from ..pyz import Pack, sha256_of
from ..system.files import names_in, read_json, remove, replace, with_ending, write_atomically, write_json
from .version_order import is_surely_newer

LAUNCHER = "launchers/find-python.cmd" if os.name == "nt" else "launchers/start.sh"
# A version's name ends in a digest of this length, which also names the folder of its stored copy.
DIGEST_LENGTH = 20
# It reads state.json at each start, so it also follows a switch that a released pack has made.
START_CURRENT = """import json, os, runpy
app = {app!a}
with open(os.path.join(app, "state.json")) as file:
    name = json.load(file)["current"]["name"]
os.environ.update({variables!a})
runpy.run_path(os.path.join(app, name[-{digest_length}:], os.path.basename(app) + ".pyz"), run_name="__main__")
"""


def code_that_starts_current(layout: Layout, variables: dict[str, str]) -> str:
    """A Python script that starts the stored copy of whichever version is current."""
    variables = {"PYEMPAQ_UNPACK_BASE_PATH": layout.base, **variables}
    return START_CURRENT.format(app=layout.app, variables=variables, digest_length=DIGEST_LENGTH)


def _on_windows_as(commands: list[str], ending: str) -> list[str]:
    """On Windows a command is its .exe file. state.json names the .cmd beside it, which packs of every release know."""
    return [with_ending(path, ending) for path in commands] if os.name == "nt" else commands


class Versions:
    """What state.json says. `current` and `previous` have a `version`, and a `name` as in Layout.version_name."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.file = os.path.join(layout.app, "state.json")
        state = read_json(self.file)
        self.current: dict[str, str] = state.get("current", {})
        self.previous: dict[str, str] = state.get("previous", {})
        self.commands = _on_windows_as(state.get("commands", []), ".exe")
        self.added_to_path: list[str] = state.get("added_to_path", [])
        # The user has named the commands' Python, so an update does not pick another.
        self.keeps_python: bool = state.get("keeps_python", False)
        # The version that a rollback has made current, if that was the last switch.
        self.rolled_back_to: str | None = state.get("rolled_back_to")

    def is_current(self) -> bool:
        return self.current.get("name") == self.layout.version_name

    def has_newer_than(self, pack: Pack) -> bool:
        return is_surely_newer(self.current.get("version"), pack.metadata["version"])

    def is_rolled_back_to(self) -> bool:
        return self.is_current() and self.rolled_back_to == self.layout.version_name

    def save(self) -> None:
        state = {
            "current": self.current,
            "previous": self.previous,
            "commands": _on_windows_as(self.commands, ".cmd"),
            "added_to_path": self.added_to_path,
            "keeps_python": self.keeps_python,
            "rolled_back_to": self.rolled_back_to,
        }
        write_json(self.file, state)

    def pack_of(self, name: str) -> str:
        return os.path.join(self.layout.app, name[-DIGEST_LENGTH:], f"{self.layout.project}.pyz")

    def sha256_of_current(self) -> str:
        """Empty if its stored copy is gone."""
        try:
            with open(self.pack_of(self.current["name"]), "rb") as file:
                return sha256_of(file)
        except FileNotFoundError:
            return ""

    def launcher_of(self, name: str) -> str:
        """The script that finds that version a Python if its own is gone."""
        return with_ending(self.pack_of(name), os.path.splitext(LAUNCHER)[1])

    def make_current(self, pack: Pack, is_rollback: bool = False) -> None:
        """Keep a copy of the pack, with its launcher."""
        name = self.layout.version_name
        copy = self.pack_of(name)
        os.makedirs(os.path.dirname(copy), exist_ok=True)
        if not os.path.exists(copy) or not os.path.samefile(pack.path, copy):
            pack.verify()
            with open(copy + ".partial", "wb") as file:
                shutil.copyfileobj(pack.content(), file)
            replace(copy + ".partial", copy)
            write_atomically(self.launcher_of(name), pack.archive.read(LAUNCHER))
        if self.current.get("name") != name:
            self.previous = {} if is_rollback else self.current
        self.rolled_back_to = name if is_rollback else None
        self.current = {"name": name, "version": pack.metadata["version"] or ""}
        self.save()

    def remove_other_copies(self) -> None:
        wanted = [version["name"][-DIGEST_LENGTH:] for version in (self.current, self.previous) if version]
        for name in names_in(self.layout.app):
            is_copy = len(name) == DIGEST_LENGTH and re.fullmatch(r"[0-9a-f]+", name)
            if is_copy and name not in wanted:
                with contextlib.suppress(OSError):  # On Windows it may be running. It goes next time.
                    remove(os.path.join(self.layout.app, name))
