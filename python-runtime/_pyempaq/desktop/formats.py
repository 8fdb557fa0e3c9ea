"""Menu entries and icons, as each system wants them written."""

from __future__ import annotations

import os
import re
import shlex
import struct
from typing import TYPE_CHECKING

from ..install.icon import size_of_png
from ..install.shield import shell_line
from ..system.files import native, write_atomically
from ..system.macos import PROGRAM_FOLDERS
from ..variables import LAUNCHED

if TYPE_CHECKING:
    from ..metadata import Desktop

LONGEST_TITLE = 60
# What follows it is a path or a URL. windows-stub/opened.h does on Windows what the script below does on Linux.
OPEN_FLAG = "--pyempaq-open"
# A whole path and a URL can pass neither for an option nor for an action, and hold in any current folder.
TAKE_OPENED = f"""import os, re, sys
def opened(text):
    if text.startswith("file:"):
        from urllib.parse import unquote_to_bytes, urlsplit
        return os.path.abspath(os.fsdecode(unquote_to_bytes(urlsplit(text).path)))
    is_url = re.match(r"[A-Za-z][A-Za-z0-9+.-]*:", text) and not os.path.exists(text)
    return text if is_url else os.path.abspath(text)
if sys.argv[1:2] == [{OPEN_FLAG!a}]:
    sys.argv[1:] = map(opened, sys.argv[2:])
"""


def file_title(title: str) -> str:
    """A title as a file name that every system allows."""
    allowed = re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", title)
    return allowed[:LONGEST_TITLE].strip(" .") or "Program"


def _icns_block(kind: bytes, content: bytes) -> bytes:
    header_size = 8
    return struct.pack(">4sI", kind, header_size + len(content)) + content


def png_as_icns(png: bytes) -> bytes:
    # macOS scrambles a PNG in the kinds that are meant for small icons, so those for Retina screens stand in.
    kinds = {32: b"ic11", 64: b"ic12", 128: b"ic07", 512: b"ic09", 1024: b"ic10"}
    width, _ = size_of_png(png)
    return _icns_block(b"icns", _icns_block(kinds.get(width, b"ic08"), png))


def _group(name: str, fields: dict[str, str | None]) -> str:
    """One group of a .desktop file, without its empty fields."""
    text = f"[{name}]\n"
    for key, value in fields.items():
        if value:
            one_line = re.sub(r"[\x00-\x1f\x7f]", " ", value).strip()
            escaped = one_line.replace("\\", "\\\\")
            text += f"{key}={escaped}\n"
    return text


def _exec_word(path: str) -> str:
    """With no quotes where it needs none, since xdg-open would take them for a part of the name."""
    if re.fullmatch(r"[\w./-]+", path):
        return path
    # These four characters need a backslash, and "%" starts a field code.
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", path).replace("%", "%%")
    return f'"{escaped}"'


def desktop_file(desktop: Desktop, script: str, icon: str | None, actions: list[str], types: list[str]) -> bytes:
    """The menu entry on Linux. Its right-click menu has the actions, and it opens the MIME `types`."""
    command = f"/bin/sh {_exec_word(script)}"
    entry = {
        "Type": "Application",
        "Name": native(desktop["name"]),
        "Comment": native(desktop["comment"]),
        "Exec": f"{command} {OPEN_FLAG} %u" if desktop["opens"] else command,
        "Icon": icon,
        "Terminal": str(desktop["terminal"]).lower(),
        "StartupWMClass": desktop["id"],
        "MimeType": "".join(f"{mime_type};" for mime_type in types),
        "Actions": "".join(f"{action};" for action in actions),
    }
    groups = [_group("Desktop Entry", entry)]
    for action in actions:
        action_command = f"{command} --pyempaq-action={action}"
        groups.append(_group(f"Desktop Action {action}", {"Name": action.title(), "Exec": action_command}))
    return os.fsencode("\n".join(groups))


def start_script(platform: str, python: str, script: str, shield: dict[str, str]) -> bytes:
    """The shell script that a menu entry runs."""
    lines = ["#!/bin/sh"]
    if platform == "darwin":
        lines.append(f"PATH=$PATH:{':'.join(PROGRAM_FOLDERS)}")
    lines += [
        f"python={shlex.quote(python)}",
        f'[ -x "$python" ] || {{ python=python3; export {LAUNCHED}=1; }}',
        f'{shell_line(shield)}exec "$python" {shlex.quote(script)} "$@"',
    ]
    return os.fsencode("\n".join(lines) + "\n")


def write_app(app: str, desktop: Desktop, script: str, info_plist: bytes, png: bytes | None) -> None:
    """Write the menu entry on macOS, which is an application bundle."""
    command = shlex.quote(script)
    if desktop["terminal"]:
        command = f"open -a Terminal {command}"
    start = f"#!/bin/sh\nexec {command}\n"
    for folder in ("MacOS", "Resources"):
        os.makedirs(os.path.join(app, "Contents", folder), exist_ok=True)
    write_atomically(os.path.join(app, "Contents/Info.plist"), info_plist)
    write_atomically(os.path.join(app, "Contents/MacOS/start"), os.fsencode(start), 0o755)
    if png:
        write_atomically(os.path.join(app, "Contents/Resources/icon.icns"), png_as_icns(png))
