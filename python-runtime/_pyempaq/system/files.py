"""File operations that behave alike on every system."""

from __future__ import annotations

import json
import os
import shutil
import stat
import sys
import time
from typing import Any, Callable, Iterable, Iterator, NamedTuple

PARTIAL_FILE = ".pyempaq-partial"
# Windows' codes for a denial, for a file that is open elsewhere, and for a folder with a deleted file that still is.
HELD_BY_ANOTHER_PROCESS = (5, 32, 145)
SECONDS_OF_PATIENCE = 5
LONG_PATH_PREFIX = "\\\\?\\"
JUNCTION_TAG = 0xA0000003


def native(text: str) -> str:
    """Text from the pack as the OS should see it: UTF-8, whatever the locale."""
    return os.fsdecode(text.encode("utf-8"))


def long_path(path: str, platform: str = sys.platform) -> str:
    """Lift Windows' limit of 260 characters from an absolute path."""
    if platform != "win32" or path.startswith(LONG_PATH_PREFIX):
        return path
    if path.startswith("\\\\"):  # \\host\share becomes \\?\UNC\host\share.
        return LONG_PATH_PREFIX + "UNC" + path[1:]
    return LONG_PATH_PREFIX + path


def is_junction(path: str) -> bool:
    """That is the link to a folder which Windows lets every user make. Python 3.7 cannot tell one."""
    is_possible = sys.platform == "win32" and os.path.lexists(path)
    return is_possible and getattr(os.lstat(path), "st_reparse_tag", 0) == JUNCTION_TAG


def is_real_folder(path: str) -> bool:
    """A link to a folder is none."""
    return os.path.isdir(path) and not os.path.islink(path) and not is_junction(path)


def link_to_folder(folder: str, path: str) -> None:
    if sys.platform == "win32":
        import _winapi

        _winapi.CreateJunction(os.path.realpath(folder), path)
    else:
        os.symlink(os.path.relpath(folder, os.path.dirname(path)), path)


def is_inside(path: str, folder: str) -> bool:
    """A doubled slash does not matter. Before 3.11, sys.executable may have one."""
    return (os.path.normpath(path) + os.sep).startswith(os.path.normpath(folder) + os.sep)


def with_ending(path: str, ending: str) -> str:
    """The file beside this one whose name differs only in its ending."""
    return os.path.splitext(path)[0] + ending


def names_in(folder: str) -> list[str]:
    """Sorted, and empty if there is no such folder."""
    return sorted(os.listdir(folder)) if os.path.isdir(folder) else []


def is_intact(path: str, size: int) -> bool:
    """Whether a file is there and has not been emptied, as by a power cut. Other content is the program's own work."""
    try:
        return os.stat(path).st_size > 0 or size == 0
    except OSError:
        return False


def has_content(path: str, content: bytes) -> bool:
    try:
        with open(path, "rb") as file:
            return file.read(len(content) + 1) == content  # One byte more shows a file that is longer.
    except OSError:
        return False


def _patiently(change: Callable[..., None], *paths: str) -> None:
    """On Windows, virus scanners and indexers hold a file open for a moment, and it cannot be changed meanwhile."""
    deadline = time.monotonic() + SECONDS_OF_PATIENCE
    while True:
        try:
            change(*paths)
            return
        except OSError as error:
            if getattr(error, "winerror", None) not in HELD_BY_ANOTHER_PROCESS or time.monotonic() > deadline:
                raise
        time.sleep(0.05)


def replace(source: str, destination: str) -> None:
    """Rename a file or a folder in one move. A file that has the new name goes."""
    _patiently(os.replace, source, destination)


def write_atomically(path: str, data: bytes, mode: int = 0o644) -> None:
    partial = f"{path}.partial"
    with open(partial, "wb") as file:
        file.write(data)
    os.chmod(partial, mode)
    try:
        replace(partial, path)
    except OSError:
        remove(partial)
        raise


def write_json(path: str, value: object) -> None:
    write_atomically(path, json.dumps(value).encode())


def read_json(path: str) -> dict[str, Any]:
    """Empty if the file is missing or unreadable."""
    try:
        with open(path, "rb") as file:
            return dict(json.load(file))
    except (OSError, TypeError, ValueError):
        return {}


def _delete_file(path: str) -> None:
    try:
        os.unlink(path)
    except PermissionError:
        if sys.platform == "win32":
            from .trash import move_to_trash

            if move_to_trash(path):
                return
        raise


def remove(path: str) -> None:
    """Remove a file or a tree, read-only parts too, without following a link or a junction."""
    path = long_path(path)
    try:
        status = os.lstat(path)
    except FileNotFoundError:
        return
    is_reparse_point = getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_REPARSE_POINT
    if stat.S_ISDIR(status.st_mode):
        if not is_reparse_point:
            os.chmod(path, 0o700)
            for name in os.listdir(path):
                remove(os.path.join(path, name))
        _patiently(os.rmdir, path)
    else:
        if sys.platform == "win32" and not is_reparse_point:
            os.chmod(path, stat.S_IWRITE)
        _patiently(_delete_file, path)


def remove_if_empty(folder: str) -> None:
    try:
        os.rmdir(folder)
    except OSError:
        pass


def find_program(name: str, folders: list[str] | None = None) -> str | None:
    """Unlike shutil.which, never looks in the current folder, where any stray download may lie."""
    endings = [".exe", ".cmd", ".bat"] if sys.platform == "win32" and not name.endswith(".exe") else [""]
    for folder in folders or os.get_exec_path():
        for ending in endings:
            path = os.path.join(folder, name + ending)
            if os.path.isabs(path) and os.path.isfile(path) and os.access(path, os.X_OK):
                return path
    return None


class Entry(NamedTuple):
    name: str  # With "/".
    path: str
    is_folder: bool


def entries_below(folder: str, enters: Callable[[str], bool] = lambda name: True, prefix: str = "") -> Iterator[Entry]:
    """Files, links and folders. No link is followed, and a folder is read only if `enters` takes its name."""
    with os.scandir(long_path(folder)) as listing:
        entries = list(listing)
    for entry in entries:
        name = prefix + entry.name
        if entry.is_dir(follow_symlinks=False):
            is_folder = not is_junction(entry.path)
            yield Entry(name, entry.path, is_folder)
            if is_folder and enters(name):
                yield from entries_below(entry.path, enters, f"{name}/")
        elif entry.is_symlink() or entry.is_file():
            yield Entry(name, entry.path, is_folder=False)


def files_below(folder: str, prefix: str = "") -> Iterator[str]:
    """The names of files and links."""
    return (entry.name for entry in entries_below(folder, prefix=prefix) if not entry.is_folder)


def folders_above(names: Iterable[str]) -> set[str]:
    """Those that lead to these names, which have "/"."""
    folders = set()
    for name in names:
        folder = name.rpartition("/")[0]
        while folder and folder not in folders:
            folders.add(folder)
            folder = folder.rpartition("/")[0]
    return folders


def path_of(folder: str, name: str) -> str:
    """Where a name with "/" lies, in a form that may be of any length."""
    return long_path(os.path.normpath(os.path.join(folder, name)))


def copy_file(source: str, destination: str) -> None:
    """With its mode and date, and a link as a link. The copy appears whole or not at all."""
    os.makedirs(os.path.dirname(destination), exist_ok=True)
    partial = os.path.join(os.path.dirname(destination), PARTIAL_FILE)
    remove(partial)
    shutil.copy2(source, partial, follow_symlinks=False)
    replace(partial, destination)


def link_file(source: str, destination: str) -> None:
    """A hard link, or a copy on a disk without those. Raises FileExistsError, and never writes into a file."""
    try:
        os.link(source, destination)
    except OSError:
        open(destination, "xb").close()
        shutil.copy2(source, destination)


def copy_into(folder: str, sources: dict[str, str], copy: Callable[[str, str], object] = shutil.copy2) -> None:
    """Fill a new folder with the plain files, links and bare folders at these paths, under their names with "/"."""
    for name in ["", *sorted(folders_above(sources))]:
        os.makedirs(path_of(folder, name), exist_ok=True)
    for name, source in sources.items():
        destination = path_of(folder, name)
        mode = os.lstat(source).st_mode
        if stat.S_ISREG(mode):
            copy(source, destination)
        elif is_junction(source):
            link_to_folder(source, destination)
        elif stat.S_ISLNK(mode):
            shutil.copy2(source, destination, follow_symlinks=False)
        else:
            os.makedirs(destination, exist_ok=True)
            os.chmod(destination, mode | stat.S_IRWXU)


def size_below(folder: str) -> int:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            try:
                total += os.lstat(os.path.join(parent, name)).st_size
            except OSError:
                pass  # The running program has just removed it.
    return total


def format_size(size: float) -> str:
    return f"{size / 1e6:.1f} MB" if size >= 1e6 else f"{size / 1e3:.1f} kB"
