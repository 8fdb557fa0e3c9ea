"""A package's own commands, under paths that outlive updates. They come first on its PATH."""

from __future__ import annotations

import contextlib
import os
import sys
from typing import TYPE_CHECKING

from ..install.layout import Layout
from ..linking.versions import code_that_starts_current
from ..system.files import names_in, remove, write_atomically
from ..variables import COMMAND

if TYPE_CHECKING:
    from ..metadata import LaunchPlan


def _write_program(name: str, plan: LaunchPlan, layout: Layout) -> None:
    """A batch file will not do, since other programs cannot start one safely."""
    from ..dependencies.scripts import windows_program

    python = plan["python"].replace("pythonw.exe", "python.exe")
    program = windows_program(python, code_that_starts_current(layout, {COMMAND: name}).encode(), is_gui=False)
    if program:
        path = os.path.join(layout.lasting_commands, f"{name}.exe")
        try:
            write_atomically(path, program)
        except PermissionError:
            remove(f"{path}.partial")  # It is running, and serves this version as it is.


def _write_link(name: str, command: str, layout: Layout) -> None:
    path = os.path.join(layout.lasting_commands, name)
    remove(f"{path}.partial")
    os.symlink(command, f"{path}.partial")
    os.replace(f"{path}.partial", path)


def write_lasting_commands(commands: dict[str, str], plan: LaunchPlan, layout: Layout) -> None:
    """`commands` has each linked command's file."""
    names = [name for name in commands if name in plan["commands"]]
    files = [f"{name}.exe" for name in names] if sys.platform == "win32" else names
    for file in set(names_in(layout.lasting_commands)) - set(files):
        with contextlib.suppress(PermissionError):  # On Windows it may be running. It goes next time.
            remove(os.path.join(layout.lasting_commands, file))
    for name in names:
        os.makedirs(layout.lasting_commands, exist_ok=True)
        if sys.platform == "win32":
            _write_program(name, plan, layout)
        else:
            _write_link(name, commands[name], layout)
