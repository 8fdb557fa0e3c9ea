"""Take one install through the steps of its setup, and record how to start it."""

from __future__ import annotations

import marshal
import os
import sys
import time
from typing import TYPE_CHECKING

from . import warm
from .install.command import interpreter_arguments
from .install.context import Install
from .install.layout import INSTALLATION_FILE, LAUNCH_FILE, Layout
from .install.locks import setup_lock
from .install.payload import ensure_payload
from .pyz import Pack
from .system.file_locks import UNSUPPORTED, open_lock_file
from .system.files import is_inside, native, read_json, write_json
from .ui.console import debug, switch

if TYPE_CHECKING:
    from .dependencies.virtualenv import Virtualenv
    from .metadata import LaunchPlan


class Conductor:
    """Holds this process's claim on the install, from `ensure` until `release` or the process's end."""

    def __init__(self, pack: Pack, layout: Layout) -> None:
        self.pack = pack
        self.layout = layout
        self.launch_fd: int | None = None

    def ensure(self, check_everything: bool) -> LaunchPlan:
        """Set the install up or mend it, unless its plan still holds."""
        with setup_lock(self.layout.install):
            # Resolved once it exists: Python from the Microsoft Store redirects AppData.
            folder = os.path.realpath(self.layout.install) if sys.platform == "win32" else self.layout.install
            self.launch_fd = fd = open_lock_file(os.path.join(folder, LAUNCH_FILE))
            _claim(fd)
            plan = None if check_everything else _valid_plan(fd, self.layout.install)
            if plan:
                debug(f"reusing {folder}")
                return plan
            self.pack.verify()
            os.ftruncate(fd, 0)
            plan = _set_up(Install(self.pack, self.layout, folder))
            os.lseek(fd, 0, 0)
            with open(fd, "wb", closefd=False) as file:
                file.write(marshal.dumps(plan, 4))  # type: ignore[arg-type]  # A TypedDict is a dict.
            return plan

    def release(self) -> None:
        if self.launch_fd is not None:
            os.close(self.launch_fd)
            self.launch_fd = None


def _claim(fd: int) -> None:
    try:
        warm.claim(fd)
    except OSError as error:
        if error.errno in UNSUPPORTED:
            os.lseek(fd, 0, 0)
        else:
            warm.claim(fd)  # Another instance had drawn the same byte.


def _valid_plan(fd: int, folder: str) -> LaunchPlan | None:
    try:
        return warm.read_plan(fd, folder)
    except Exception as error:
        debug(f"no working install in {folder} ({type(error).__name__})")
        return None


def _set_up(install: Install) -> LaunchPlan:
    """Steps are imported when needed, since nothing in a zip is compiled ahead."""
    metadata, shared = install.pack.metadata, install.layout.shared
    ensure_payload(install)
    venv = None
    path: list[str] = []
    if install.pack.has_dependencies() or metadata["package"]:
        from .dependencies.ensure import ensure_virtualenv

        venv = ensure_virtualenv(install)
        path.append(venv.scripts)
    if metadata["tools"]:
        from .fetch.tools import ensure_tools

        path += ensure_tools(install, path)
    if metadata["python"] and is_inside(sys.executable, shared):
        install.use_shared(os.path.relpath(sys.executable, shared).split(os.sep)[0])
    _finish_first_run(install)
    return _launch_plan(install, venv, path)


def _finish_first_run(install: Install) -> None:
    pack, path = install.pack, os.path.join(install.folder, INSTALLATION_FILE)
    if read_json(path):
        return
    wants_menu = not os.environ.get("PYEMPAQ_MENU") or switch("PYEMPAQ_MENU")
    if pack.metadata["desktop"] and wants_menu and not switch("PYEMPAQ_EPHEMERAL"):
        from .desktop.menu import add_menu_entry

        add_menu_entry(pack, pack.metadata["desktop"], install.layout)
    timestamp = time.strftime("%Y-%m-%dT%H:%M:%S+00:00", time.gmtime())
    write_json(path, {"timestamp": timestamp, "pyz_path": pack.path, "pyz_hash": pack.sha256()})


def _launch_plan(install: Install, venv: Virtualenv | None, path: list[str]) -> LaunchPlan:
    metadata, run, project = install.pack.metadata, install.pack.settings["exec"], install.project
    env = {"PYEMPAQ_PROJECT_DIR": project}
    if venv:
        env["VIRTUAL_ENV"] = venv.folder
    if run["cwd"] == "project" and sys.platform != "win32":
        env["PWD"] = project
    env.update({native(name): native(value) for name, value in run["env"].items()})
    watched = [*install.watched, *([] if venv else [sys.executable])]
    command = native(metadata["package"]["command"]) if metadata["package"] else install.pack.name
    return {
        "folder": install.layout.install,
        "project": project,
        "stamps": [(file, warm.stamp(file)) for file in watched if os.path.exists(file)],
        "searched": os.environ.get("PATH") if metadata["tools"] else None,
        "minimum": tuple(metadata["minimum-python"]),
        "python": sys.executable,
        "venv": venv.python if venv else None,
        "args": tuple(interpreter_arguments(run, project, command, bool(metadata["package"]))),
        "defaults": [native(word) for word in run["default-args"]],
        "env": env,
        "unset": ["__PYVENV_LAUNCHER__", *(["PYTHONHOME"] if venv else [])],
        "path": "".join(folder + os.pathsep for folder in path),
        "cwd": project if run["cwd"] == "project" else None,
        "terminal": not metadata["desktop"] or metadata["desktop"]["terminal"],
    }
