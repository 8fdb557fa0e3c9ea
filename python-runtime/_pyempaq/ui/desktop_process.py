"""What a desktop program's own process needs: its place on the taskbar, and a log where nobody listens.

The install of such a program has a copy of this file, which therefore imports no other part of the runtime.
"""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TextIO

    from ..metadata import Identity

LOG_TAIL_BYTES = 500


def _name_tk_windows(app_id: str) -> None:
    """Tk heeds no variable. Its first window takes the application's name, which is then free for a second start."""
    try:
        import tkinter

        window_class: Any = tkinter.Tk
        usual_loadtk = window_class._loadtk
    except (ImportError, AttributeError):
        return

    def loadtk(root: tkinter.Tk) -> None:
        usual_loadtk(root)
        usual_name = root.tk.call("tk", "appname")
        root.tk.call("tk", "appname", app_id)
        root.tk.call("bind", root.winfo_class(), "<Map>", ("+tk", "appname", usual_name))

    window_class._loadtk = loadtk


def _match_menu_entry(identity: Identity) -> None:
    """A Linux desktop compares each window's class with the entry's StartupWMClass."""
    # For Qt and GLFW, for SDL 2 under X11 and Wayland, and for SDL 3.
    for name in ("RESOURCE_NAME", "SDL_VIDEO_X11_WMCLASS", "SDL_VIDEO_WAYLAND_WMCLASS", "SDL_APP_ID"):
        os.environ.setdefault(name, identity["id"])
    if identity["uses_tk"]:
        _name_tk_windows(identity["id"])


if sys.platform == "win32":
    import ctypes
    import msvcrt

    STANDARD_HANDLES = {1: -11, 2: -12}  # By their descriptors.

    def is_heard(stream: TextIO | None) -> bool:
        """A parent that has no streams gives NUL, which passes for a terminal, but is no console."""
        if stream is None or not stream.isatty():
            return stream is not None
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))

    def _log_unheard_streams(path: str) -> None:
        unheard = [(fd, name) for fd, name in ((1, "stdout"), (2, "stderr")) if not is_heard(getattr(sys, name))]
        if not unheard:
            return
        flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_APPEND | os.O_BINARY
        try:
            log = os.open(path, flags)
        except OSError:
            log = os.open(os.devnull, os.O_WRONLY)  # The disk is read-only.
        for fd, name in unheard:
            os.dup2(log, fd)
            ctypes.windll.kernel32.SetStdHandle(STANDARD_HANDLES[fd], ctypes.c_void_p(msvcrt.get_osfhandle(fd)))
            stream = open(fd, "w", buffering=1, encoding="utf-8", errors="backslashreplace", closefd=False)
            setattr(sys, name, stream)
            setattr(sys, f"__{name}__", stream)
        os.close(log)
        if sys.stdin is None:
            sys.stdin = open(os.devnull, encoding="utf-8")

    def report_failure(identity: Identity) -> None:
        """The stub starts this apart, with the exit code of a program that had no stderr."""
        message = crash_message(identity["title"], identity["log"], int(sys.argv[1]))
        if message:
            ctypes.windll.user32.MessageBoxW(None, message, identity["title"], 0)


def join_desktop(identity: Identity) -> None:
    """Before the program opens any window."""
    if sys.platform == "win32":
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(identity["id"])
        if identity["has_window"]:
            _log_unheard_streams(identity["log"])
    elif sys.platform == "linux":
        _match_menu_entry(identity)


def _last_line(path: str) -> str:
    try:
        with open(path, "rb") as log:
            size = log.seek(0, os.SEEK_END)
            log.seek(max(0, size - LOG_TAIL_BYTES))
            lines = log.read().decode("utf-8", "replace").strip().splitlines()
    except OSError:
        return ""
    return lines[-1] if lines else ""


def crash_message(title: str, log: str, status: int, lack: str = "") -> str:
    """Empty if there is nothing to tell. The status is negative if the system has ended the program."""
    last_words = _last_line(log)
    # A program that exits with an error and no word has most likely told the user itself.
    if status == 0 or (status > 0 and not last_words and not lack):
        return ""
    paragraphs = [f"{title} has stopped with an error.", lack, last_words, f"Details: {log}"]
    return "\n\n".join(filter(None, paragraphs))
