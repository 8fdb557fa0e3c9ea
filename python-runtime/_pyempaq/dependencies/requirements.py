"""Install what the project requires: by ourselves where it is locked, and otherwise with pip or uv."""

from __future__ import annotations

import json
import os
from typing import TYPE_CHECKING

from ..errors import Failure
from ..install.context import Install
from ..system.files import write_atomically
from ..ui import progress
from ..ui.console import debug, switch
from .own_package import add_placeholder
from .setup_log import SetupLog
from .virtualenv import Virtualenv

if TYPE_CHECKING:
    from ..metadata import PinList


def _chosen_installer() -> str:
    """Empty if the user leaves the choice to us."""
    choice = os.environ.get("PYEMPAQ_INSTALLER", "").strip().lower()
    if choice not in ("", "auto", "pip", "uv"):
        raise Failure(f'unknown PYEMPAQ_INSTALLER "{choice}". Use pip or uv.')
    return "" if choice == "auto" else choice


def _install(install: Install, venv: Virtualenv, choice: str, log: SetupLog) -> None:
    pack = install.pack
    pins: PinList | None = json.loads(pack.archive.read("pins.json")) if pack.metadata["locked"] else None

    def reset() -> None:
        venv.make_anew()
        if not pins:
            add_placeholder(install, venv)

    if pins and not choice:
        from .wheels.direct import install_directly

        reset()
        if install_directly(install, pins, venv, log):
            return
    from .hand_over import install_with_tools
    from .installers import Installers

    progress.step("installing dependencies")
    install_with_tools(install, pins, Installers(install, choice, venv.python, reset, log))


def install_dependencies(install: Install, venv: Virtualenv) -> None:
    """Make the virtualenv anew, and fill it."""
    choice, log = _chosen_installer(), SetupLog(install.project)
    log_path = os.path.join(install.folder, "setup.log")
    progress.step("installing dependencies")
    try:
        _install(install, venv, choice, log)
    except Failure as failure:
        if not log.lines:
            raise
        if switch("PYEMPAQ_EPHEMERAL"):
            import tempfile

            fd, log_path = tempfile.mkstemp(".log", "pyempaq-setup-")  # It must outlive the install.
            os.close(fd)
        write_atomically(log_path, log.text().encode("utf-8", "replace"), 0o600)
        raise Failure(f"{failure} Log: {log_path}", failure.code) from None
    write_atomically(log_path, log.text().encode("utf-8", "replace"), 0o600)
    debug("the dependencies are installed")
