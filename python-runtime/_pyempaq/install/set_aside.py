"""Keep what a program wrote when its install, or its virtualenv, has to go."""

from __future__ import annotations

import filecmp
import itertools
import os

from ..system.files import copy_file, path_of
from .layout import Layout, make_project_folder


def is_same_file(first: str, second: str) -> bool:
    are_plain = all(os.path.isfile(path) and not os.path.islink(path) for path in (first, second))
    return are_plain and filecmp.cmp(first, second, shallow=False)


def set_aside(layout: Layout, install: str, names: list[str]) -> str:
    """Copy these files of an install to a folder that no clean-up touches, and return it. Nothing is overwritten."""
    make_project_folder(layout.set_aside)

    def has_room(folder: str) -> bool:
        pairs = [(path_of(install, name), path_of(folder, name)) for name in names]
        return all(not os.path.lexists(copy) or is_same_file(original, copy) for original, copy in pairs)

    first = os.path.join(layout.set_aside, os.path.basename(install))
    folder = next(filter(has_room, (f"{first} ({number})" if number > 1 else first for number in itertools.count(1))))
    for name in names:
        copy_file(path_of(install, name), path_of(folder, name))
    return folder
