"""A machine on which the built packs run as real processes, and update over HTTP."""

from __future__ import annotations

import contextlib
import functools
import http.server
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Iterator

from .machine import ROOT, Answer, Machine, Start, Way
from .notes import Found

RELEASED = ROOT / "__tests__/released/published/app.pyz"
RELEASED_VERSION = 1
PATIENCE_SECONDS = 50
# About as long as a start that has to set up, so that kills land all over one.
LONGEST_SECONDS_BEFORE_KILL = 0.45


class QuietFiles(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


@contextlib.contextmanager
def served(folder: Path) -> Iterator[str]:
    handler = functools.partial(QuietFiles, directory=str(folder))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


class Process:
    """What it tells the user collects in a file. Only a program's own output comes through a pipe."""

    def __init__(self, command: list[str], env: dict[str, str], is_program: bool) -> None:
        self.messages = tempfile.TemporaryFile("a+")
        pipe = subprocess.PIPE
        output = pipe if is_program else self.messages
        self.child = subprocess.Popen(
            command, env=env, stdin=pipe, stdout=output, stderr=self.messages, text=True, start_new_session=True
        )

    def first_line(self) -> str:
        assert self.child.stdout
        return str(self.child.stdout.readline())

    def told(self) -> str:
        self.messages.seek(0)
        return self.messages.read()

    def finish(self) -> int:
        self.child.communicate(timeout=PATIENCE_SECONDS)
        return self.child.returncode

    def close(self) -> None:
        if self.finish() != 0:
            raise RuntimeError(f"the program has failed: {self.told()}")

    def kill(self) -> None:
        if sys.platform != "win32":
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.child.pid, signal.SIGKILL)
        self.finish()


class BuiltMachine(Machine):
    can_kill = sys.platform != "win32"  # There, the children of a killed process end a moment later.

    def __init__(self, home: Path, packs: Path, url: str, pythons: list[str]) -> None:
        super().__init__(home, packs)
        self.url, self.pythons = url, pythons
        usual = os.environ if sys.platform == "win32" else {"HOME": str(home), "PATH": os.defpath, "TMPDIR": str(home)}
        self.env = {**usual, **self.env}

    def _process(self, way: Way, args: list[str], is_program: bool, env: dict[str, str]) -> Process:
        if way.version is None:
            command = [str(self.bin / ("app.exe" if sys.platform == "win32" else "app"))]
        else:
            pack = RELEASED if way.version == RELEASED_VERSION else self.pack_of(way.version)
            command = [self.pythons[way.python % len(self.pythons)], str(pack)]
        env = {**self.env, **env, "PYEMPAQ_RELEASE_MIRROR": f"{self.url}/{self.latest}"}
        return Process([*command, *args], env, is_program)

    def start(self, way: Way, deeds: list[str], is_ephemeral: bool = False) -> Start:
        process = self._process(way, deeds, True, {"PYEMPAQ_EPHEMERAL": "1"} if is_ephemeral else {})
        line = process.first_line()
        has_run = bool(line) and ("wait" in deeds or process.finish() == 0)
        return Start(Found(*json.loads(line)) if has_run else None, process.told(), process.close, process.kill)

    def write_in_released(self, word: str) -> Answer:
        process = self._process(Way(RELEASED_VERSION), [f"{word},"], True, {})
        return Answer(process.finish() == 0, process.told())

    def act(self, way: Way, action: str) -> Answer:
        process = self._process(way, [f"--pyempaq-action={action}"], False, {})
        return Answer(process.finish() == 0, process.told())

    def interrupt(self, way: Way, action: str, chance: random.Random) -> str:
        process = self._process(way, [f"--pyempaq-action={action}"] if action else [], not action, {})
        time.sleep(chance.uniform(0, LONGEST_SECONDS_BEFORE_KILL * (2 if action == "update" else 1)))
        process.kill()
        return process.told()
