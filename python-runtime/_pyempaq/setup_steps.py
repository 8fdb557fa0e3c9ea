"""The steps of a setup, in their order."""

from __future__ import annotations

import os
import sys
import time
from typing import TYPE_CHECKING

from .install.bytecode import ensure_bytecode
from .install.context import Install
from .install.layout import (
    AWAITS_TWIN_FILE,
    INSTALLATION_FILE,
    MENU,
    NOTICE,
    START_FOLDER,
    UNFINISHED_FILE,
    Layout,
    make_private_folder,
    make_project_folder,
)
from .install.payload import ensure_payload
from .launch_plan import make_plan
from .system.files import read_json, remove, write_atomically, write_json

if TYPE_CHECKING:
    from .metadata import LaunchPlan


def set_up(install: Install, is_being_linked: bool) -> LaunchPlan:
    """Steps are imported when needed, since nothing in a zip is compiled ahead."""
    metadata, shared = install.pack.metadata, install.layout.shared
    downloaded_python = install.layout.part_that_holds(sys.executable)
    if downloaded_python:
        install.use_shared(downloaded_python)
    ensure_payload(install)
    venv = None
    tools: list[str] = []
    if install.pack.has_dependencies() or metadata["package"]:
        from .dependencies.ensure import ensure_virtualenv

        venv = ensure_virtualenv(install)
    if metadata["tools"]:
        from .fetch.tools import ensure_tools

        is_activated = install.pack.settings["exec"]["activate"]
        tools = ensure_tools(install, [venv.scripts] if venv and is_activated else [])
    make_project_folder(install.layout.data)
    if metadata["update-notice"]:
        make_private_folder(install.use_shared(NOTICE))
    install.is_first_run = _finish_first_run(install)
    concerns_menu = metadata["desktop"] or os.path.isdir(os.path.join(shared, MENU))
    if concerns_menu and not is_being_linked:
        from .menu_entry import follow_with_menu_entry

        follow_with_menu_entry(install)
    ensure_bytecode(install, venv.packages if venv else None)
    return make_plan(install, venv, tools)


def _has_twin(layout: Layout) -> bool:
    """Whether this version has had an install under another Python."""
    others = [path for path in layout.installs() if path != layout.install]
    return any(layout.is_this_version(folder) for folder in others + layout.set_aside_folders())


def _finish_first_run(install: Install) -> bool:
    """False if there has been one already."""
    pack = install.pack
    unfinished = os.path.join(install.folder, UNFINISHED_FILE)
    record = os.path.join(install.folder, INSTALLATION_FILE)
    if read_json(record) and not os.path.exists(unfinished):
        return False
    if os.path.exists(unfinished) and _has_twin(install.layout):
        write_atomically(os.path.join(install.folder, START_FOLDER, AWAITS_TWIN_FILE), b"")
    facts = {
        "id": os.urandom(8).hex(),
        "timestamp": time.strftime("%Y-%m-%dT%H:%M:%S+00:00", time.gmtime()),
        "pyz_path": pack.path,
        "pyz_hash": pack.sha256(),
        "version": pack.metadata["version"],
        "keep": pack.metadata["keep"],
        "project": install.project_name,
    }
    write_json(record, facts)
    remove(unfinished)
    return True
