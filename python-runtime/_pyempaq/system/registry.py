"""All that a pack writes to Windows' registry, always for the user alone. `key` is the program's identifier."""

from __future__ import annotations

import contextlib
import ctypes
import os
import sys
from typing import Mapping

assert sys.platform == "win32"

import winreg  # noqa: E402

USER = winreg.HKEY_CURRENT_USER
INSTALLED_APPS = r"Software\Microsoft\Windows\CurrentVersion\Uninstall"
CHOSEN_FOR_ENDINGS = r"Software\Microsoft\Windows\CurrentVersion\Explorer\FileExts"
CLASSES = r"Software\Classes"
COMMAND = r"shell\open\command"
DEFAULT = ""  # The name of a key's default value.
HWND_BROADCAST = 0xFFFF
WM_SETTINGCHANGE = 0x1A
SMTO_ABORTIFHUNG = 2
SHCNE_ASSOCCHANGED = 0x08000000


def _write(path: str, values: Mapping[str, str | int]) -> None:
    with winreg.CreateKey(USER, path) as key:
        for name, value in values.items():
            if isinstance(value, int):
                winreg.SetValueEx(key, name, 0, winreg.REG_DWORD, value)
            else:
                winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)


def _values(path: str, root: int = USER) -> dict[str, object]:
    """Empty if there is no such key."""
    try:
        with winreg.OpenKey(root, path) as key:
            _, count, _ = winreg.QueryInfoKey(key)
            return {name: value for name, value, _ in (winreg.EnumValue(key, index) for index in range(count))}
    except FileNotFoundError:
        return {}


def _delete_value(path: str, name: str) -> None:
    """The key goes too, if nothing else is in it."""
    with contextlib.suppress(FileNotFoundError), winreg.OpenKey(USER, path, 0, winreg.KEY_ALL_ACCESS) as key:
        with contextlib.suppress(FileNotFoundError):
            winreg.DeleteValue(key, name)
        subkey_count, value_count, _ = winreg.QueryInfoKey(key)
        if subkey_count + value_count == 0:
            winreg.DeleteKey(USER, path)


def _delete_tree(path: str) -> None:
    with contextlib.suppress(FileNotFoundError):
        with winreg.OpenKey(USER, path) as key:
            subkey_count, _, _ = winreg.QueryInfoKey(key)
            names = [winreg.EnumKey(key, index) for index in range(subkey_count)]
        for name in names:
            _delete_tree(rf"{path}\{name}")
        winreg.DeleteKey(USER, path)


def register_app(key: str, values: Mapping[str, str | int]) -> None:
    """List the program under Settings, Apps, where Windows users look for Uninstall."""
    _delete_tree(rf"{INSTALLED_APPS}\pyempaq-{key}")
    _write(rf"{INSTALLED_APPS}\pyempaq-{key}", values)


def unregister_app(key: str) -> None:
    _delete_tree(rf"{INSTALLED_APPS}\pyempaq-{key}")
    remove_associations(key)


def _is_taken(ending_or_scheme: str) -> bool:
    """By a program of this user, or of all users."""
    path = rf"{CLASSES}\{ending_or_scheme.rstrip(':')}"
    for root in (USER, winreg.HKEY_LOCAL_MACHINE):
        has_handler = _values(rf"{path}\{COMMAND}", root) or _values(rf"{path}\OpenWithProgids", root)
        if has_handler or any(_values(path, root).get(name) is not None for name in (DEFAULT, "URL Protocol")):
            return True
    return bool(_values(rf"{CHOSEN_FOR_ENDINGS}\{ending_or_scheme}\UserChoice"))


def _write_handler(path: str, values: Mapping[str, str], command: str, icon: str) -> None:
    _write(path, values)
    _write(rf"{path}\DefaultIcon", {DEFAULT: icon})
    _write(rf"{path}\{COMMAND}", {DEFAULT: command})


def _announce_new_associations() -> None:
    ctypes.windll.shell32.SHChangeNotify(SHCNE_ASSOCCHANGED, 0, None, None)


def add_associations(key: str, opens: list[str], command: str, title: str, icon: str, app_id: str) -> list[str]:
    """Return the schemes that stay with another program. An ending that does is still offered under "Open with"."""
    remove_associations(key)
    if not opens:
        return []
    handler = f"pyempaq.{key}"
    taken = [item for item in opens if _is_taken(item)]
    # "Opens" is our own record. It comes first, so that after a kill nothing is forgotten.
    values = {"Opens": " ".join(opens), DEFAULT: f"{title} file", "AppUserModelID": app_id}
    _write_handler(rf"{CLASSES}\{handler}", values, command, icon)
    _write(rf"{CLASSES}\{handler}\Application", {"ApplicationName": title, "ApplicationIcon": icon})
    for item in opens:
        path = rf"{CLASSES}\{item.rstrip(':')}"
        if item.startswith("."):
            _write(rf"{path}\OpenWithProgids", {handler: ""})
            if item not in taken:
                _write(path, {DEFAULT: handler})
        elif item not in taken:
            _write(rf"{path}\{COMMAND}", {DEFAULT: command})  # First, since it says whose the key is.
            _write_handler(path, {DEFAULT: f"URL:{title}", "URL Protocol": ""}, command, icon)
    _announce_new_associations()
    return [item for item in taken if not item.startswith(".")]


def remove_associations(key: str) -> None:
    """What another program has taken over since stays."""
    handler = f"pyempaq.{key}"
    opens = str(_values(rf"{CLASSES}\{handler}").get("Opens", "")).split()
    command = _values(rf"{CLASSES}\{handler}\{COMMAND}")
    for item in opens:
        path = rf"{CLASSES}\{item.rstrip(':')}"
        if item.startswith("."):
            _delete_value(rf"{path}\OpenWithProgids", handler)
            if _values(path).get(DEFAULT, handler) == handler:
                _delete_value(path, DEFAULT)
        elif command and _values(rf"{path}\{COMMAND}") == command:
            _delete_tree(path)
    if opens:
        _delete_tree(rf"{CLASSES}\{handler}")
        _announce_new_associations()


def _announce_new_environment() -> None:
    """So that Explorer gives it to the programs that it starts."""
    timeout_ms = 1000
    ctypes.windll.user32.SendMessageTimeoutW(
        HWND_BROADCAST, WM_SETTINGCHANGE, 0, "Environment", SMTO_ABORTIFHUNG, timeout_ms, None
    )


def edit_user_path(folder: str, is_wanted: bool) -> bool:
    """True if it has changed. It is read and written unexpanded, so that the user's %VARIABLES% stay."""
    with winreg.CreateKey(USER, "Environment") as key:
        try:
            value, _type = winreg.QueryValueEx(key, "Path")
            entries = value.split(";")
        except FileNotFoundError:
            entries = []
        others = [entry for entry in entries if os.path.expandvars(entry).rstrip("\\").lower() != folder.lower()]
        is_there = others != entries
        if is_there == is_wanted:
            return False
        new_entries = [folder, *others] if is_wanted else others
        winreg.SetValueEx(key, "Path", 0, winreg.REG_EXPAND_SZ, ";".join(new_entries))
    _announce_new_environment()
    return True
