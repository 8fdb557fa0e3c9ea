"""Bring one install to a working state, and record how to start it."""

from __future__ import annotations

import marshal
import os
import sys
import time
from typing import Any
from zipfile import BadZipFile

from . import progress
from .command import interpreter_arguments
from .console import debug, switch
from .errors import damaged
from .files import is_inside, native, read_json, write_json
from .layout import INSTALLATION_FILE, LAUNCH_FILE, PAYLOAD, USES_FILE, Layout
from .locks import UNSUPPORTED, open_lock_file, setup_lock
from .pack import Pack
from .unpack import UnsafeMember, unpack

warm: Any = sys.modules["__main__"]

# Each watched file costs every later start one stat call.
WATCHED_FILES = 40
SLOW_UNPACK_BYTES = 5_000_000


class Install:
    def __init__(self, pack: Pack, layout: Layout) -> None:
        self.pack = pack
        self.layout = layout
        self.folder = ""
        self.project = ""
        self.launch_fd: int | None = None
        self.watched: list[str] = []

    def use_shared(self, name: str) -> str:
        """Declare a shared part before touching it, so that no clean-up takes it meanwhile."""
        path = os.path.join(self.folder, USES_FILE)
        write_json(path, {**read_json(path), name: True})
        return self.layout.shared_part(name)

    def watch(self, paths: list[str]) -> None:
        """Have later starts check the shallowest of these files."""
        self.watched += sorted(paths, key=lambda path: path.count(os.sep))[:WATCHED_FILES]

    def release(self) -> None:
        if self.launch_fd is not None:
            os.close(self.launch_fd)
            self.launch_fd = None

    def ensure(self, check_everything: bool) -> Any:
        """Return the launch plan, with the install claimed by this process."""
        with setup_lock(self.layout.install):
            # Resolved once it exists: Python from the Microsoft Store redirects AppData.
            self.folder = self.layout.install
            if sys.platform == "win32":
                self.folder = os.path.realpath(self.folder)
            self.project = os.path.join(self.folder, PAYLOAD)
            self.launch_fd = fd = open_lock_file(os.path.join(self.folder, LAUNCH_FILE))
            _claim(fd)
            plan = None if check_everything else self._valid_plan(fd)
            if plan:
                debug(f"reusing {self.folder}")
                return plan
            self.pack.verify()
            os.ftruncate(fd, 0)
            plan = self._build()
            os.lseek(fd, 0, 0)
            with open(fd, "wb", closefd=False) as file:
                file.write(marshal.dumps(plan, 4))
            return plan

    def _valid_plan(self, fd: int) -> Any:
        try:
            return warm.read_plan(fd, self.layout.install)
        except Exception as error:
            debug(f"no working install in {self.folder} ({type(error).__name__})")
            return None

    def _unpack(self) -> None:
        if os.path.getsize(self.pack.path) > SLOW_UNPACK_BYTES:
            progress.step("unpacking")
        debug(f"unpacking into {self.project}")
        try:
            with self.pack.payload() as payload:
                unpack(payload, self.project)
                names = payload.namelist()
        except (UnsafeMember, BadZipFile) as error:
            raise damaged(error) from None
        # Code only: a payload may well delete its own data files.
        run = self.pack.settings["exec"]
        entry = [name for name in (run.get("script"), *run.get("entrypoint", ())) if name in names]
        for group in entry, [name for name in names if name.endswith(".py")]:
            self.watch([os.path.join(self.project, *native(name).split("/")) for name in group])

    def _build(self) -> dict[str, Any]:
        metadata, settings = self.pack.metadata, self.pack.settings
        run = settings["exec"]
        self._unpack()
        env = {"PYEMPAQ_PROJECT_DIR": self.project}
        unset = ["__PYVENV_LAUNCHER__"]
        path: list[str] = []
        venv_python = None

        if settings["requirements"] or settings["dependencies"] or metadata["package"]:
            from .dependencies import ensure_virtualenv

            venv = ensure_virtualenv(self)
            venv_python, env["VIRTUAL_ENV"] = venv.python, venv.folder
            path.append(venv.scripts)
            unset.append("PYTHONHOME")
        if metadata["tools"]:
            from .tools import ensure_tools

            path += ensure_tools(self, path)
        if metadata["python"] and is_inside(sys.executable, self.layout.shared):
            self.use_shared(os.path.relpath(sys.executable, self.layout.shared).split(os.sep)[0])
        if run["cwd"] == "project" and sys.platform != "win32":
            env["PWD"] = self.project
        env.update({native(name): native(value) for name, value in run["env"].items()})
        self._finish_first_run()

        watched = [*self.watched, *([] if venv_python else [sys.executable])]
        stamps = [(file, warm.stamp(file)) for file in watched if os.path.exists(file)]
        command = native(metadata["package"]["command"]) if metadata["package"] else self.pack.name
        return {
            "folder": self.layout.install,
            "project": self.project,
            "stamps": stamps,
            "searched": os.environ.get("PATH") if metadata["tools"] else None,
            "minimum": tuple(metadata["minimum-python"]),
            "python": sys.executable,
            "venv": venv_python,
            "args": tuple(interpreter_arguments(run, self.project, command, bool(metadata["package"]))),
            "defaults": [native(word) for word in run["default-args"]],
            "env": env,
            "unset": unset,
            "path": "".join(folder + os.pathsep for folder in path),
            "cwd": self.project if run["cwd"] == "project" else None,
            "terminal": not metadata["desktop"] or metadata["desktop"]["terminal"],
        }

    def _finish_first_run(self) -> None:
        path = os.path.join(self.folder, INSTALLATION_FILE)
        if read_json(path):
            return
        wants_menu = not os.environ.get("PYEMPAQ_MENU") or switch("PYEMPAQ_MENU")
        if self.pack.metadata["desktop"] and wants_menu and not switch("PYEMPAQ_EPHEMERAL"):
            from .menu import add_menu_entry

            add_menu_entry(self.pack, self.layout)
        timestamp = time.strftime("%Y-%m-%dT%H:%M:%S+00:00", time.gmtime())
        write_json(path, {"timestamp": timestamp, "pyz_path": self.pack.path, "pyz_hash": self.pack.sha256()})


def _claim(fd: int) -> None:
    try:
        warm.claim(fd)
    except OSError as error:
        if error.errno in UNSUPPORTED:
            os.lseek(fd, 0, 0)
        else:
            warm.claim(fd)  # Another instance had drawn the same byte.
