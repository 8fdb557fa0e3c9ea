"""Unpack the project into its install."""

from __future__ import annotations

import contextlib
import os
import re
from zipfile import BadZipFile

from ..errors import damaged
from ..pyz import Pack
from ..system.files import link_to_folder, native, read_json, remove, write_atomically, write_json
from ..ui import progress
from ..ui.console import debug
from .context import Install
from .layout import PROJECT_FOLDER, SHIPPED_FILE, START_FOLDER, UNFINISHED_FILE
from .patterns import Patterns
from .shipped import fingerprints_file, record_fingerprints, wheel_file
from .unpack import COMPILED, UnsafeMember, shipped_in, unpack

CODE = (".py", ".pyw", ".pyc", ".so", ".pyd", ".whl")


def _exec_words(pack: Pack) -> list[str]:
    run = pack.settings["exec"]
    return [run.get("script", ""), *run.get("entrypoint", ())]


def is_needed_to_start(pack: Pack, name: str) -> bool:
    """Such a file is put back even if `keep` names it."""
    return name in _exec_words(pack) or name in pack.settings["requirements"] or ".dist-info/" in name


def _stay_with_wheel(install: Install) -> None:
    """After an upgrade of the system another wheel may fit better, but a repair must not mix the two."""
    pack = install.pack
    unpacked = read_json(wheel_file(install.folder)) if os.path.isdir(install.project) else {}
    for wheel in pack.metadata["own-wheels"]:
        if wheel["file"] in unpacked:
            pack.take_own_wheel(wheel)
            break
    write_json(wheel_file(install.folder), {pack.own_wheel: True})


def _show_way_to_released_packs(install: Install) -> None:
    """They look for a package's kept files in its old place. On a disk without links they see none."""
    link = os.path.join(install.folder, PROJECT_FOLDER)
    if os.path.realpath(link) != os.path.realpath(install.project):
        with contextlib.suppress(OSError):
            os.unlink(link)  # It refuses a real folder.
        with contextlib.suppress(OSError):
            link_to_folder(install.project, link)


def ensure_payload(install: Install) -> None:
    """Unpack the project, or put back what is missing of it."""
    pack = install.pack
    kept = Patterns(pack.metadata["keep"])
    unfinished = os.path.join(install.folder, UNFINISHED_FILE)

    def is_compiled(name: str) -> bool:
        return bool(pack.own_wheel and re.search(COMPILED, name))

    def is_users(name: str) -> bool:
        return kept.cover(native(name.rstrip("/"))) and not is_needed_to_start(pack, name)

    def comes_back(name: str) -> bool:
        """A program may well delete its own data files, so those come back only if the user asks."""
        is_code = name.endswith((*CODE, "/")) or is_compiled(name)
        return install.is_asked or is_needed_to_start(pack, name) or (is_code and not is_users(name))

    os.makedirs(os.path.join(install.folder, START_FOLDER), exist_ok=True)
    if pack.own_wheel:
        _stay_with_wheel(install)
    if pack.is_large():
        progress.step("unpacking")
    debug(f"unpacking into {install.project}")
    if not os.path.isdir(install.project):
        write_atomically(unfinished, b"")
        remove(fingerprints_file(install.folder))
    try:
        with pack.payload() as payload:
            write_json(os.path.join(install.folder, SHIPPED_FILE), shipped_in(payload))
            unpack(payload, install.project, comes_back)
            names = [name for name in payload.namelist() if not is_users(name)]
    except (UnsafeMember, BadZipFile) as error:
        raise damaged(error) from None
    if os.path.exists(unfinished) and not os.path.exists(fingerprints_file(install.folder)):
        record_fingerprints(install.folder, install.project)
    if not install.layout.is_portable:  # No released pack looks there, and a junction would not survive a move.
        _show_way_to_released_packs(install)
    started = [word for word in _exec_words(pack) if word in names]
    modules = [name for name in names if name.endswith(".py")]
    compiled = [name for name in names if is_compiled(name)]
    for group in (started, modules, compiled):  # Each gets its own share of the watched files.
        install.watch([os.path.join(install.project, *native(name).split("/")) for name in group])
