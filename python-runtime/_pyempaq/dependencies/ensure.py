"""Give an install a working virtualenv: its own, or one shared between versions."""

from __future__ import annotations

import os
from typing import Any

from .. import warm
from ..install.context import Install
from ..install.layout import READY_FILE
from ..install.locks import setup_lock
from ..system.files import read_json, remove, write_json
from ..ui.console import debug
from .lent_packages import lend_standard_packages
from .virtualenv import Virtualenv


def ensure_virtualenv(install: Install) -> Virtualenv:
    """Build, mend or reuse the virtualenv, whichever its state calls for."""
    key = install.pack.settings["venv-key"]
    if not key:
        return _ensure(install, install.folder)
    folder = install.use_shared(f"venv-{key}-{install.layout.python_tag}")
    with setup_lock(folder):
        return _ensure(install, os.path.realpath(folder) if os.name == "nt" else folder)


def _stamps(paths: list[str]) -> dict[str, Any]:
    return {path: list(warm.stamp(path)) if os.path.exists(path) else None for path in paths}


def _ensure(install: Install, owner: str) -> Virtualenv:
    venv = Virtualenv(os.path.join(owner, "venv"))
    ready_file = os.path.join(owner, READY_FILE)
    ready = read_json(ready_file)
    # Scripts hold the virtualenv's path, so one that has moved is built again.
    location = os.fsencode(os.path.realpath(venv.folder)).hex()
    is_whole = ready.get("location") == location and set(ready["packages"]) <= set(venv.distributions())
    files, lost = venv.installed_files()

    # Packages that overwrite each other's files leave some "lost" from the start.
    if not is_whole or lost - set(ready.get("lost", ())):
        debug(f"building {venv.folder}")
        remove(ready_file)
        remove(venv.folder)
        interpreter = venv.link_interpreter()
        _fill(install, venv)
        files, lost = venv.installed_files()
        ready = {
            "location": location,
            "packages": venv.distributions(),
            "lost": sorted(lost),
            "interpreter": _stamps(interpreter),  # Only now: a second installer starts on a new virtualenv.
        }
        write_json(ready_file, ready)
    elif _stamps(list(ready["interpreter"])) != ready["interpreter"]:
        # The packages suit any Python with this install's tag, so this repair needs no network.
        debug(f"the Python behind {venv.folder} has changed; linking this one")
        ready["interpreter"] = _stamps(venv.link_interpreter())
        if install.pack.has_dependencies():
            lend_standard_packages(venv)
        write_json(ready_file, ready)
    else:
        debug(f"reusing {venv.folder}")

    install.watched += [*ready["interpreter"], venv.packages]
    install.watch([path for path in files if path.endswith((".py", ".so", ".pyd"))])
    return venv


def _fill(install: Install, venv: Virtualenv) -> None:
    if install.pack.has_dependencies():
        from .requirements import install_dependencies

        install_dependencies(install, venv)
    if install.pack.metadata["package"]:
        from .own_package import expose_package

        expose_package(install, install.pack.metadata["package"], venv)
