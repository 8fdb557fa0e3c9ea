"""Install the dependencies with uv or pip."""

from __future__ import annotations

import os
import sys
import tempfile

from . import progress
from .console import debug, switch
from .diagnose import TELLING_LINES, diagnose, is_unusable_pip, needs_closer_look
from .errors import Failure
from .files import find_program, native, remove, write_atomically
from .find_pip import pip_commands, seed_wheels
from .install import Install
from .logged_run import SetupLog
from .pip_settings import pip_environment, read_settings, uv_can_follow, uv_equivalent
from .virtualenv import Virtualenv

# A standard virtualenv has pip and, before 3.12, pkg_resources, and programs rely on that.
# This stand-in loads them on demand from Python's own wheels; a real package outranks it.
BORROWED_MODULE = """import sys
sys.path.insert(0, {wheel!a})
if __name__ == "__main__":
    __import__("runpy").run_module({name!a}, run_name="__main__", alter_sys=True)
else:
    del sys.modules[__name__]
    __import__(__name__)
"""


class Installers:
    def __init__(self, install: Install, venv: Virtualenv, log: SetupLog) -> None:
        self.venv, self.log = venv, log
        self.project_sets_options = install.pack.settings["installer-options"]
        self.choice = os.environ.get("PYEMPAQ_INSTALLER", "").strip().lower()
        if self.choice not in ("", "auto", "pip", "uv"):
            raise Failure(f'unknown PYEMPAQ_INSTALLER "{self.choice}". Use pip or uv.')
        self.uv = None if self.choice == "pip" else find_program("uv")
        if self.choice == "uv" and not self.uv:
            raise Failure("PYEMPAQ_INSTALLER is uv, but there is no uv on PATH.")

    def run(self, arguments: list[str], settings: dict[str, str]) -> str | None:
        """None on success, or else what the last installer printed."""
        venv, failure = self.venv, None
        if self.uv and uv_can_follow(settings, self.project_sets_options):
            options, env = uv_equivalent(settings)
            # Copies, not hard links: a damaged file must not spoil uv's cache and with it the repair.
            command = [self.uv, "pip", "install", "--python", venv.python, "--link-mode=copy", *options]
            failure = self.log.run("uv", command + arguments, env)
            if failure is None or self.choice == "uv":
                return failure
        for pip in pip_commands(venv.python):
            if self.log.has_failures:
                remove(venv.folder)
                venv.link_interpreter()
            command = [*pip, "install", "--no-compile", "--no-warn-script-location", *arguments]
            output = self.log.run("pip", command, pip_environment(settings))
            if output is None:
                return None
            if not is_unusable_pip(output):
                if needs_closer_look(output):
                    output += self.log.run("pip", [*command, "-vv"], pip_environment(settings), TELLING_LINES) or ""
                return output
            failure = failure or output
        return failure or "could not start pip: there is none"


def lend_standard_packages(venv: Virtualenv) -> None:
    lent = {"pip": "pip"} if sys.version_info >= (3, 12) else {"pip": "pip", "pkg_resources": "setuptools"}
    for name, project in lent.items():
        wheels = seed_wheels(project)
        if wheels and not os.path.exists(os.path.join(venv.packages, name)):
            code = BORROWED_MODULE.format(wheel=wheels[0], name=name)
            write_atomically(os.path.join(venv.packages, f"{name}.py"), code.encode())
            if name == "pip":
                venv.add_script("pip", "__import__('runpy').run_module('pip', run_name='__main__')\n")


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
        is_done = False
        if pack.metadata["bundle"]:
            from .bundled import install_bundled

            is_done = install_bundled(install, installers)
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
