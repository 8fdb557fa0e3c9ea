"""Switches in, messages out. Standard output belongs to the payload."""

from __future__ import annotations

import os
import re
import sys


def switch(name: str) -> bool:
    """Whether a variable is on. Empty, 0, false and no are off."""
    return os.environ.get(name, "").strip().lower() not in ("", "0", "false", "no")


def mask(text: str) -> str:
    """Hide the credentials that URLs carry: before the host, or in the query."""
    text = re.sub(r"://[^/\s]+@", "://****@", text)
    return re.sub(r"(://[^\s?]+\?)[^\s'\"]+", r"\1****", text)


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


def debug(message: str) -> None:
    if switch("PYEMPAQ_DEBUG"):
        write("".join(f"::pyempaq:: {line}\n" for line in mask(message).splitlines()))


def is_terminal(stream: object) -> bool:
    if not getattr(stream, "isatty", bool)():
        return False
    if sys.platform == "win32":
        from ..system.windows import is_console

        return is_console(stream)
    return True
