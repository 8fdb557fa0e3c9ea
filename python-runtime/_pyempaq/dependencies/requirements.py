"""Install what the project requires: from the bundle, the lock, or its own lines."""

from __future__ import annotations

import os
import tempfile

from ..errors import Failure
from ..install.context import Install
from ..system.files import native, remove, write_atomically
from ..ui import progress
from ..ui.console import debug, switch
from .bundled import install_bundled
from .diagnose import diagnose
from .installers import Installers
from .lent_packages import lend_standard_packages
from .pip_settings import read_settings
from .setup_log import SetupLog
from .virtualenv import Virtualenv


def install_dependencies(install: Install, venv: Virtualenv) -> None:
    pack = install.pack
    progress.step("installing dependencies")
    settings = read_settings()
    # In the project's folder, as paths in it are relative to there.
    listing = os.path.join(install.project, ".pyempaq-requirements.txt")
    arguments = ["-r", os.path.basename(listing)]
    if pack.metadata["locked"]:
        lines = pack.archive.read("lock.txt")
        arguments += ["--require-hashes", "--no-deps"]
        settings.pop("constraint", None)
    else:
        lines = "\n".join(pack.settings["dependencies"]).encode("utf-8")
        for file in pack.settings["requirements"]:
            arguments += ["-r", os.path.join(os.curdir, native(file))]

    log = SetupLog(install.project)
    installers = Installers(install, venv, log)
    try:
        write_atomically(listing, lines)
        bundle = pack.metadata["bundle"]
        is_done = bundle and install_bundled(install, bundle, installers)
        failure = None if is_done else installers.run(arguments, settings)
    finally:
        remove(listing)

    log_path = os.path.join(install.folder, "setup.log")
    if failure is not None and switch("PYEMPAQ_EPHEMERAL"):
        fd, log_path = tempfile.mkstemp(".log", "pyempaq-setup-")  # It must outlive the install.
        os.close(fd)
    write_atomically(log_path, log.text().encode("utf-8"), 0o600)
    if failure is not None:
        raise Failure(f"{diagnose(failure)} Log: {log_path}")
    debug("the dependencies are installed")
    lend_standard_packages(venv)
