"""A user's machine, as a history sees it."""

from __future__ import annotations

import abc
import json
import random
import shutil
import subprocess
from pathlib import Path
from typing import Any, Callable, NamedTuple

from .notes import KEEP, SAMPLE, Found, notes_in

ROOT = Path(__file__).resolve().parents[2]
# That of the released pack. It is a closed port, and a mirror stands in for it.
PUBLISHER = "http://127.0.0.1:1/releases/latest/download"
VERSIONS = (2, 3, 4, 5, 6)


class Way(NamedTuple):
    """How the user starts the program: by a download under one of two Pythons, or by the linked command."""

    version: int | None
    python: int = 0


COMMAND = Way(version=None)


class Start(NamedTuple):
    found: Found | None  # None if it has failed.
    told: str
    # For a program that waits.
    close: Callable[[], None]
    kill: Callable[[], None]


class Answer(NamedTuple):
    has_succeeded: bool
    told: str


def pack_releases(folder: Path) -> None:
    """Each version gets a folder of its own."""
    for version in VERSIONS:
        source = folder / f"source-{version}"
        (source / "saves").mkdir(parents=True)
        (source / "saves" / SAMPLE).write_text(f"of version {version}")
        shutil.copy(Path(__file__).with_name("notes.py"), source)
        settings = {"name": "app", "version": str(version), "exec": {"script": "notes.py"}, "python": False}
        (source / "pyempaq.yaml").write_text(json.dumps({**settings, "publish": PUBLISHER, "keep": KEEP}))
        command = ["node", str(ROOT / "dist/cli/index.js"), "-q", str(source), "-o", str(folder / str(version))]
        subprocess.run(command, check=True)


def with_deleted(words: list[str]) -> set[str]:
    """A word that the user has deleted is accounted for by its deletion."""
    return {*words, *(word[1:] for word in words if word.startswith("-"))} - {SAMPLE}


def words_in(project: Path) -> set[str]:
    return with_deleted(notes_in(project))


class Machine(abc.ABC):
    can_kill = True

    def __init__(self, home: Path, packs: Path) -> None:
        self.packs = packs
        self.base = home / "base"
        self.base.mkdir(parents=True)
        self.bin = home / "bin"
        self.env = {"PYEMPAQ_UNPACK_BASE_PATH": str(self.base), "PYEMPAQ_BIN_DIR": str(self.bin), "PYEMPAQ_GUI": "0"}
        # The newest version that has been published.
        self.latest = VERSIONS[0]

    @abc.abstractmethod
    def start(self, way: Way, deeds: list[str], is_ephemeral: bool = False) -> Start: ...

    @abc.abstractmethod
    def act(self, way: Way, action: str) -> Answer: ...

    @abc.abstractmethod
    def interrupt(self, way: Way, action: str, chance: random.Random) -> str:
        """Kill an action, or a start if `action` is empty, at any moment. Return what it has told."""

    def pack_of(self, version: int) -> Path:
        return self.packs / str(version) / "app.pyz"

    def state(self) -> dict[str, Any]:
        return dict(json.loads((self.base / ".apps/app/state.json").read_text()))

    def linked_version(self) -> int:
        return int(self.state()["current"]["version"])

    def installs(self) -> dict[str, int]:
        """The version of each, by its name."""
        records = self.base.glob("app-*/installation.json")
        return {path.parent.name: int(float(json.loads(path.read_text())["version"])) for path in records}

    def set_aside_folders(self) -> list[Path]:
        return list(self.base.glob(".kept/app/*"))

    def written_in(self, folders: list[Path]) -> set[str]:
        """The words and the drafts."""
        projects = [folder / "orig" for folder in folders]
        drafts = {path.stem for project in projects for path in project.glob("*.draft")}
        return drafts.union(*map(words_in, projects))
