"""On Windows: a copy of a Python that we supplied, with the program's name, icon and version.

It lies beside the original, where it finds Python's DLL. That path outlives an update, and so does a firewall's rule.
"""

from __future__ import annotations

import ctypes
import os
import shutil
import subprocess
import sys
from ctypes import wintypes

from ..install.icon import as_resources, ico_of
from ..pyz import Pack
from ..system.files import has_content, remove, replace
from ..ui.console import debug

assert sys.platform == "win32"

# The kinds of resources.
ICON, ICON_DIRECTORY, VERSION, MANIFEST = 3, 14, 16, 24
ENGLISH = 1033
AS_DATA_FILE = 2

kernel32 = ctypes.WinDLL("kernel32", use_last_error=True)
for function in ("LoadLibraryExW", "FindResourceW", "LoadResource", "LockResource", "BeginUpdateResourceW"):
    getattr(kernel32, function).restype = wintypes.HANDLE


def _checked(result: int | None) -> wintypes.HANDLE:
    if not result:
        raise ctypes.WinError(ctypes.get_last_error())
    return wintypes.HANDLE(result)


def _manifest_of(program: str) -> bytes:
    """It allows long paths, and gives windows today's look."""
    module = _checked(kernel32.LoadLibraryExW(program, None, AS_DATA_FILE))
    try:
        resource = _checked(kernel32.FindResourceW(module, wintypes.LPVOID(1), wintypes.LPVOID(MANIFEST)))
        address = _checked(kernel32.LockResource(_checked(kernel32.LoadResource(module, resource))))
        return ctypes.string_at(address, kernel32.SizeofResource(module, resource))
    finally:
        kernel32.FreeLibrary(module)


def _resources(python: str, pack: Pack) -> dict[tuple[int, int], bytes]:
    """By their kinds and numbers."""
    resources = {(MANIFEST, 1): _manifest_of(python), (VERSION, 1): pack.archive.read("version-resource")}
    ico = ico_of(pack)
    if ico:
        resources[ICON_DIRECTORY, 1], images = as_resources(ico)
        resources.update({(ICON, number): image for number, image in enumerate(images, start=1)})
    return resources


def _replace_resources(program: str, resources: dict[tuple[int, int], bytes]) -> None:
    deletes_existing, discards = True, False
    update = _checked(kernel32.BeginUpdateResourceW(program, deletes_existing))
    for (kind, number), data in resources.items():
        kernel32.UpdateResourceW(update, wintypes.LPVOID(kind), wintypes.LPVOID(number), ENGLISH, data, len(data))
    _checked(kernel32.EndUpdateResourceW(update, discards))


def _put_in_place(draft: str, path: str) -> None:
    with open(draft, "rb") as file:
        if has_content(path, file.read()):
            return
    # A policy or a virus scanner may allow Python, and yet refuse a copy that it does not know.
    null, flags = subprocess.DEVNULL, subprocess.CREATE_NO_WINDOW
    subprocess.check_call([draft, "-I", "-S", "-c", ""], stdin=null, stdout=null, stderr=null, creationflags=flags)
    remove(path)  # A running program can be moved away, but not replaced.
    replace(draft, path)


def named_copy(python: str, name: str, pack: Pack) -> str | None:
    """None if there can be none."""
    if name.lower() in ("python", "pythonw", "python3") or "version-resource" not in pack.archive.namelist():
        return None
    path = os.path.join(os.path.dirname(python), f"{name}.exe")
    draft = os.path.join(os.path.dirname(python), f"{name}.new.exe")
    try:
        shutil.copyfile(python, draft)
        _replace_resources(draft, _resources(python, pack))
        _put_in_place(draft, path)
    except (OSError, subprocess.CalledProcessError) as error:
        debug(f"the program keeps Python's name, as {path} could not be made: {error}")
        return None
    finally:
        remove(draft)
    return path
