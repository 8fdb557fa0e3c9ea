"""The releases of one program, and a user's machine on which they run."""

from __future__ import annotations

import contextlib
import functools
import http.server
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
RELEASED = ROOT / "__tests__/released/published/app.pyz"
# That of the released pack. It is a closed port, and a mirror stands in for it.
PUBLISHER = "http://127.0.0.1:1/releases/latest/download"
VERSIONS = (2, 3, 4, 5, 6)
PATIENCE_SECONDS = 50


class QuietFiles(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


@contextlib.contextmanager
def releases(folder: Path) -> Iterator[str]:
    """Pack each version into a folder of its own, and yield the URL under which those are served."""
    for version in VERSIONS:
        source = folder / f"source-{version}"
        source.mkdir()
        shutil.copy(Path(__file__).with_name("notes.py"), source)
        settings = {"name": "app", "version": str(version), "exec": {"script": "notes.py"}, "python": False}
        settings.update(publish=PUBLISHER, keep=["notes.txt", "saves", "app.db"])
        (source / "pyempaq.yaml").write_text(json.dumps(settings))
        command = ["node", str(ROOT / "dist/cli/index.js"), "-q", str(source), "-o", str(folder / str(version))]
        subprocess.run(command, check=True)
    handler = functools.partial(QuietFiles, directory=str(folder))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


class Process:
    """A start of the program or of an action. What it tells the user collects in a file."""

    def __init__(self, command: list[str], env: dict[str, str]) -> None:
        self.errors = tempfile.TemporaryFile("w+")
        pipe = subprocess.PIPE
        self.child = subprocess.Popen(
            command, env=env, stdin=pipe, stdout=pipe, stderr=self.errors, text=True, start_new_session=True
        )

    def first_line(self) -> str:
        assert self.child.stdout
        return self.child.stdout.readline()

    def told(self) -> str:
        self.errors.seek(0)
        return self.errors.read()

    def finish(self) -> int:
        self.child.communicate(timeout=PATIENCE_SECONDS)
        return self.child.returncode

    def kill(self, after_seconds: float = 0) -> None:
        time.sleep(after_seconds)
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.child.pid, signal.SIGKILL)
        self.finish()


class Machine:
    def __init__(self, home: Path, packs: Path, url: str) -> None:
        self.packs, self.url = packs, url
        self.base = home / "base"
        self.base.mkdir(parents=True)
        self.command = [str(home / ".local/bin/app")]
        self.env = {"HOME": str(home), "PATH": os.defpath, "PYEMPAQ_GUI": "0", "TMPDIR": str(home)}
        self.env["PYEMPAQ_UNPACK_BASE_PATH"] = str(self.base)

    def download(self, version: int, python: str = sys.executable) -> list[str]:
        return [python, str(self.packs / str(version) / "app.pyz")]

    def start(self, command: list[str], latest: int = 0) -> Process:
        return Process(command, {**self.env, "PYEMPAQ_RELEASE_MIRROR": f"{self.url}/{latest}"})

    def linked_version(self) -> int:
        return int(json.loads((self.base / ".apps/app/state.json").read_text())["current"]["version"])

    def version_of(self, install: str) -> int:
        return int(json.loads((self.base / install / "installation.json").read_text())["version"])

    def can_roll_back(self) -> bool:
        return bool(json.loads((self.base / ".apps/app/state.json").read_text())["previous"])

    def words_on_disk(self) -> set[str]:
        return {word for folder in self.base.rglob("orig") for word in words_in(folder)}


def words_in(folder: Path) -> set[str]:
    notes = folder / "notes.txt"
    return set(notes.read_text().split(",")[:-1]) if notes.exists() else set()
