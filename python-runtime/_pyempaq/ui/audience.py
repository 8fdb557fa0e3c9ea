"""Decide whether anybody sees a terminal. Every window and message box of the runtime goes by this.

The starters have a copy for their failures before there is a Python: common.sh and windows-stub/audience.h.
"""

from __future__ import annotations

import enum
import os
import sys
from typing import Mapping

from ..variables import UNSEEN, is_on, read_variable
from .console import is_terminal


class Audience(enum.Enum):
    READER = "It reads what is written, on a terminal or in a script. No window opens."
    DESKTOP = "It sees nothing but windows."
    EITHER = "It may be a double-click or a script. Both are told, and no window is waited for."


def _allows_windows(platform: str, environ: Mapping[str, str]) -> bool:
    if "PYEMPAQ_GUI" in environ:
        return is_on(environ["PYEMPAQ_GUI"])
    if is_on(environ.get("CI", "")):
        return False
    if platform in ("win32", "darwin"):
        return "SSH_CONNECTION" not in environ
    return bool(environ.get("DISPLAY") or environ.get("WAYLAND_DISPLAY"))


def audience_of(platform: str, environ: Mapping[str, str], has_terminal: bool, has_stderr: bool) -> Audience:
    """Of a start that does not come from the menu."""
    if has_terminal or not _allows_windows(platform, environ):
        return Audience.READER
    if platform == "win32" and not has_stderr:  # Explorer gives no streams. Other desktops give their own log.
        return Audience.DESKTOP
    return Audience.EITHER


def _audience_of_this_process() -> Audience:
    has_terminal = any(map(is_terminal, (sys.stdin, sys.stdout, sys.stderr)))
    return audience_of(sys.platform, os.environ, has_terminal, has_stderr=sys.stderr is not None)


def audience() -> Audience:
    """A menu entry's terminal does not count, since it closes with the program."""
    return Audience.DESKTOP if read_variable(UNSEEN) else _audience_of_this_process()


def wants_progress_window() -> bool:
    return is_on(os.environ.get("PYEMPAQ_GUI", "")) or _audience_of_this_process() is not Audience.READER


def wants_message_box(has_window: bool) -> bool:
    """Only a program that `has_window` is likely to be double-clicked, and on Windows never with streams."""
    if audience() is Audience.EITHER:
        return has_window and sys.platform != "win32"
    return audience() is Audience.DESKTOP
