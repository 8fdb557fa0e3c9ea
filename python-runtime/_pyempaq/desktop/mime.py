"""On Linux: make the menu entry open the program's endings and schemes, and take none from another program."""

from __future__ import annotations

import os
import re
from typing import Callable

from ..system.files import has_content, write_atomically
from ..system.freedesktop import ask_tool, refresh_databases

# Below the usual 50, so that a program which is installed later and knows the ending wins.
GLOB_WEIGHT = 40


def _own_type(ending: str) -> str:
    """It is named after the ending alone, so two packs that open the same one agree."""
    plain = re.sub(r"[^a-z0-9_+-]", lambda match: f"{ord(match.group()):x}", ending[1:])
    return f"application/x-extension-{plain}"


def _known_types(ending: str, data_folder: str) -> list[str]:
    system_folders = (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
    types = []
    for folder in (data_folder, *system_folders):
        path = os.path.join(folder, "mime", "globs2")
        if os.path.isfile(path):
            with open(path, encoding="utf-8", errors="replace") as file:
                rows = [line.rstrip("\n").split(":") for line in file]  # A weight, a type and a pattern.
            types += [row[1] for row in rows if row[2:3] == [f"*{ending}"] and row[1] != _own_type(ending)]
    return types


def types_for(opens: list[str], data_folder: str) -> tuple[list[str], bytes | None]:
    """The MIME types, and the definition of those that this desktop lacks."""
    types, definitions = [], ""
    for item in opens:
        if item.endswith(":"):
            types.append(f"x-scheme-handler/{item[:-1]}")
            continue
        known = _known_types(item, data_folder)
        if known:
            types += known
        else:
            types.append(_own_type(item))
            pattern = f'<glob pattern="*{item}" weight="{GLOB_WEIGHT}"/>'
            definitions += f'<mime-type type="{_own_type(item)}"><comment>{item} file</comment>{pattern}</mime-type>\n'
    text = f'<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">\n{definitions}</mime-info>\n'
    return list(dict.fromkeys(types)), text.encode() if definitions else None


def define_types(path: str, definition: bytes) -> None:
    if not has_content(path, definition):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        write_atomically(path, definition)
        refresh_databases([path])


def _default_programs(mime_type: str) -> list[str]:
    """As GNOME and as xdg-utils see it. Each is a menu entry's file name, or empty."""
    by_gio = re.match(r"Default application for .*: (.*)", ask_tool("gio", "mime", mime_type) or "")
    by_xdg = ask_tool("xdg-mime", "query", "default", mime_type) or ""
    return [by_gio[1] if by_gio else "", by_xdg.strip()]


def write_entry_that_opens(entry: str, types: list[str], text_with: Callable[[list[str]], bytes]) -> None:
    """A user's entry outranks the system's where no default was ever chosen. So the desktop is asked twice."""

    def write(listed: list[str]) -> None:
        write_atomically(entry, text_with(listed))
        ask_tool("update-desktop-database", os.path.dirname(entry))

    def is_taken_over(mime_type: str) -> bool:
        if not any(before[mime_type]):
            return False
        return any(old and old != new for old, new in zip(before[mime_type], _default_programs(mime_type)))

    before = {mime_type: _default_programs(mime_type) for mime_type in types}
    write(types)
    harmless = [mime_type for mime_type in types if not is_taken_over(mime_type)]
    if harmless != types:
        write(harmless)
