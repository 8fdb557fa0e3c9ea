"""Work out, once, all that a later start needs to know."""

from __future__ import annotations

import marshal
import os
import sys
from typing import TYPE_CHECKING, Any

from . import launch
from .install.context import Install
from .install.layout import LAUNCH_FILE, START_FOLDER
from .install.shield import FOR_STANDALONE, shield_for
from .install.start_scripts import copy_launch_code, interpreter_arguments
from .system.files import native
from .system.host import this_platform
from .variables import ACTIVATED

if TYPE_CHECKING:
    from .dependencies.virtualenv import Virtualenv
    from .metadata import Identity, LaunchPlan, SystemNeeds


def _default_arguments(install: Install, commands: dict[str, list[str]]) -> list[str] | None:
    """Where `exec` names one of the package's commands, that command's own script runs."""
    package, run = install.pack.metadata["package"], install.pack.settings["exec"]
    if package and package["command"] in package["commands"]:
        name = package["command"]
        is_its_function = "function" in run and run["function"] == package["scripts"].get(name)
        if is_its_function or run.get("entrypoint") == [f"{package['data']}/scripts/{name}"]:
            return commands[native(name)]
    return interpreter_arguments(install, run)


def _commands(install: Install, venv: Virtualenv) -> dict[str, list[str]]:
    """What follows `python` for each of a package's commands."""
    package = install.pack.package
    if not package:
        return {}
    commands = {}
    for name in package["commands"]:
        script = venv.script_path(native(name))
        if name in package["programs"]:
            from .own_wheels.programs import write_wrapper

            program = script
            script = write_wrapper(program, os.path.join(install.folder, START_FOLDER, "program"))
            install.watched += [program, script]
        commands[native(name)] = [script]
    return commands


def _environment(install: Install, venv: Virtualenv | None) -> dict[str, str]:
    run = install.pack.settings["exec"]
    env = {"PYEMPAQ_PROJECT_DIR": install.project, "PYEMPAQ_DATA_DIR": install.layout.data}
    if venv and run["activate"]:
        env["VIRTUAL_ENV"] = venv.folder
        env[ACTIVATED] = venv.folder
    if run["cwd"] == "project" and sys.platform != "win32":
        env["PWD"] = install.project
    env.update({native(name): native(value) for name, value in run["env"].items()})
    return env


def _withheld_flags(install: Install, venv: Virtualenv | None) -> str:
    letters = ""
    if venv:
        letters += "S"  # It would hide the virtualenv's packages.
    if not install.pack.metadata["package"] or install.pack.settings["exec"]["cwd"] != "caller":
        letters += "IP"  # They would hide the files beside a script.
    return letters


def _is_standalone(install: Install) -> bool:
    return shield_for(sys.executable, install.pack, install.layout) is FOR_STANDALONE


def _lacking_libraries(install: Install) -> SystemNeeds | None:
    """The survey of this platform's standalone file holds for the small pack too."""
    for file in install.pack.metadata["standalone"]:
        if file["platform"] == this_platform() and file["needs"]["libraries"]:
            from .system.libraries import unmet

            return unmet(file["needs"])
    return None


def _identity(install: Install, has_own_file: bool) -> Identity:
    pack = install.pack
    desktop = pack.metadata["desktop"]
    return {
        "name": pack.name,
        "title": pack.title(),
        "id": desktop["id"] if desktop else "",
        "has_window": pack.has_window(),
        "has_own_file": has_own_file,
        "puts_own_first": _is_standalone(install) and "PYTHONPATH" not in pack.settings["exec"]["env"],
        "uses_tk": "tkinter" in pack.metadata["imported-modules"] + pack.metadata["modules"],
        "log": os.path.join(install.folder, "program.log"),
    }


def make_plan(install: Install, venv: Virtualenv | None, tool_folders: list[str]) -> LaunchPlan:
    metadata, run, project = install.pack.metadata, install.pack.settings["exec"], install.project
    path = tool_folders
    if venv and run["activate"]:
        path = [venv.scripts, *path]
    commands = _commands(install, venv) if venv else {}
    args = _default_arguments(install, commands)
    stand_ins: dict[str, str] = {}
    has_own_file = False
    if sys.platform == "win32":
        from .linking.direct_start import prepare_direct_start

        stand_ins, has_own_file = prepare_direct_start(install, venv.python if venv else None)
    identity = _identity(install, has_own_file)
    copy_launch_code(install, identity)
    watched = list(install.watched)
    unset = ["__PYVENV_LAUNCHER__", *shield_for(sys.executable, install.pack, install.layout)]
    if venv:
        unset.append("PYTHONHOME")
    else:
        watched.append(sys.executable)
    return {
        "folder": install.layout.install,
        "folders": [project, install.layout.data],
        "stamps": [(file, launch.stamp(file)) for file in watched if os.path.exists(file)],
        "searched": os.environ.get("PATH") if metadata["tools"] else None,
        "installs": None,
        "checked": {} if install.pack.has_restrictions() else None,
        "name": install.pack.name,
        "identity": identity,
        "python": sys.executable,
        "is_picked": install.is_picked,
        "venv": venv.python if venv else None,
        "stand_ins": stand_ins,
        "args": args,
        "commands": commands,
        "lasting_commands": install.layout.lasting_commands if commands else None,
        "defaults": [native(word) for word in run["default-args"]],
        "withheld_flags": _withheld_flags(install, venv),
        "env": _environment(install, venv),
        "unset": unset,
        "lacking": _lacking_libraries(install),
        "notice_turn": install.layout.notice_turn if metadata["update-notice"] else None,
        "path": "".join(folder + os.pathsep for folder in path),
        "cwd": project if run["cwd"] == "project" else None,
    }


def _replaced(value: Any, old: str, new: str) -> Any:
    if isinstance(value, dict):
        return {key: _replaced(item, old, new) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_replaced(item, old, new) for item in value]
    return value.replace(old, new) if isinstance(value, str) else value


def relocated_plan(folder: str) -> LaunchPlan | None:
    """The plan of an install on a read-only disk. It was copied there, so its dates and its place may have changed."""
    path = os.path.join(folder, LAUNCH_FILE)
    if os.access(path, os.W_OK):
        return None
    try:
        with open(path, "rb") as file:
            if sys.platform != "win32" and os.fstat(file.fileno()).st_uid != os.geteuid():
                return None
            written: LaunchPlan = marshal.load(file)
        old_base = os.path.dirname(written["folder"]) + os.sep
        base = os.path.dirname(folder) + os.sep
        plan: LaunchPlan = _replaced(written, old_base, base)
        return plan if all(os.path.exists(file) for file, _ in plan["stamps"]) else None
    except (OSError, EOFError, ValueError, TypeError, KeyError):
        return None
