"""The tools through which a Linux desktop learns what opens what."""

from __future__ import annotations

import os
import subprocess
from typing import Iterable

from .files import find_program

SECONDS_FOR_A_TOOL = 60


def ask_tool(name: str, *arguments: str) -> str | None:
    """What it prints. None if this desktop has no such tool that works."""
    tool = find_program(name)
    if not tool:
        return None
    env = {**os.environ, "LC_ALL": "C", "LANGUAGE": ""}
    try:
        done = subprocess.run([tool, *arguments], input=b"", capture_output=True, env=env, timeout=SECONDS_FOR_A_TOOL)
    except (OSError, subprocess.TimeoutExpired):
        return None
    return os.fsdecode(done.stdout)


def refresh_databases(changed: Iterable[str]) -> None:
    """After menu entries or definitions of file types have changed or gone."""
    for path in changed:
        folder = os.path.dirname(path)
        if path.endswith(".xml"):
            ask_tool("update-mime-database", os.path.dirname(folder))
        elif path.endswith(".desktop") and os.path.exists(os.path.join(folder, "mimeinfo.cache")):
            ask_tool("update-desktop-database", folder)
