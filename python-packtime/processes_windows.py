"""Which process on Windows has started which, for the smoke test."""

from __future__ import annotations

import ctypes
import sys

assert sys.platform == "win32"

from ctypes import byref
from ctypes.wintypes import DWORD, HANDLE, LONG, MAX_PATH, WCHAR

SNAPSHOT_OF_PROCESSES = 2

kernel32 = ctypes.WinDLL("kernel32")
kernel32.CreateToolhelp32Snapshot.restype = HANDLE


class ProcessEntry(ctypes.Structure):
    _fields_ = [
        ("size", DWORD),
        ("usage", DWORD),
        ("pid", DWORD),
        ("heap", ctypes.c_size_t),
        ("module", DWORD),
        ("threads", DWORD),
        ("parent", DWORD),
        ("priority", LONG),
        ("flags", DWORD),
        ("file", WCHAR * MAX_PATH),
    ]


def parents_by_pid() -> dict[int, int]:
    snapshot = HANDLE(kernel32.CreateToolhelp32Snapshot(SNAPSHOT_OF_PROCESSES, 0))
    entry = ProcessEntry(size=ctypes.sizeof(ProcessEntry))
    parents = {}
    has_entry = kernel32.Process32FirstW(snapshot, byref(entry))
    while has_entry:
        parents[entry.pid] = entry.parent
        has_entry = kernel32.Process32NextW(snapshot, byref(entry))
    return parents


def with_ancestors(pid: int, parents: dict[int, int]) -> list[int]:
    family = [pid]
    # A dead parent's number may have been given out again, and so close a circle.
    while pid in parents and parents[pid] not in family:
        pid = parents[pid]
        family.append(pid)
    return family
