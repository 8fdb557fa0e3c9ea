"""The action `purge`, which alone deletes a user's files."""

from __future__ import annotations

import os
import sys

from ..errors import Failure
from ..install.layout import Layout, remove_project_folder_if_empty
from ..install.removal import remove_unused_parts
from ..install.shipped import Shipped
from ..install.written import written_files
from ..pyz import Pack
from ..system.files import files_below, remove
from ..ui.console import first_few, is_terminal, show, write
from .clean_up import remove_program

MOST_NAMES_SHOWN = 50


def _users_files(pack: Pack, layout: Layout) -> list[str]:
    """One line for each place that has some."""
    places = {install: written_files(install, Shipped(install, pack, layout)) for install in layout.installs()}
    for folder in filter(os.path.isdir, [*layout.set_aside_folders(), layout.data]):
        is_elsewhere = os.path.islink(folder)  # Only the link goes.
        places[folder] = [] if is_elsewhere else sorted(files_below(folder))
    return [f"{place}: {first_few(names, MOST_NAMES_SHOWN)}" for place, names in places.items() if names]


def _is_confirmed(pack: Pack, lines: list[str]) -> bool:
    write("".join(f"In {line}\n" for line in lines))
    write(f"Remove {pack.name}, and delete these files for good? [y/N] ")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def purge(pack: Pack, layout: Layout) -> int:
    lines = _users_files(pack, layout)
    if lines and is_terminal(sys.stdin) and not _is_confirmed(pack, lines):
        raise Failure("nothing was removed.")
    remove_program(pack, layout, tells_of_set_aside=False)
    for line in lines:
        show(f"Deleting what the program wrote in {line}")
    for folder in (layout.set_aside, layout.data):
        remove(folder)
        remove_project_folder_if_empty(folder)
    remove_unused_parts(layout)
    return 0
