"""Read the user's switches, and write messages. Standard output belongs to the program."""

from __future__ import annotations

import os
import sys

from ..variables import is_on, read_variable
from .credentials import mask

shown: list[str] = []  # All that `show` has written, for a user who has no terminal to read it in.


def switch(name: str) -> bool:
    """Whether a variable is on."""
    return is_on(read_variable(name))


def write(text: str) -> None:
    """Write to standard error, if there is one."""
    try:
        sys.stderr.write(text)
        sys.stderr.flush()
    except (AttributeError, OSError):
        pass  # pythonw has no stderr, and a closed pipe must not stop the setup.


def say(name: str, message: str) -> None:
    """Give the user one line, with credentials masked."""
    write(f"{name}: {mask(message)}\n")


def show(line: str) -> None:
    """Give an action's answer on standard output."""
    shown.append(line)
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        print(line.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    except OSError:
        # A reader such as `head` has stopped. The action goes on, and Python must find nothing left to flush.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def first_few(names: list[str], most: int = 10) -> str:
    """As in "a, b and 3 more"."""
    text = ", ".join(names[:most])
    if len(names) > most:
        text += f" and {len(names) - most} more"
    return text


def debug(message: str) -> None:
    if switch("PYEMPAQ_DEBUG"):
        write("".join(f"::pyempaq:: {line}\n" for line in mask(message).splitlines()))


def is_terminal(stream: object) -> bool:
    isatty = getattr(stream, "isatty", None)
    if isatty is None or not isatty():
        return False
    if sys.platform == "win32":
        from ..system.windows import is_console

        return is_console(stream)
    return True


def console_will_close(has_window: bool) -> bool:
    """After a double-click on Windows, a program that has a window leaves the console that it was given."""
    if sys.platform == "win32" and has_window:
        from ..system.windows import was_double_clicked

        return was_double_clicked()
    return False
