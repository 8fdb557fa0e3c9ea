"""The copies of the pack that commands and updates go by."""

from __future__ import annotations

import contextlib
import os
import re
import shutil
from typing import Any

from ..install.layout import Layout
from ..pyz import Pack
from ..system.files import names_in, read_json, remove, write_atomically, write_json

STAGES = {"dev": -4, "a": -3, "alpha": -3, "b": -2, "beta": -2, "post": 1, "r": 1, "rev": 1}
LAUNCHER = "cmd" if os.name == "nt" else "sh"


def version_key(version: str | None) -> tuple[Any, ...] | None:
    """Sorts as PEP 440 does. None for text that is no version."""
    match = re.fullmatch(r"v?(?:(\d+)!)?(\d+(?:\.\d+)*)([^+]*)(\+.*)?", (version or "").lower())
    if not match:
        return None
    release = [int(part) for part in re.sub(r"(\.0+)+$", "", match[2]).split(".")]
    stages = re.findall(r"([a-z]+|-(?=\d))[-._]?(\d*)", match[3])
    return (
        int(match[1] or 0),
        release,
        [(STAGES.get(word, 1 if word == "-" else -1), int(n or 0)) for word, n in stages] + [(0, 0)],
    )


def is_newer(version: str | None, than: str | None) -> bool | None:
    """None if the two cannot be compared."""
    ours, theirs = version_key(version), version_key(than)
    return ours > theirs if ours and theirs else None


class Versions:
    """What state.json says. `current` and `previous` have a `version`, and a `name` as in Layout.version_name."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.file = os.path.join(layout.app, "state.json")
        state = read_json(self.file)
        self.current: dict[str, str] = state.get("current", {})
        self.previous: dict[str, str] = state.get("previous", {})
        self.commands: list[str] = state.get("commands", [])
        self.added_to_path: list[str] = state.get("added_to_path", [])
        # The user has named the commands' Python, so an update does not pick another.
        self.keeps_python: bool = state.get("keeps_python", False)

    def save(self) -> None:
        keys = ("current", "previous", "commands", "added_to_path", "keeps_python")
        write_json(self.file, {key: vars(self)[key] for key in keys})

    def pack_of(self, name: str) -> str:
        return os.path.join(self.layout.app, name[-20:], f"{self.layout.project}.pyz")

    def make_current(self, pack: Pack, keeps_previous: bool) -> None:
        """Keep a copy of the pack, with the launcher that finds it a Python if its own is gone."""
        name = self.layout.version_name
        copy = self.pack_of(name)
        os.makedirs(os.path.dirname(copy), exist_ok=True)
        if not os.path.exists(copy) or not os.path.samefile(pack.path, copy):
            pack.verify()
            shutil.copyfile(pack.path, copy + ".partial")
            os.replace(copy + ".partial", copy)
            write_atomically(copy[: -len("pyz")] + LAUNCHER, pack.archive.read(f"launchers/start.{LAUNCHER}"))
        if self.current.get("name") != name:
            self.previous = self.current if keeps_previous else {}
        self.current = {"name": name, "version": pack.metadata["version"] or ""}
        self.save()

    def remove_other_copies(self) -> None:
        wanted = [version["name"][-20:] for version in (self.current, self.previous) if version]
        for name in names_in(self.layout.app):
            if re.fullmatch(r"[0-9a-f]{20}", name) and name not in wanted:
                with contextlib.suppress(OSError):  # On Windows it may be running. It goes next time.
                    remove(os.path.join(self.layout.app, name))
