"""A message box, for someone who sees no terminal."""

from __future__ import annotations

import shlex
import sys

from ..system.apart import start_apart
from .audience import Audience, audience, wants_message_box

# Apple's Python has Tk 8.5, which aborts on a current macOS.
OLDEST_TK = 8.6
TK = "import sys, tkinter, tkinter.messagebox; tkinter.Tk().withdraw(); tkinter.messagebox.showinfo(*sys.argv[1:])"
APPLESCRIPT = ("on run argv", "activate", "display alert (item 1 of argv) message (item 2 of argv)", "end run")
# These give 1 when they are closed by Escape. From any other program, it means that nothing was shown.
FAIL_ON_ESCAPE = ("zenity", "kdialog", "xmessage")
WINDOWS_BOX = "import ctypes, sys; ctypes.windll.user32.MessageBoxW(None, sys.argv[2], sys.argv[1], 0)"


def has_usable_tk() -> bool:
    try:
        import tkinter
    except Exception:
        return False
    return tkinter.TkVersion >= OLDEST_TK


def _alert_commands(title: str, message: str) -> list[list[str]]:
    """In the order in which they are tried."""
    osascript = ["osascript"]
    for line in APPLESCRIPT:
        osascript += ["-e", line]
    commands = [
        [*osascript, "--", title, message],
        ["zenity", "--info", "--no-markup", f"--title={title}", f"--text={message}"],
        ["kdialog", f"--title={title}", f"--msgbox={message}"],
    ]
    if has_usable_tk():
        commands.append([sys.executable, "-I", "-c", TK, title, message])
    commands.append(["xmessage", "-center", f"{title}: {message}"])
    commands.append(["notify-send", "--", title, message])
    return commands


def alert_script(title: str, message: str) -> str:
    """For sh. It needs no tkinter, whose absence may be the very thing to tell of."""
    lines = []
    for command in _alert_commands(title, message.replace("\0", " ")):
        statuses_if_shown = "0 | 1" if command[0] in FAIL_ON_ESCAPE else "0"
        lines.append(f"{' '.join(map(shlex.quote, command))}; case $? in {statuses_if_shown}) exit ;; esac")
    return "\n".join(lines)


def alert(title: str, message: str, wait: bool) -> None:
    """Without `wait`, the box outlives this process."""
    if sys.platform != "win32":
        box = start_apart(["/bin/sh", "-c", alert_script(title, message)])
        if wait:
            box.wait()
    elif wait:
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, title, 0)  # Here, since uninstall may have removed Python.
    else:
        from ..system.windows import windowless

        start_apart([windowless(sys.executable), "-I", "-c", WINDOWS_BOX, title, message.replace("\0", " ")])


def alert_if_unseen(title: str, message: str, has_window: bool, may_wait: bool = True) -> None:
    """Nothing waits where a script might."""
    if wants_message_box(has_window):
        alert(title, message, wait=may_wait and audience() is Audience.DESKTOP)
