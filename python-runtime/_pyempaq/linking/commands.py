"""The small scripts on the user's PATH. Each starts the install directly, or else the launcher that mends it."""

from __future__ import annotations

import hashlib
import os
import re
import shlex
import sys
from typing import TYPE_CHECKING

from .. import warm
from ..install.layout import LINKED_START, START_FOLDER, Layout, identifier
from ..install.publisher import known_publishers
from ..pyz import Pack
from ..system.files import is_inside, native, remove, write_atomically
from ..variables import COMMAND, LINKED
from .versions import LAUNCHER

if TYPE_CHECKING:
    from ..metadata import LaunchPlan

# A package sees this file in sys.argv[0], and may start itself again by giving that to Python. So it is both.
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
if [ -x {python} ] && [ -f {start} ]; then
  exec {python} {start} {base_python} {pyz} {command} "$@"
fi
export PYEMPAQ_UNPACK_BASE_PATH={base} {COMMAND}={command} {LINKED}=1
exec /bin/sh {launcher} "$@"
'''
import os, sys
os.execv("/bin/sh", ["sh", __file__, *sys.argv[1:]])
"""
# cmd reads a script from the disk line by line, and an update replaces this one while it runs. So the starts come
# first, at the same place in every version. An action runs outside the virtualenv, which it may delete.
CMD = """@echo off
setlocal DisableDelayedExpansion
goto choose
:direct
"%pyempaq_python%" "%pyempaq_start%" "%pyempaq_base_python%" "%pyempaq_pyz%" "%pyempaq_command%" %*
exit /b %errorlevel%
:pack
set "PYEMPAQ_UNPACK_BASE_PATH=%pyempaq_base%"
set "{COMMAND}=%pyempaq_command%"
set "{LINKED}=1"
if not exist "%pyempaq_base_python%" "%pyempaq_launcher%" %*
"%pyempaq_base_python%" "%pyempaq_pyz%" %* & if not exist "%~f0" ((goto) 2>nul & ver >nul)
exit /b %errorlevel%
:choose
rem {mark}
{assignments}
if defined PYEMPAQ_ACTION goto pack
if "%~1"=="--pyempaq-action" goto pack
if not exist "%pyempaq_base_python%" goto pack
if not exist "%pyempaq_python%" goto pack
if not exist "%pyempaq_start%" goto pack
goto direct
"""
IN_UTF_8 = """for /f "tokens=2 delims=:." %%C in ('chcp') do set "pyempaq_page=%%C"
chcp 65001 >nul
{}
chcp %pyempaq_page% >nul"""


def bin_folder() -> str:
    return os.path.abspath(os.environ.get("PYEMPAQ_BIN_DIR") or os.path.join(warm.home_folder(), ".local", "bin"))


def command_files(pack: Pack, folder: str) -> dict[str, str]:
    """Each command's file, by its name. What `exec` names has the pack's name, unless it is one of the commands."""
    package = pack.metadata["package"]
    names = [native(name) for name in package["commands"]] if package else []
    if not package or (package["command"] not in package["commands"] and pack.has_default()):
        names.append(pack.name)
    return {name: os.path.join(folder, name + (".cmd" if sys.platform == "win32" else "")) for name in names}


def _mark(layout: Layout) -> str:
    return f"Written by the pack {identifier(layout.project)}, whose uninstall removes it."


def _publisher_marks(layout: Layout) -> list[str]:
    """They tell a namesake in another base folder that the command is not its own."""
    return [f"Publisher {hashlib.sha256(url.encode()).hexdigest()[:16]}." for url in known_publishers(layout)]


def is_ours(path: str, layout: Layout) -> bool:
    try:
        with open(path, "rb") as file:
            start = file.read(2000).decode("latin-1")
    except OSError:
        return False
    if os.path.islink(path) or _mark(layout) not in start:
        return False
    named, known = re.findall(r"Publisher [0-9a-f]{16}\.", start), _publisher_marks(layout)
    return not named or not known or not set(named).isdisjoint(known)


def is_taken(path: str, layout: Layout) -> bool:
    """By a command that is not ours."""
    rivals = [path[: -len(".cmd")] + ending for ending in (".exe", ".bat")] if sys.platform == "win32" else []
    return any(map(os.path.lexists, rivals)) or (os.path.lexists(path) and not is_ours(path, layout))


def batch_assignments(values: dict[str, str]) -> str:
    """cmd reads a script in the console's code page. Switching that is slow, so a variable spells the user's name."""
    profile = os.environ.get("USERPROFILE", "\0") + "\\"
    spelled = {name: value.replace("%", "%%").replace(profile, "%USERPROFILE%\\") for name, value in values.items()}
    text = "\n".join(f'set "pyempaq_{name}={value}"' for name, value in spelled.items())
    return text if text.isascii() else IN_UTF_8.format(text)


def _start_as_root(python: str, pyz: str, launcher: str, layout: Layout) -> str:
    """A Python that was downloaded is part of the user's install too."""
    if is_inside(python, layout.base):
        return f"{LINKED}=1 exec /bin/sh {shlex.quote(launcher)}"
    return f"exec {shlex.quote(python)} {shlex.quote(pyz)}"


def write_command(path: str, command: str, plan: LaunchPlan, pyz: str, layout: Layout) -> None:
    values = {
        "python": plan["venv"] or plan["python"],
        "base_python": plan["python"],
        "start": os.path.join(layout.install, START_FOLDER, LINKED_START),
        "pyz": pyz,
        "launcher": pyz[: -len("pyz")] + LAUNCHER,
        "command": command,
        "base": layout.base,
    }
    common = {"mark": " ".join([_mark(layout), *_publisher_marks(layout)]), "COMMAND": COMMAND, "LINKED": LINKED}
    if sys.platform == "win32":
        values = {name: value.replace("pythonw.exe", "python.exe") for name, value in values.items()}
        text = CMD.format(assignments=batch_assignments(values), **common)
        text = text.replace("\n", "\r\n")
    else:
        quoted = {name: shlex.quote(value) for name, value in values.items()}
        as_root = _start_as_root(plan["python"], pyz, values["launcher"], layout)
        text = SH.format(start_as_root=as_root, **quoted, **common)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    try:
        write_atomically(path, os.fsencode(text), 0o755)
    except PermissionError:
        if not is_ours(path, layout):
            raise
        # A script that cmd holds open cannot be replaced, but it can be written to.
        remove(f"{path}.partial")
        with open(path, "r+b") as file:
            file.write(os.fsencode(text))
            file.truncate()


def remove_commands(paths: list[str], layout: Layout) -> list[str]:
    """Remove those that are still ours, and return them."""
    ours = [path for path in paths if is_ours(path, layout)]
    for path in ours:
        remove(path)
    return ours
