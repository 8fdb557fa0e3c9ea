"""Run uv or, failing that, the first pip that works."""

from __future__ import annotations

import os

from ..errors import Failure
from ..install.context import Install
from ..system.files import find_program, remove
from .diagnose import TELLING_LINES, is_unusable_pip, needs_closer_look
from .find_pip import pip_commands
from .pip_settings import pip_environment, uv_can_follow, uv_equivalent
from .setup_log import SetupLog
from .virtualenv import Virtualenv


class Installers:
    """The installers within reach, and the user's choice among them."""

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
