"""On Windows: shortcuts, written through the shell's IShellLinkW."""

from __future__ import annotations

import ctypes
import subprocess
import sys
import uuid
from typing import Any

assert sys.platform == "win32"

SHELL_LINK = "00021401-0000-0000-c000-000000000046"
I_SHELL_LINK = "000214f9-0000-0000-c000-000000000046"
I_PERSIST_FILE = "0000010b-0000-0000-c000-000000000046"
I_PROPERTY_STORE = "886d8eeb-8cf2-4446-8d02-cdba1dbdcf99"
APP_USER_MODEL, APP_ID_PROPERTY = "9f4c2855-9f79-4b39-a8d0-e1d42de1d5f3", 5
WIDE_STRING = 31
IN_PROCESS = 1
LONGEST_DESCRIPTION = 250
# Positions in the interfaces' method tables.
QUERY_INTERFACE = 0
SAVE = 6
SET_DESCRIPTION = 7
SET_ARGUMENTS = 11
SET_ICON = 17
SET_PATH = 20
SET_VALUE = 6
COMMIT = 7


def _call(instance: ctypes.c_void_p, index: int, *arguments: Any) -> None:
    """Call a method of a COM object, which starts with a pointer to its table of methods."""
    table = ctypes.cast(instance, ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p))).contents
    argument_types = [ctypes.c_void_p for _ in (instance, *arguments)]
    prototype = ctypes.WINFUNCTYPE(ctypes.HRESULT, *argument_types)
    method = prototype(table[index])
    method(instance, *arguments)


def _guid(text: str) -> bytes:
    return uuid.UUID(text).bytes_le


class Text(ctypes.Structure):
    """A PROPVARIANT that holds a string."""

    _fields_ = (("kind", ctypes.c_uint64), ("text", ctypes.c_wchar_p), ("unused", ctypes.c_void_p))


def _set_app_id(link: ctypes.c_void_p, app_id: str) -> None:
    store = ctypes.c_void_p()
    _call(link, QUERY_INTERFACE, _guid(I_PROPERTY_STORE), ctypes.byref(store))
    key = _guid(APP_USER_MODEL) + APP_ID_PROPERTY.to_bytes(4, "little")
    _call(store, SET_VALUE, key, ctypes.byref(Text(WIDE_STRING, app_id)))
    _call(store, COMMIT)


def write_shortcut(path: str, command: list[str], comment: str, icon: str, app_id: str = "") -> None:
    """The taskbar pins this shortcut for a window whose process has the same `app_id`."""
    ole32 = ctypes.OleDLL("ole32")
    ole32.CoInitialize(None)
    link, file = ctypes.c_void_p(), ctypes.c_void_p()
    ole32.CoCreateInstance(_guid(SHELL_LINK), None, IN_PROCESS, _guid(I_SHELL_LINK), ctypes.byref(link))
    _call(link, SET_PATH, command[0])
    _call(link, SET_ARGUMENTS, subprocess.list2cmdline(command[1:]))
    _call(link, SET_DESCRIPTION, comment[:LONGEST_DESCRIPTION])
    _call(link, SET_ICON, icon, 0)
    if app_id:
        _set_app_id(link, app_id)
    _call(link, QUERY_INTERFACE, _guid(I_PERSIST_FILE), ctypes.byref(file))
    _call(file, SAVE, path, 1)
