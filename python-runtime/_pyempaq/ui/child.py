"""Run the program as a child: always on Windows, and wherever no one would see it crash."""

from __future__ import annotations

import os
import signal
import sys
from typing import IO, TYPE_CHECKING

if TYPE_CHECKING:
    from ..metadata import LaunchPlan


def _run_logged(command: list[str], log: IO[bytes]) -> int:
    if sys.platform == "win32":
        from ..system.windows import run_child, windowless

        return run_child([windowless(command[0]), *command[1:]], log)
    else:
        from ..system.posix import supervise

        os.dup2(log.fileno(), 2)
        status = supervise(command)
        return 0 if -status in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT) else status


def _run_watched(command: list[str], plan: LaunchPlan) -> int:
    from .alert import alert  # Now, since an update may replace the pack while the program runs.

    path = os.path.join(plan["folder"], "program.log")
    with open(path if os.access(plan["folder"], os.W_OK) else os.devnull, "w+b") as log:
        status = _run_logged(command, log)
        log.seek(max(0, log.seek(0, os.SEEK_END) - 500))
        last_words = log.read().decode("utf-8", "replace").strip().splitlines()[-1:]
    # A program that exits with an error and no word has most likely told the user itself.
    if status < 0 or (status and last_words):
        alert(
            plan["title"], "\n\n".join([f"{plan['title']} has stopped with an error.", *last_words, f"Details: {path}"])
        )
    return 128 - status if status < 0 and sys.platform != "win32" else status


def run_as_child(command: list[str], plan: LaunchPlan, is_unseen: bool) -> int:
    """Return its exit code."""
    if sys.platform == "win32" and not is_unseen:
        from ..system.windows import kernel32, run_payload, was_double_clicked

        if plan["terminal"] or not (sys.stderr is None or was_double_clicked()):
            return run_payload(command)
        kernel32.FreeConsole()
    return _run_watched(command, plan)
