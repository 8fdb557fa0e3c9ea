"""What makes a Python good for a pack. This is the only place that says so."""

from __future__ import annotations

import importlib
import json
import os
import sys
from typing import TYPE_CHECKING, NamedTuple

from ..pyz import Pack
from ..restrictions import unmet
from ..ui.alert import OLDEST_TK, has_usable_tk
from .rules import MODULES, STORE, TOO_NEW, TOO_OLD, WHEELS

if TYPE_CHECKING:
    from ..metadata import Metadata

IN_NO_WINDOWS_PYTHON = ("curses", "readline")


class Traits(NamedTuple):
    """Of one Python, as far as they matter to a pack."""

    version: list[int]  # As in [3, 12].
    missing_modules: list[str]
    lacking_wheels: list[str]  # The packages that it has no wheel of.
    is_from_store: bool


def is_from_store() -> bool:
    return "windowsapps" in sys.base_prefix.lower()


def _has_module(name: str) -> bool:
    if name == "tkinter":
        return has_usable_tk()
    try:
        importlib.import_module(name)
    except Exception:
        return False
    return True


def _missing_modules(pack: Pack) -> list[str]:
    names = sorted({*pack.metadata["imported-modules"], *pack.metadata["modules"]})
    if sys.platform == "win32":
        names = [name for name in names if name not in IN_NO_WINDOWS_PYTHON]
    return [name for name in names if not _has_module(name)]


def lacking_wheels(pack: Pack) -> list[str]:
    if not pack.metadata["locked"]:
        return []
    from ..dependencies.wheels.missing import missing_wheels

    return missing_wheels(pack)


def flaws_of(python: Traits, metadata: Metadata) -> dict[str, str]:
    """Each flaw in words, by its kind. A Python that fits and has none is good."""
    flaws = {}
    if python.missing_modules:
        names = [f"tkinter with Tk {OLDEST_TK}" if name == "tkinter" else name for name in python.missing_modules]
        flaws[MODULES] = f"it lacks {' and '.join(names)}"
    if python.lacking_wheels:
        flaws[WHEELS] = f"it must build {' and '.join(python.lacking_wheels)} from source"
    tested = metadata["tested-pythons"]
    if python.version < tested["oldest"]:
        flaws[TOO_OLD] = "the program was not tested with so old a version"
    if python.version > tested["newest"]:
        flaws[TOO_NEW] = "the program was not tested with so new a version"
    if python.is_from_store:
        flaws[STORE] = "it is from the Microsoft Store, so removing it will remove the program's data"
        if metadata["desktop"]:
            flaws[STORE] += ", and it cannot add to the Start Menu"
    return flaws


def flaws_of_this_python(pack: Pack) -> dict[str, str]:
    version = [sys.version_info[0], sys.version_info[1]]
    return flaws_of(Traits(version, _missing_modules(pack), lacking_wheels(pack), is_from_store()), pack.metadata)


def answer_probe(pyz: str) -> None:
    """Answer `probe` in find.py with this Python's flaws and path. One that does not fit says nothing."""
    pack = Pack(pyz)
    if not unmet(pack.metadata):
        answer = f"\n{json.dumps(flaws_of_this_python(pack))}\n{sys.executable}"
        sys.stdout.flush()
        sys.stdout.buffer.write(os.fsencode(answer))
