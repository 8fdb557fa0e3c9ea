"""Run the program as a child: always on Windows, and elsewhere if no one would see it crash, or know why.

`enter` gives this process the program's environment, and returns its command. So the user's own is looked at first.
"""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from typing import TYPE_CHECKING, Callable, NoReturn

from ..variables import UNSEEN, WINDOW, read_variable

if TYPE_CHECKING:
    from ..metadata import Identity, LaunchPlan

# The program may have left a process that still writes to its stderr.
SECONDS_FOR_LAST_WORDS = 0.5


def _report(identity: Identity, status: int, lack: str) -> None:
    from .alert import alert
    from .desktop_process import crash_message

    message = crash_message(identity["title"], identity["log"], status, lack)
    if message:
        alert(identity["title"], message, wait=False)


def _lack_of_libraries(plan: LaunchPlan) -> str:
    """In words. The program is started all the same, since it may do without: Qt needs no X11 under Wayland."""
    if not plan["lacking"]:
        return ""
    from ..system.libraries import describe_lack, unmet

    still_lacking = unmet(plan["lacking"])
    return describe_lack(still_lacking) if still_lacking else ""


def _tell_of_failure(plan: LaunchPlan, status: int, lack: str, is_watched: bool) -> None:
    if status != 0 and lack and sys.stderr:
        print(f"{plan['name']}: {lack}", file=sys.stderr, flush=True)
    if is_watched:
        _report(plan["identity"], status, lack)


def _needs_watching(identity: Identity) -> bool:
    if not identity["has_window"]:
        return False
    # All of them now, since an update may replace the pack while the program runs.
    from . import alert, desktop_process  # noqa: F401
    from .audience import wants_message_box

    if sys.platform == "win32" and desktop_process.is_heard(sys.stderr):
        return False  # Then it writes no log.
    return wants_message_box(has_window=True)


if sys.platform == "win32":
    from ..system.windows import close_starters_window, run_program, was_double_clicked, windowless

    def _leave_own_console(pyz: str) -> None:
        """After a double-click, start the pack again with no console, and exit.

        The console closes only once py.exe has ended too, which waits for this process.
        """
        if not read_variable(UNSEEN) and was_double_clicked():
            command = [windowless(sys.executable), pyz, *sys.argv[1:]]
            env = {**os.environ, UNSEEN: "1"}
            subprocess.Popen(command, env=env, creationflags=subprocess.DETACHED_PROCESS)
            sys.exit(0)

    def become_program(plan: LaunchPlan, pyz: str, enter: Callable[[], list[str]]) -> NoReturn:
        close_starters_window(read_variable(WINDOW))
        if plan["identity"]["has_window"]:
            _leave_own_console(pyz)
        is_watched = _needs_watching(plan["identity"])
        lack = _lack_of_libraries(plan)
        status = run_program(enter(), plan["stand_ins"])
        _tell_of_failure(plan, status, lack, is_watched)
        sys.exit(status)

else:

    def _run_logged(command: list[str], log: str) -> int:
        """Its stderr also goes on to whoever listens, for as long as any of its processes holds that."""
        from ..system.posix import supervise

        tee = subprocess.Popen(
            ["/bin/sh", "-c", 'PATH=$PATH:/usr/bin:/bin exec tee -- "$0"', log],
            stdin=subprocess.PIPE,
            stdout=2,
            stderr=subprocess.DEVNULL,
            cwd="/",
            start_new_session=True,  # A signal to the program's group must not cut its last words off.
        )
        assert tee.stdin
        status = supervise(command, stderr=tee.stdin)
        try:
            tee.wait(SECONDS_FOR_LAST_WORDS)
        except subprocess.TimeoutExpired:
            pass
        return status

    def become_program(plan: LaunchPlan, pyz: str, enter: Callable[[], list[str]]) -> NoReturn:
        is_watched = _needs_watching(plan["identity"])
        lack = _lack_of_libraries(plan)
        command = enter()
        if not is_watched and not lack:
            os.execv(command[0], command)
        from ..system.posix import supervise
        from ..system.signals import die_of

        status = _run_logged(command, plan["identity"]["log"]) if is_watched else supervise(command)
        signal_number = -status
        if signal_number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT, signal.SIGPIPE):
            sys.exit(die_of(signal_number))  # It was asked to end.
        _tell_of_failure(plan, status, lack, is_watched)
        sys.exit(128 + signal_number if status < 0 else status)  # As shells report a signal.
