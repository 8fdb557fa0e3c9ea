"""Remove what holds none of a user's files: shared parts, records and the menu entry. Installs go by keep/gate.py."""

from __future__ import annotations

import atexit
import contextlib
import os
import sys
from functools import partial
from typing import Callable, Collection

from ..pyz import Pack
from ..system.file_locks import try_setup_lock
from ..system.files import is_inside, names_in, read_json, remove, remove_if_empty
from ..system.freedesktop import refresh_databases
from ..variables import give_up_claim
from .layout import (
    COPIES_FILE,
    KEPT_FILES_FILE,
    MENU,
    READY_FILE,
    USES_FILE,
    Layout,
    identifier,
    remove_project_folder_if_empty,
)
from .locks import SETUP_LOCK, setup_lock

if sys.platform == "win32":
    from ..system.registry import unregister_app
    from ..system.trash import empty_trash_after_exit, remove_after_exit, trash_folders


def remove_locked(folder: str, wait: bool, retire: Callable[[], bool]) -> bool:
    """`retire` runs first, under the lock. It returns False to refuse, or takes away what marks the folder as whole."""
    with setup_lock(folder, wait) as acquired:
        if not acquired or not retire():
            return False
        for name in names_in(folder):
            if name != SETUP_LOCK:
                remove(os.path.join(folder, name))
        if sys.platform != "win32":
            remove(os.path.join(folder, SETUP_LOCK))
    if sys.platform == "win32":
        try:
            os.unlink(os.path.join(folder, SETUP_LOCK))
        except OSError:
            pass  # A waiting run has it open, and sets the folder up anew.
    remove_if_empty(folder)
    return True


def remove_menu_entry(layout: Layout) -> None:
    folder = os.path.join(layout.shared, MENU)

    def retire() -> bool:
        paths = read_json(layout.menu_record)
        for path in paths:
            remove(path)
        refresh_databases(paths)
        if sys.platform == "win32":
            unregister_app(identifier(layout.project))
        return True

    if os.path.isdir(folder):
        remove_locked(folder, wait=True, retire=retire)


def _remove_records(layout: Layout) -> None:
    """With no install left, each record stays only for the data that it speaks of."""

    def retire() -> bool:
        if not layout.installs() and not names_in(layout.set_aside):
            for name in (COPIES_FILE, KEPT_FILES_FILE):
                remove(os.path.join(layout.records, name))
        has_no_record = names_in(layout.records) == [SETUP_LOCK]
        return has_no_record or not layout.has_files()

    if os.path.isdir(layout.records):
        remove_locked(layout.records, wait=True, retire=retire)
        remove_project_folder_if_empty(layout.records)


def _remove_own_python(folder: str, layout: Layout) -> None:
    """Under the lock, since the next start may unpack this Python again at once."""
    if sys.platform == "win32":
        with contextlib.suppress(OSError):  # The rest goes with the next clean-up.
            remove_locked(folder, wait=False, retire=lambda: not os.path.exists(os.path.join(folder, READY_FILE)))
        remove_project_folder_if_empty(layout.shared)
        for trash in trash_folders():
            remove_after_exit(trash)


def _remove_ready_unless_claimed(folder: str) -> bool:
    """A starter claims a Python before any install uses it. docs/architecture.md describes how."""
    ready = os.path.join(folder, READY_FILE)
    if sys.platform == "win32":
        if not os.path.basename(folder).startswith("python-"):
            remove(ready)
            return True
        with contextlib.suppress(FileNotFoundError, PermissionError):
            os.unlink(ready)
        return not os.path.exists(ready)
    fd = os.open(folder, os.O_RDONLY)
    try:
        is_free = try_setup_lock(fd)
        if is_free:
            remove(ready)
        return is_free
    finally:
        os.close(fd)


def _retire_part(folder: str, layout: Layout) -> bool:
    name = os.path.basename(folder)
    if any(name in read_json(os.path.join(install, USES_FILE)) for install in layout.installs()):
        return False
    if not _remove_ready_unless_claimed(folder):
        return False
    if sys.platform == "win32" and is_inside(sys.executable, folder):
        atexit.register(_remove_own_python, folder, layout)  # It needs its files to the end.
        return False
    return True


def _remove_dead_pointers(layout: Layout) -> None:
    for pointer in layout.installs(layout.shared_root):
        with open(pointer, "rb") as file:
            target = os.path.join(layout.base, os.fsdecode(file.read()))
        if not os.path.isdir(target):
            remove(pointer)


def keys_of_shared_parts(pack: Pack) -> list[str]:
    """What this version would use, though it may not have been run yet."""
    python = pack.metadata["python"]
    downloads = list(python["download"].values()) if python else []
    for tool in pack.metadata["tools"]:
        downloads += tool["download"].values()
    keys = [download["sha256"][:20] for download in downloads]  # As in the name of each one's folder.
    if pack.settings["venv-key"]:
        keys.append(pack.settings["venv-key"])
    return keys


def remove_unused_parts(layout: Layout, keep_keys: Collection[str] = ()) -> None:
    """Parts are named KIND-KEY; those with a key in `keep_keys` stay, used or not."""
    give_up_claim()
    for name in names_in(layout.shared):
        folder = os.path.join(layout.shared, name)
        stays = name == MENU or any(key in name for key in keep_keys)
        if os.path.isdir(folder) and not stays:
            remove_locked(folder, wait=False, retire=partial(_retire_part, folder, layout))
    _remove_dead_pointers(layout)
    remove_project_folder_if_empty(layout.shared)
    if not layout.installs():
        remove_project_folder_if_empty(layout.data)
        _remove_records(layout)
    if sys.platform == "win32":
        empty_trash_after_exit()
