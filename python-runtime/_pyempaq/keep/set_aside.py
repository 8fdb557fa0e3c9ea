"""Put files of an install in a folder that only `purge` removes."""

from __future__ import annotations

import os
import shutil

from ..install.fingerprints import have_same_content
from ..install.layout import PROJECT_FOLDER, START_FOLDER, Layout, make_project_folder
from ..install.written import paths_in
from ..system.files import copy_into, files_below, is_real_folder, link_file, path_of, remove, replace


def in_project(names: list[str]) -> list[str]:
    """Names in the project folder, as names below its install."""
    return [f"{PROJECT_FOLDER}/{name}" for name in names]


def _holds_just_these(folder: str, paths: dict[str, str]) -> bool:
    files = {name: path for name, path in paths.items() if not is_real_folder(path)}
    if set(files_below(folder)) != set(files):
        return False
    return all(have_same_content(path, path_of(folder, name)) for name, path in files.items())


def _free_or_same_folder(layout: Layout, install: str, paths: dict[str, str]) -> str:
    """Files of two occasions never share a folder: a database must not meet another's journal."""
    first = os.path.join(layout.set_aside, os.path.basename(install))
    folder = first
    number = 1
    while os.path.isdir(folder) and not _holds_just_these(folder, paths):
        number += 1
        folder = f"{first} ({number})"
    return folder


def set_aside(layout: Layout, install: str, names: list[str], is_removed_next: bool) -> str:
    """Return the folder, which appears whole or not at all. Files that are removed next need no room for a copy."""
    paths = paths_in(install, names)
    folder = _free_or_same_folder(layout, install, paths)
    if os.path.isdir(folder):
        return folder
    partial = os.path.join(install, START_FOLDER, "leaving")
    remove(partial)
    try:
        copy_into(partial, paths, link_file if is_removed_next else shutil.copy2)
        make_project_folder(layout.set_aside)
        replace(partial, folder)
    finally:
        remove(partial)
    return folder
