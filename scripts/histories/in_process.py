"""A machine on which the runtime's own code works on real files, within this process.

Only what needs another process is pretended: a second Python, a program that is open, a download, and a kill.
"""

from __future__ import annotations

import contextlib
import io
import itertools
import os
import random
from pathlib import Path
from typing import Any, Callable, Iterator
from unittest import mock

from _pyempaq import launch
from _pyempaq.actions.run import run_action
from _pyempaq.conductor import Conductor
from _pyempaq.ephemeral import run_ephemeral
from _pyempaq.errors import Failure
from _pyempaq.install.layout import Layout
from _pyempaq.pythons.choose import Choice
from _pyempaq.pyz import Pack
from _pyempaq.variables import SWITCH

from .machine import Answer, Machine, Start, Way
from .notes import Found, Program

CHANGES_OF_THE_DISK = ("replace", "unlink", "rmdir", "mkdir", "link")
# About as many as an update makes.
MOST_CHANGES_BEFORE_KILL = 90


class Killed(BaseException):
    pass


@contextlib.contextmanager
def killed_after(changes: int) -> Iterator[None]:
    """From then on every change fails, so no clean-up gets anywhere."""
    made = itertools.count()

    def mortal(change: Callable[..., None]) -> Callable[..., None]:
        def change_unless_dead(*args: Any, **options: Any) -> None:
            if next(made) >= changes:
                raise Killed
            change(*args, **options)

        return change_unless_dead

    replacements = {name: mortal(getattr(os, name)) for name in CHANGES_OF_THE_DISK}
    with contextlib.suppress(Killed), mock.patch.multiple(os, **replacements):  # type: ignore[call-overload]
        yield


class InProcessMachine(Machine):
    def __init__(self, home: Path, packs: Path) -> None:
        super().__init__(home, packs)
        self.open_installs: list[str] = []
        self.linked_python = 0
        self.told = io.StringIO()

    @contextlib.contextmanager
    def pretending(self) -> Iterator[None]:
        """For the whole of a history."""
        replacements: dict[str, object] = {
            "_pyempaq.actions.run.choose_python": lambda *_: Choice(),
            "_pyempaq.keep.survey.has_unclaimed_process": lambda install: install in self.open_installs,
            "_pyempaq.keep.gate.has_unclaimed_process": lambda install: install in self.open_installs,
            "_pyempaq.launch.prepare": lambda *_: [],
            # These two only take time.
            "_pyempaq.pyz.Pack.verify": lambda _: None,
            "py_compile.compile": lambda _: None,
        }
        with contextlib.ExitStack() as stack:
            stack.enter_context(mock.patch.dict(os.environ, self.env))
            stack.enter_context(mock.patch("sys.dont_write_bytecode", False))
            for name, replacement in replacements.items():
                stack.enter_context(mock.patch(name, replacement))
            yield

    @contextlib.contextmanager
    def _running(self, way: Way) -> Iterator[Conductor]:
        version, python = (self.linked_version(), self.linked_python) if way.version is None else way
        assert version is not None
        self.told = io.StringIO()
        with contextlib.closing(Pack(str(self.pack_of(version)))) as pack:
            layout = Layout(str(self.base), "app", f"{pack.metadata['install']}-cpython.3.{11 + python}.0")
            conductor = Conductor(pack, layout, Choice())
            with contextlib.redirect_stdout(self.told), contextlib.redirect_stderr(self.told):
                try:
                    with mock.patch("_pyempaq.actions.run.Conductor", lambda *_: conductor):
                        yield conductor
                finally:
                    conductor.release()

    def _set_up(self, conductor: Conductor) -> None:
        """As a start does, which goes by the install's plan while that holds."""
        claimed = launch.claim_install(conductor.layout.install)
        if claimed:
            os.close(claimed[0])
        else:
            conductor.ensure(check_everything=False)

    def start(self, way: Way, deeds: list[str], is_ephemeral: bool = False) -> Start:
        waits_at = deeds.index("wait") if "wait" in deeds else len(deeds)
        found: list[Found] = []
        with self._running(way) as conductor:
            install = conductor.layout.install
            program = Program(Path(install, "orig"))

            def end(last_deeds: list[str]) -> None:
                for deed in last_deeds:
                    program.do(deed)
                program.close()
                self.open_installs.remove(install)

            def run(_command: object = None) -> int:
                self.open_installs.append(install)
                found.append(program.found())
                for deed in deeds[:waits_at]:
                    program.do(deed)
                if "wait" not in deeds:
                    end([])
                return 0

            if is_ephemeral:
                with mock.patch("_pyempaq.system.posix.supervise", run):
                    run_ephemeral(conductor)
            else:
                self._set_up(conductor)
                run()
        return Start(found[0], self.told.getvalue(), close=lambda: end(deeds[waits_at + 1 :]), kill=lambda: end([]))

    def _act(self, way: Way, action: str) -> None:
        """`update` and `rollback` only pick the pack whose `link` they run."""
        caller = ""
        if action in ("update", "rollback"):
            version = self.latest if action == "update" else int(self.state()["previous"]["version"])
            if action == "update" and version <= self.linked_version():
                self.told = io.StringIO()
                return
            way, action, caller = Way(version, self.linked_python), "link", action
        with self._running(way) as conductor, mock.patch.dict(os.environ, {SWITCH: caller}):
            run_action(action, conductor.pack, conductor.layout)
        if action == "link":
            self.linked_python = way.python

    def act(self, way: Way, action: str) -> Answer:
        try:
            self._act(way, action)
        except Failure as failure:
            return Answer(False, f"{self.told.getvalue()}{failure}")
        return Answer(True, self.told.getvalue())

    def interrupt(self, way: Way, action: str, chance: random.Random) -> str:
        with killed_after(chance.randrange(MOST_CHANGES_BEFORE_KILL)):
            if action:
                self.act(way, action)
            else:
                with self._running(way) as conductor:
                    self._set_up(conductor)
        return self.told.getvalue()
