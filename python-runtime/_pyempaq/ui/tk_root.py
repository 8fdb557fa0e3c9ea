"""What our Tk windows have in common."""

from __future__ import annotations

import re
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tkinter import Tk

WIDTH = 440
USUAL_DOTS_PER_INCH = 96


def for_tk(text: str) -> str:
    """Tk cannot show surrogates, or what lies beyond 16 bits."""
    return re.sub(r"[\ud800-\udfff\U00010000-\U0010ffff]", "?", text)


def open_root() -> tuple[Tk, int]:
    """The window, and the width of its text in pixels."""
    import tkinter
    from tkinter import ttk

    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.SetProcessDPIAware()  # Or a scaled screen would blur it.
    root = tkinter.Tk()
    root.resizable(False, False)
    if sys.platform == "linux":
        ttk.Style().theme_use("clam")
        ttk.Style().configure("TProgressbar", background="#2f6feb", troughcolor="white")
    return root, round(WIDTH * max(1, root.winfo_fpixels("1i") / USUAL_DOTS_PER_INCH))
