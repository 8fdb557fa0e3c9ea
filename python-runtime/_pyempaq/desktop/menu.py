"""Add the program to the system's menu."""

from __future__ import annotations

import os
import plistlib
import re
import shlex
import shutil
import struct
import sys
from typing import TYPE_CHECKING

from .. import warm
from ..errors import Failure
from ..install.layout import MENU, READY_FILE, Layout
from ..install.locks import setup_lock
from ..pyz import Pack
from ..system.files import native, read_json, remove, write_atomically, write_json
from ..ui.console import say

if TYPE_CHECKING:
    from ..metadata import Desktop


def identifier(name: str) -> str:
    """Letters, digits and hyphens only, and different for every name."""
    return re.sub(r"[^A-Za-z0-9]", lambda match: f"-{ord(match.group()):x}-", name)[:200]


def file_title(title: str) -> str:
    """A title as a file name that every system allows."""
    return re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", title)[:60].strip(" .") or "Program"


def png_as_ico(png: bytes) -> bytes:
    width, height = (side if side < 256 else 0 for side in struct.unpack(">II", png[16:24]))
    return struct.pack("<3H4B2H2I", 0, 1, 1, width, height, 0, 0, 1, 32, len(png), 22) + png


def png_as_icns(png: bytes) -> bytes:
    kinds = {16: b"icp4", 32: b"icp5", 64: b"icp6", 128: b"ic07", 512: b"ic09", 1024: b"ic10"}
    kind = kinds.get(struct.unpack(">I", png[16:20])[0], b"ic08")
    return struct.pack(">4sI4sI", b"icns", len(png) + 16, kind, len(png) + 8) + png


def desktop_file(desktop: Desktop, script: str, icon: str | None) -> bytes:
    """The menu entry on Linux."""
    quoted = '"' + re.sub(r'["`$\\]', r"\\\g<0>", script).replace("%", "%%") + '"'
    fields = {
        "Type": "Application",
        "Name": native(desktop["name"]),
        "Comment": native(desktop["comment"]),
        "Exec": f"/bin/sh {quoted}",
        "Icon": icon,
        "Terminal": str(desktop["terminal"]).lower(),
    }
    lines = [
        key + "=" + re.sub(r"[\x00-\x1f\x7f]", " ", value.replace("\\", "\\\\")).strip()
        for key, value in fields.items()
        if value
    ]
    return os.fsencode("\n".join(["[Desktop Entry]", *lines, ""]))


def start_script(python: str, pyz: str, base: str) -> bytes:
    """The shell script that a menu entry runs."""
    lines = [
        "#!/bin/sh",
        f"export PYEMPAQ_UNPACK_BASE_PATH={shlex.quote(base)}",
        f"python={shlex.quote(python)}",
        '[ -x "$python" ] || python=python3',
        f'exec "$python" {shlex.quote(pyz)} "$@"',
    ]
    return os.fsencode("\n".join([*lines, ""]))


def write_app(app: str, name: str, desktop: Desktop, script: str, png: bytes | None) -> None:
    """Write the menu entry on macOS, which is an application bundle."""
    info = {
        "CFBundleName": file_title(desktop["name"]),
        "CFBundleIdentifier": f"pyempaq.{identifier(name)}",
        "CFBundleExecutable": "start",
        "CFBundlePackageType": "APPL",
        "CFBundleIconFile": "icon.icns",
    }
    start = f"#!/bin/sh\nexec {'open -a Terminal ' if desktop['terminal'] else ''}{shlex.quote(script)}\n"
    for folder in ("MacOS", "Resources"):
        os.makedirs(os.path.join(app, "Contents", folder), exist_ok=True)
    write_atomically(os.path.join(app, "Contents/Info.plist"), plistlib.dumps(info))
    write_atomically(os.path.join(app, "Contents/MacOS/start"), os.fsencode(start), 0o755)
    if png:
        write_atomically(os.path.join(app, "Contents/Resources/icon.icns"), png_as_icns(png))


def entry_path(platform: str, name: str, title: str, suffix: str = "") -> str:
    """Where the system looks for a menu entry."""
    title = native(file_title(title)) + suffix
    if platform == "win32":
        roaming = os.environ.get("APPDATA") or os.path.expanduser("~/AppData/Roaming")
        return os.path.join(roaming, "Microsoft", "Windows", "Start Menu", "Programs", f"{title}.lnk")
    if platform == "darwin":
        return os.path.join(os.path.expanduser("~/Applications"), f"{title}.app")
    data = warm.data_folder(platform, os.environ)
    return os.path.join(data, "applications", f"pyempaq-{identifier(name)}.desktop")


def _write_entry(entry: str, pack: Pack, desktop: Desktop, layout: Layout, folder: str) -> None:
    # A copy of its own, since the downloaded file may be deleted.
    pyz = os.path.join(folder, f"{pack.name}.pyz")
    if pack.path != pyz:
        shutil.copyfile(pack.path, pyz + ".partial")
        os.replace(pyz + ".partial", pyz)
    python = getattr(sys, "_base_executable", "") or sys.executable
    png = pack.archive.read(desktop["icon"]) if desktop["icon"] else None
    icon = os.path.join(folder, "icon.ico" if sys.platform == "win32" else "icon.png") if png else None
    if png and icon:
        write_atomically(icon, png_as_ico(png) if sys.platform == "win32" else png)
    os.makedirs(os.path.dirname(entry), exist_ok=True)

    if sys.platform == "win32":
        from .shortcut import write_shortcut

        write_shortcut(entry, python, pyz, layout.base, desktop, icon)
    else:
        script = os.path.join(folder, "start")
        write_atomically(script, start_script(python, pyz, layout.base), 0o755)
        if sys.platform == "darwin":
            write_app(entry, pack.metadata["name"], desktop, script, png)
        else:
            write_atomically(entry, desktop_file(desktop, script, icon))


def add_menu_entry(pack: Pack, desktop: Desktop, layout: Layout) -> None:
    """Point the project's entry at this pack. A failure is only a warning."""
    folder = layout.shared_part(MENU)
    record = os.path.join(folder, READY_FILE)
    names = pack.metadata["name"], desktop["name"]
    try:
        with setup_lock(folder):
            earlier = read_json(record)
            # Another program's entry of the same title is left alone.
            choices = [entry_path(sys.platform, *names, suffix) for suffix in ("", " (2)", " (3)", " (4)")]
            entry = next((path for path in choices if path in earlier or not os.path.lexists(path)), choices[-1])
            if not os.path.isabs(entry):
                raise Failure("there is no home folder")
            write_json(record, {**earlier, entry: True})
            _write_entry(entry, pack, desktop, layout, folder)
            for path in set(earlier) - {entry}:
                remove(path)
            write_json(record, {entry: True})
    except (OSError, Failure) as error:
        say(pack.name, f"warning: could not add the menu entry: {error}")
