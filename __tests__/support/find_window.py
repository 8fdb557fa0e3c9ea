"""Run on Windows: print the texts in the visible window of a title, and close it if the second argument says so."""

import ctypes
import sys
from ctypes import wintypes

WM_CLOSE = 0x10
user32 = ctypes.WinDLL("user32")
user32.FindWindowW.restype = wintypes.HWND
title, then = sys.argv[1:]


@ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
def print_text(child, _):
    text = ctypes.create_unicode_buffer(2000)
    user32.GetWindowTextW(wintypes.HWND(child), text, len(text))
    print(text.value)
    return True


window = wintypes.HWND(user32.FindWindowW(None, title))
if window and user32.IsWindowVisible(window):
    print(title)
    user32.EnumChildWindows(window, print_text, 0)
    if then == "close":
        user32.PostMessageW(window, WM_CLOSE, 0, 0)
