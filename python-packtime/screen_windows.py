"""Print the visible windows of Windows as JSON, for the smoke test. Each has its process and that one's ancestors."""

from __future__ import annotations

import ctypes
import json
import sys

assert sys.platform == "win32"

from ctypes import byref
from ctypes.wintypes import BOOL, DWORD, HWND, LPARAM, RECT

from processes_windows import parents_by_pid, with_ancestors

# Windows names a console's first program as the owner of these.
CONSOLE_CLASSES = ("ConsoleWindowClass", "PseudoConsoleWindow")

user32 = ctypes.WinDLL("user32")


def visible_windows() -> list[int]:
    windows = []

    def collect(window: int, _: int) -> bool:
        name = ctypes.create_unicode_buffer(256)
        user32.GetClassNameW(HWND(window), name, len(name))
        if user32.IsWindowVisible(HWND(window)) and name.value not in CONSOLE_CLASSES:
            windows.append(window)
        return True

    as_callback = ctypes.WINFUNCTYPE(BOOL, HWND, LPARAM)
    user32.EnumWindows(as_callback(collect), LPARAM(0))
    return windows


def describe(window: int, parents: dict[int, int]) -> dict[str, object]:
    pid, edges = DWORD(), RECT()
    user32.GetWindowThreadProcessId(HWND(window), byref(pid))
    user32.GetWindowRect(HWND(window), byref(edges))
    title = ctypes.create_unicode_buffer(256)
    user32.GetWindowTextW(HWND(window), title, len(title))
    return {
        "id": window,
        "owners": with_ancestors(pid.value, parents),
        "title": title.value,
        "width": edges.right - edges.left,
        "height": edges.bottom - edges.top,
    }


if __name__ == "__main__":
    parents = parents_by_pid()
    print(json.dumps([describe(window, parents) for window in visible_windows()]))
