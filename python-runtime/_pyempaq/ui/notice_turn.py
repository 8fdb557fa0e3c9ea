"""Before a program starts, the update notice gets its turn in a process of its own, where no fault of its matters."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from typing import TYPE_CHECKING, NoReturn

from ..system.apart import call_in_pack
from ..variables import COMMAND, STARTS_NEXT, UNSEEN, read_variable, withhold_from_children
from .audience import Audience, audience
from .console import console_will_close, say

if TYPE_CHECKING:
    from ..metadata import LaunchPlan, NoticeAnswer


def _base_python(plan: LaunchPlan) -> str:
    python = plan["python"] if os.path.exists(plan["python"]) else sys.executable
    if sys.platform == "win32":
        from ..system.windows import matching_interpreter

        return matching_interpreter(python)
    return python


def _mark_turn(path: str) -> None:
    """By this machine's clock, which the disk's may differ from."""
    with open(path, "wb"):
        now = time.time()
        os.utime(path, (now, now))


def _visit(plan: LaunchPlan, pyz: str) -> NoticeAnswer:
    where = "window" if plan["identity"]["id"] and audience() is Audience.DESKTOP else "terminal"
    arguments = [plan["folder"], where, read_variable(COMMAND)]
    command = call_in_pack(_base_python(plan), os.path.abspath(pyz), "notice.visit:visit", arguments)
    output = subprocess.check_output(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    answer: NoticeAnswer = json.loads(output.splitlines()[-1])  # A start-up hook may have printed something first.
    return answer


def _update_and_start(plan: LaunchPlan, pyz: str, menu_start: str) -> NoReturn:
    """If the update fails, it says so, and the menu entry starts the version that there is."""
    withhold_from_children()
    env = {**os.environ, UNSEEN: "1", STARTS_NEXT: "1", "PYEMPAQ_ACTION": "update"}
    output = None if sys.stdout else subprocess.DEVNULL
    subprocess.call([_base_python(plan), pyz], env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    if not os.path.exists(menu_start):
        sys.exit(0)  # The new version has no menu entry.
    if sys.platform == "win32":
        from ..system.windows import run_child

        sys.exit(run_child([menu_start, *sys.argv[1:]]))
    os.execv("/bin/sh", ["/bin/sh", menu_start, *sys.argv[1:]])


def give_notice_its_turn(plan: LaunchPlan, pyz: str, claim_fd: int | None) -> None:
    """Returns unless the user has chosen to update."""
    turn = plan["notice_turn"]
    if not turn or console_will_close(plan["identity"]["has_window"]):
        return
    try:
        _mark_turn(turn)
        answer = _visit(plan, pyz)
    except (OSError, ValueError, IndexError, subprocess.CalledProcessError):
        return
    if answer["line"]:
        say(plan["name"], answer["line"])
    if answer["after_update"]:
        if claim_fd is not None:
            os.close(claim_fd)  # Or the update would take this version for open, and leave its files behind.
        _update_and_start(plan, pyz, answer["after_update"])
