"""For a program under test: what its process looks like from outside."""

import ctypes
import os
import sys


def _file_of(pid):
    from ctypes import wintypes

    kernel32 = ctypes.WinDLL("kernel32")
    kernel32.OpenProcess.restype = wintypes.HANDLE
    path = ctypes.create_unicode_buffer(1024)
    process = wintypes.HANDLE(kernel32.OpenProcess(0x1000, False, pid))
    kernel32.QueryFullProcessImageNameW(process, 0, path, ctypes.byref(wintypes.DWORD(len(path))))
    return path.value


def own_name():
    if sys.platform == "win32":
        return os.path.basename(_file_of(os.getpid()))
    with open("/proc/self/comm") as file:
        return file.read().strip()


def parent_file():
    return _file_of(os.getppid()) if sys.platform == "win32" else ""
