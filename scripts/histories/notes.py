"""The program that the histories pack. Its arguments say what the user does.

A word is saved three times: in a file, in a folder and in a database. The word "-x" deletes x from all three, and
"-sample" deletes a file that comes with the program. `look` only changes a setting, as saving does too. `draft:x`
writes a file that `keep` does not name. At `wait` the program stays open until its input ends.
"""

from __future__ import annotations

import json
import os
import shutil
import sqlite3
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

KEEP = ["notes.txt", "saves", "app.db", "settings.txt"]
SAMPLE = "sample"


class Found(NamedTuple):
    install: str
    notes: list[str]
    saves: list[str]
    rows: list[str]


def notes_in(project: Path) -> list[str]:
    notes = project / "notes.txt"
    return notes.read_text().split(",")[:-1] if notes.exists() else []


def rows_in(project: Path) -> list[str]:
    """Read from a copy, since merely closing a database changes its files."""
    if not (project / "app.db").exists():
        return []
    with tempfile.TemporaryDirectory() as folder:
        for path in project.glob("app.db*"):
            shutil.copy(path, folder)
        database = sqlite3.connect(os.path.join(folder, "app.db"))
        words = [word for (word,) in database.execute("select w from words")]
        database.close()
    return words


class Program:
    def __init__(self, project: Path) -> None:
        self.project = project
        self.database: sqlite3.Connection | None = None

    def found(self) -> Found:
        saves = [path.name for path in self.project.glob("saves/*")]
        return Found(self.project.parent.name, notes_in(self.project), saves, rows_in(self.project))

    def _save(self, word: str) -> None:
        """While the connection is open, the row lies only in the database's side file."""
        deleted = word[1:] if word.startswith("-") else None
        self.close()
        self.database = sqlite3.connect(self.project / "app.db", isolation_level=None)
        self.database.executescript("pragma synchronous = off; pragma journal_mode = wal")
        self.database.execute("create table if not exists words (w)")
        self.database.execute("delete from words where w = ?", [deleted])
        self.database.execute("insert into words values (?)", [word])
        (self.project / "saves" / word).touch()
        if deleted and (self.project / "saves" / deleted).exists():
            (self.project / "saves" / deleted).unlink()
        words = [*(other for other in notes_in(self.project) if other != deleted), word]
        (self.project / "notes.txt").write_text("".join(f"{each}," for each in words))

    def do(self, deed: str) -> None:
        if deed.startswith("draft:"):
            (self.project / f"{deed[len('draft:') :]}.draft").touch()
            return
        (self.project / "settings.txt").write_text(os.urandom(8).hex())
        if deed != "look":
            self._save(deed)

    def close(self) -> None:
        if self.database:
            self.database.close()


if __name__ == "__main__":
    program = Program(Path.cwd())
    report, deeds = json.dumps(program.found()), sys.argv[1:]
    waits_at = deeds.index("wait") if "wait" in deeds else len(deeds)
    for deed in deeds[:waits_at]:
        program.do(deed)
    print(report, flush=True)
    if "wait" in deeds:
        sys.stdin.read()
    for deed in deeds[waits_at + 1 :]:
        program.do(deed)
    program.close()
