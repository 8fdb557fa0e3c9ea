"""A linked command on Linux and macOS: a script that starts the install, or else the launcher that mends it."""

from __future__ import annotations

import os
import shlex
from typing import TYPE_CHECKING

from ..install.layout import Layout
from ..install.shield import shell_line, shield_for
from ..pyz import Pack
from ..system.files import is_inside, write_atomically
from ..variables import COMMAND, LINKED
from .marks import has_our_mark, mark_of
from .versions import Versions

if TYPE_CHECKING:
    from ..metadata import LaunchPlan

# This is valid for sh and for Python, since a package may start itself again by giving sys.argv[0] to Python.
SH = """#!/bin/sh
# coding: latin-1
# {mark}
''':'
if [ ! -O {base} ] && [ -w {base} ] && [ "$(id -u)" = 0 ]; then
  # Root gets an install of its own, since the user could not remove what it left in theirs.
  unset PYEMPAQ_UNPACK_BASE_PATH
  export {COMMAND}={command}
  {start_as_root} "$@"
fi
{shield}if [ -x {python} ] && [ -f {start} ]; then
  exec {python} {start} {base_python} {pyz} {command} "$@"
fi
export PYEMPAQ_UNPACK_BASE_PATH={base} {COMMAND}={command} {LINKED}=1
exec /bin/sh {launcher} "$@"
'''
import os, sys
os.execv("/bin/sh", ["sh", __file__, *sys.argv[1:]])
"""


def our_files(command: str, layout: Layout) -> list[str]:
    return [command] if has_our_mark(command, layout) else []


def is_taken(command: str, layout: Layout) -> bool:
    """By a command that is not ours."""
    return os.path.lexists(command) and not has_our_mark(command, layout)


def _start_as_root(python: str, pyz: str, launcher: str, layout: Layout) -> str:
    """A Python that was downloaded is part of the user's install too."""
    if is_inside(python, layout.base):
        return f"{LINKED}=1 exec /bin/sh {shlex.quote(launcher)}"
    return f"exec {shlex.quote(python)} {shlex.quote(pyz)}"


def write_command(path: str, name: str, pack: Pack, plan: LaunchPlan, versions: Versions) -> None:
    layout = versions.layout
    pyz = versions.pack_of(layout.version_name)
    launcher = versions.launcher_of(layout.version_name)
    values = {
        "python": plan["venv"] or plan["python"],
        "base_python": plan["python"],
        "start": layout.linked_start,
        "pyz": pyz,
        "launcher": launcher,
        "command": name,
        "base": layout.base,
    }
    quoted = {key: shlex.quote(value) for key, value in values.items()}
    as_root = _start_as_root(plan["python"], pyz, launcher, layout)
    shield = shell_line(shield_for(plan["python"], pack, layout))
    text = SH.format(
        mark=mark_of(layout), start_as_root=as_root, shield=shield, COMMAND=COMMAND, LINKED=LINKED, **quoted
    )
    write_atomically(path, os.fsencode(text), 0o755)
