"""The actions `prune` and `uninstall`."""

from __future__ import annotations

import os
from functools import partial
from typing import Callable

from ..errors import Failure
from ..install.layout import UNFINISHED_FILE, Layout, remove_project_folder_if_empty
from ..install.removal import remove_install, remove_locked, remove_menu_entry, remove_unused_parts
from ..install.set_aside import is_same_file, set_aside
from ..install.written import written_files
from ..linking.commands import remove_commands
from ..linking.user_path import remove_from_path
from ..linking.versions import Versions
from ..pyz import Pack
from ..system.files import names_in, path_of, remove_if_empty
from ..ui.alert import is_unseen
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
    return all_gone


def prune(pack: Pack, layout: Layout, spares_previous: bool = False) -> int:
    versions = Versions(layout)
    spared = [layout.version_name, versions.current.get("name"), spares_previous and versions.previous.get("name")]
    doomed = [path for path in layout.installs() if os.path.basename(path).rpartition("-")[0] not in spared]
    heirs = [path for path in layout.installs() if layout.is_this_version(path)]
    _remove(doomed, partial(_save_written, pack, layout, heirs))
    if not doomed and not spares_previous:
        show("Nothing to remove.")
    remove_unused_parts(layout, _keys_of_shared_parts(pack))
    return 0


def _unlink(layout: Layout) -> None:
    def retire() -> bool:
        versions = Versions(layout)
        ours = remove_commands(versions.commands, layout)
        for folder in {os.path.dirname(path) for path in versions.commands}:
            show(f"Removed its commands from {folder}")
            # Other programs' commands need that entry too. Windows lists a deleted one of ours until it has ended.
            if all(os.path.join(folder, name) in ours for name in names_in(folder)):
                remove_from_path(folder, versions.added_to_path)
                remove_if_empty(folder)
        return True

    if os.path.isdir(layout.app):
        remove_locked(layout.app, True, retire)
        remove_project_folder_if_empty(layout.app)


def uninstall(pack: Pack, layout: Layout) -> int:
    installs = layout.installs()
    # One stray click in a menu must not cost the user a file.
    all_gone = _remove(
        installs, partial(_save_written, pack, layout, []) if is_unseen() else partial(_name_written, pack)
    )
    if not installs:
        show("Nothing to remove.")
    pack.close()  # It may be one of the copies that go now.
    if all_gone:
        remove_menu_entry(layout)
        _unlink(layout)
    remove_unused_parts(layout)
    if not all_gone:
        raise Failure("the program is still running. Close it, then uninstall again.")
    for folder in filter(os.path.isdir, (layout.data, layout.set_aside)):
        show(f"Your data stays in {folder}")
    return 0
