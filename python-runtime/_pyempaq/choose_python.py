"""Go on under the running Python, under another one, or not at all."""

from __future__ import annotations

import json
import os
import sys
from typing import NamedTuple

from .errors import RESTRICTION_NOT_MET, Failure
from .install.layout import Layout
from .pyz import Pack
from .restrictions import unmet
from .system.files import write_atomically
from .ui.console import say


class Choice(NamedTuple):
    """The running Python is taken."""

    checked: dict[str, str]  # As in the launch plan.
    handed_over_by: str  # The name that the install would have under the Python which gave way, if one did.

    def leave_pointer(self, layout: Layout) -> None:
        """With it, the Python that gave way starts the program directly next time."""
        if self.handed_over_by not in ("", layout.install_name):
            layout.shared_part("")
            try:
                write_atomically(
                    os.path.join(layout.shared_root, self.handed_over_by), os.fsencode(layout.install_name)
                )
            except FileNotFoundError:
                pass  # Another first run has just written it.


def _ignored(layout: Layout) -> list[str]:
    """The program does not inherit the variable, so a copy that only this pack heeds serves its restarts."""
    inherited = os.environ.get("_PYEMPAQ_IGNORED", "").partition("/")
    names = os.environ.get("PYEMPAQ_IGNORE_RESTRICTIONS") or (
        inherited[2] if inherited[0] == layout.version_name else ""
    )
    if names:
        os.environ["_PYEMPAQ_IGNORED"] = f"{layout.version_name}/{names}"
    return [name.strip() for name in names.lower().split(",")]


def choose_python(pack: Pack, layout: Layout) -> Choice:
    """Returns only if the running Python is to be used."""
    handed_over = json.loads(os.environ.pop("_PYEMPAQ_HANDED_OVER", "null"))
    problems = unmet(pack.metadata)
    if not problems:
        install_name, version = handed_over or ("", sys.version)
        return Choice({version: sys.executable, sys.version: ""}, install_name)

    ignored = _ignored(layout)
    binding = [problem for name, problem in problems.items() if name not in ignored]
    if not binding:
        for name, problem in problems.items():
            say(pack.name, f"warning: {problem} Going on, as {name} is ignored.")
        return Choice({}, "")
    if pack.metadata["python"] and not handed_over:
        from .fetch.other_python import switch_python

        switch_python(pack, pack.metadata["python"], layout)
    raise Failure(f"{binding[0]} Get it at https://www.python.org/downloads/", RESTRICTION_NOT_MET)
