"""Install what the project requires: by ourselves where it is locked, and otherwise with pip or uv."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING

from ..errors import Failure
from ..install.context import Install
from ..ui import progress
from ..ui.console import debug, switch
from .own_package import add_placeholder
from .setup_log import SetupLog
from .virtualenv import Virtualenv

if TYPE_CHECKING:
    from ..metadata import Pin


def _chosen_tool() -> str:
    """Empty if the user leaves the choice to us."""
    choice = os.environ.get("PYEMPAQ_INSTALLER", "").strip().lower()
    if choice not in ("", "auto", "pip", "uv"):
        raise Failure(f'unknown PYEMPAQ_INSTALLER "{choice}". Use pip or uv.')
    return "" if choice == "auto" else choice


def _install_unlocked(install: Install, venv: Virtualenv, choice: str, log: SetupLog) -> None:
    from .package_tools import PackageTools
    from .with_pip_or_uv import install_unlocked

    def reset() -> None:
        venv.make_anew()
        add_placeholder(install, venv)

    install_unlocked(install, PackageTools(install, choice, venv.python, reset, log))


def _install_locked(install: Install, venv: Virtualenv, choice: str, log: SetupLog) -> None:
    def run_pip_or_uv(target: Virtualenv, pins: list[Pin], lock: bytes) -> None:
        from .package_tools import PackageTools
        from .with_pip_or_uv import install_locked

        progress.step("installing dependencies")
        install_locked(install, pins, lock, PackageTools(install, choice, target.python, target.make_anew, log))

    if not choice:
        from .wheels.direct import install_directly

        if install_directly(install, venv, log, run_pip_or_uv):
            return
    archive = install.pack.archive
    all_pins = json.loads(archive.read("pins.json"))["pins"]
    run_pip_or_uv(venv, all_pins, archive.read("lock.txt"))
    patterns = install.pack.metadata["omitted-files"]
    if patterns:
        from .wheels.earlier import lend_nothing
        from .wheels.omit import Omitted

        lend_nothing(venv)
        Omitted(patterns, venv).remove_files()


def install_dependencies(install: Install, venv: Virtualenv) -> None:
    """Make the virtualenv anew, and fill it."""
    choice = _chosen_tool()
    log = SetupLog(install.project)
    log_path = os.path.join(install.folder, "setup.log")
    progress.step("installing dependencies")
    try:
        if install.pack.metadata["locked"]:
            _install_locked(install, venv, choice, log)
        else:
            _install_unlocked(install, venv, choice, log)
    except Failure as failure:
        if not log.lines:
            raise
        if switch("PYEMPAQ_EPHEMERAL"):
            import tempfile

            fd, log_path = tempfile.mkstemp(".log", "pyempaq-setup-")  # It must outlive the install.
            os.close(fd)
        log.save(log_path)
        raise Failure(f"{failure} Log: {log_path}", failure.code) from None
    log.save(log_path)
    debug("the dependencies are installed")
