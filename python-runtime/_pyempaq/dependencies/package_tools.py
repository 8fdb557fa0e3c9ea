"""Run uv or, failing that, the first pip that works."""

from __future__ import annotations

from typing import Callable, Iterator

from ..errors import Failure
from ..install.context import Install
from ..system.files import find_program
from .diagnose import TELLING_LINES, is_unusable_pip, needs_closer_look
from .find_pip import pip_command, pip_commands
from .pip_settings import pip_environment, uv_can_follow, uv_equivalent
from .setup_log import SetupLog


class PackageTools:
    """The pips and the uv within reach. `reset` empties the virtualenv whose interpreter is `python`."""

    def __init__(self, install: Install, choice: str, python: str, reset: Callable[[], object], log: SetupLog) -> None:
        self.install = install
        self.choice = choice
        self.python = python
        self.reset = reset
        self.log = log
        self.uv = None if choice == "pip" else find_program("uv")
        if choice == "uv" and not self.uv:
            raise Failure("PYEMPAQ_INSTALLER is uv, but there is no uv on PATH.")

    def _pips(self) -> Iterator[list[str]]:
        yield from pip_commands(self.python)
        from .index.pinned_pip import fetch_pip

        wheel = fetch_pip(self.install, self.log)
        if wheel:
            yield pip_command(self.python, wheel)

    def _with_own(self, settings: dict[str, str]) -> dict[str, str]:
        """A portable program leaves no cache in the user's home."""
        return {**settings, "no-cache-dir": "1"} if self.install.layout.is_portable else settings

    def run(self, arguments: list[str], settings: dict[str, str]) -> str | None:
        """None on success, or else what the last tool printed."""
        pack = self.install.pack
        failure = None
        needs_pip = pack.settings["needs-pip"] and not pack.metadata["locked"]
        if self.uv and not needs_pip and uv_can_follow(settings, pack.settings["installer-options"]):
            options, env = uv_equivalent(self._with_own(settings))
            # Copies, not hard links: a damaged file must not spoil uv's cache and with it the repair.
            command = [self.uv, "pip", "install", "--python", self.python, "--link-mode=copy", *options]
            self.reset()
            failure = self.log.run("uv", command + arguments, env)
            if failure is None or self.choice == "uv":
                return failure
        if pack.metadata["locked"]:
            # The lock has decided, and uv would not object either.
            arguments = [*arguments, "--ignore-requires-python"]
        return self.run_pip(arguments, settings, failure)

    def run_pip(self, arguments: list[str], settings: dict[str, str], failure: str | None = None) -> str | None:
        """`failure` is what to return if no pip starts."""
        settings = self._with_own(settings)
        for pip in self._pips():
            command = [*pip, "install", "--no-compile", "--no-warn-script-location", *arguments]
            self.reset()
            output = self.log.run("pip", command, pip_environment(settings))
            if output is None:
                return None
            if not is_unusable_pip(output):
                if needs_closer_look(output):
                    details = self.log.run("pip", [*command, "-vv"], pip_environment(settings), TELLING_LINES)
                    output += details or ""
                return output
            failure = failure or output
        return failure or "could not start pip: there is none"
