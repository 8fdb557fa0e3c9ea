"""Take one install through the steps of its setup, and record how to start it."""

from __future__ import annotations

import marshal
import os
import sys
import time
from typing import TYPE_CHECKING

from . import launch
from .install.context import Install
from .install.layout import INSTALLATION_FILE, LAUNCH_FILE, UNFINISHED_FILE, Layout, make_project_folder
from .install.locks import setup_lock
from .install.payload import ensure_payload
from .launch_plan import make_plan, relocated_plan
from .pyz import Pack
from .system.file_locks import UNSUPPORTED, open_lock_file
from .system.files import is_inside, read_json, remove, write_json
from .ui.console import debug

if TYPE_CHECKING:
    from .metadata import LaunchPlan
    from .pythons.choose import Choice


class Conductor:
    """Holds this process's claim on the install, from `ensure` until `release` or the process's end."""

    def __init__(self, pack: Pack, layout: Layout, choice: Choice) -> None:
        self.pack = pack
        self.layout = layout
        self.choice = choice
        self.launch_fd: int | None = None

    def ensure(self, check_everything: bool) -> LaunchPlan:
        """Set the install up or mend it, unless its plan still holds."""
        plan = None if check_everything else relocated_plan(self.layout.install)
        if plan:
            return plan
        with setup_lock(self.layout.install):
            # Resolved once it exists: Python from the Microsoft Store redirects AppData.
            folder = os.path.realpath(self.layout.install) if sys.platform == "win32" else self.layout.install
            self.launch_fd = fd = open_lock_file(os.path.join(folder, LAUNCH_FILE))
            _claim(fd)
            plan = None if check_everything else _valid_plan(fd, self.layout.install)
            if plan and self._has_chosen_python(plan):
                debug(f"reusing {folder}")
                if plan["checked"] is None or self.choice.checked.items() <= plan["checked"].items():
                    return plan
            else:
                self.pack.verify()
                os.ftruncate(fd, 0)
                install = Install(
                    self.pack, self.layout, folder, is_asked=check_everything, is_picked=self.choice.is_picked
                )
                plan = _set_up(install)
                if install.has_caveat:
                    return plan
            if plan["checked"] is not None:
                plan["checked"].update(self.choice.checked)
            os.lseek(fd, 0, 0)
            with open(fd, "wb", closefd=False) as file:
                file.write(marshal.dumps(plan, 4))  # type: ignore[arg-type]  # A TypedDict is a dict.
            return plan

    def _has_chosen_python(self, plan: LaunchPlan) -> bool:
        """Two builds of one version share an install, though only one of them may be good."""
        return not self.choice.is_picked or (plan["is_picked"] and plan["python"] == sys.executable)

    def release(self) -> None:
        if self.launch_fd is not None:
            os.close(self.launch_fd)
            self.launch_fd = None


def _claim(fd: int) -> None:
    try:
        launch.claim(fd)
    except OSError as error:
        if error.errno in UNSUPPORTED:
            os.lseek(fd, 0, 0)
        else:
            launch.claim(fd)  # Another instance had drawn the same byte.


def _valid_plan(fd: int, folder: str) -> LaunchPlan | None:
    try:
        return launch.read_plan(fd, folder)
    except Exception as error:
        debug(f"no working install in {folder} ({type(error).__name__})")
        return None


def _set_up(install: Install) -> LaunchPlan:
    """Steps are imported when needed, since nothing in a zip is compiled ahead."""
    metadata, shared = install.pack.metadata, install.layout.shared
    ensure_payload(install)
    venv = None
    tools: list[str] = []
    if install.pack.has_dependencies() or metadata["package"]:
        from .dependencies.ensure import ensure_virtualenv

        venv = ensure_virtualenv(install)
    if metadata["tools"]:
        from .fetch.tools import ensure_tools

        tools = ensure_tools(install, [venv.scripts] if venv and install.pack.settings["exec"]["activate"] else [])
    if metadata["python"] and is_inside(sys.executable, shared):
        install.use_shared(os.path.relpath(sys.executable, shared).split(os.sep)[0])
    make_project_folder(install.layout.data)
    _finish_first_run(install)
    return make_plan(install, venv, tools)


def _finish_first_run(install: Install) -> None:
    pack, layout = install.pack, install.layout
    unfinished, record = (os.path.join(install.folder, name) for name in (UNFINISHED_FILE, INSTALLATION_FILE))
    # Last of all, so that a setup which fails today does not leave today's data for a start weeks later.
    if os.path.exists(unfinished) and (len(layout.installs()) > 1 or os.path.isdir(layout.set_aside)):
        from .install.carry_over import carry_over

        carry_over(install)
    is_first_run = not read_json(record)
    if pack.metadata["desktop"]:
        from .desktop.menu import follow_with_menu_entry

        follow_with_menu_entry(install, pack.metadata["desktop"], is_first_run or install.is_picked)
    if is_first_run:
        timestamp = time.strftime("%Y-%m-%dT%H:%M:%S+00:00", time.gmtime())
        facts = {"version": pack.metadata["version"], "keep": pack.metadata["keep"]}
        write_json(record, {"timestamp": timestamp, "pyz_path": pack.path, "pyz_hash": pack.sha256(), **facts})
    remove(unfinished)
