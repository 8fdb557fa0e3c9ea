"""The actions `prune` and `uninstall`."""

from __future__ import annotations

import os
from functools import partial
from typing import Callable

from ..errors import Failure
from ..install.layout import UNFINISHED_FILE, Layout
from ..install.removal import remove_install, remove_menu_entry, remove_unused_parts
from ..install.set_aside import is_same_file, set_aside
from ..install.written import written_files
from ..pyz import Pack
from ..system.files import path_of
from ..ui.console import first_few, show


def _keys_of_shared_parts(pack: Pack) -> list[str]:
    """What this version would use, though it may not have been run yet."""
    python = pack.metadata["python"]
    downloads = [python["download"] if python else {}, *(tool["download"] for tool in pack.metadata["tools"])]
    keys = [item["sha256"][:20] for by_platform in downloads for item in by_platform.values()]
    return [key for key in (*keys, pack.settings["venv-key"]) if key]


def _save_written(pack: Pack, layout: Layout, staying: list[str], install: str) -> None:
    """A file that an install which stays has taken over needs no further copy."""
    heirs = [path for path in staying if not os.path.exists(os.path.join(path, UNFINISHED_FILE))]
    names = [
        name
        for name in written_files(install, pack)
        if not any(is_same_file(path_of(install, name), path_of(heir, name)) for heir in heirs)
    ]
    if names:
        show(f"Set aside in {set_aside(layout, install, names)}: {first_few(names)}")


def _name_written(pack: Pack, install: str) -> None:
    names = written_files(install, pack)
    if names:
        show(f"Deleting what the program wrote in {install}: {first_few(names, 50)}")


def _remove(installs: list[str], before: Callable[[str], None]) -> bool:
    """False if one had to stay."""
    all_gone = True
    for install in installs:
        is_gone = remove_install(install, before=partial(before, install))
        show(f"Removed {install}" if is_gone else f"Kept {install}: it is in use")
        all_gone = all_gone and is_gone
    if not installs:
        show("Nothing to remove.")
    return all_gone


def prune(pack: Pack, layout: Layout) -> None:
    staying = [path for path in layout.installs() if layout.is_this_version(path)]
    _remove([path for path in layout.installs() if path not in staying], partial(_save_written, pack, layout, staying))
    remove_unused_parts(layout, _keys_of_shared_parts(pack))


def uninstall(pack: Pack, layout: Layout) -> None:
    all_gone = _remove(layout.installs(), partial(_name_written, pack))
    if all_gone:
        remove_menu_entry(layout)
    remove_unused_parts(layout)
    if not all_gone:
        raise Failure("the program is still running. Close it, then uninstall again.")
    for folder in filter(os.path.isdir, (layout.data, layout.set_aside)):
        show(f"Your data stays in {folder}")
