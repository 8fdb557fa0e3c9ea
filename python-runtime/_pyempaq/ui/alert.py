"""A message for someone who has started the program from a menu, and so sees no terminal."""

from __future__ import annotations

import subprocess
import sys

from ..variables import UNSEEN, read_variable

TK = "import sys, tkinter, tkinter.messagebox; tkinter.Tk().withdraw(); tkinter.messagebox.showinfo(*sys.argv[1:])"
APPLESCRIPT = ("on run words", "display alert (item 1 of words) message (item 2 of words)", "end")


def is_unseen() -> bool:
    """Menu entries and launchers set this. Under pythonw there is no stream to begin with."""
    return bool(read_variable(UNSEEN)) or (sys.platform == "win32" and sys.stderr is None)


def alert(title: str, message: str) -> None:
    """Returns once it has been closed. It needs no tkinter, whose absence may be the very thing to tell of."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, title, 0)
    else:
        commands = [
            ["osascript", *(word for line in APPLESCRIPT for word in ("-e", line)), "--", title, message],
            ["zenity", "--info", "--no-markup", f"--title={title}", f"--text={message}"],
            ["kdialog", f"--title={title}", f"--msgbox={message}"],
            [sys.executable, "-I", "-c", TK, title, message],
            ["xmessage", "-center", f"{title}: {message}"],
            ["notify-send", "--", title, message],
        ]
        for command in commands:
            try:
                # Dialog programs give 1 when they are closed by Escape, and Python gives it when it has no tkinter.
                status = subprocess.run(command, input=b"", capture_output=True).returncode
                if status == 0 or command[0] != sys.executable:
                    return
            except OSError:
                pass
