"""The program that the histories pack. It saves each word three times: in a file, in a folder and in a database.

With no argument it only reads. With one it saves that word. With two it saves the first, stays open until its input
ends, and then saves the second.
"""

from __future__ import annotations

import glob
import json
import os
import shutil
import sqlite3
import sys
import tempfile


def save(word: str) -> sqlite3.Connection:
    """While the connection is open, the row lies only in the database's side file."""
    database = sqlite3.connect("app.db", isolation_level=None)
    database.executescript("pragma journal_mode = wal; pragma synchronous = off; create table if not exists words (w)")
    database.execute("insert into words values (?)", [word])
    os.makedirs("saves", exist_ok=True)
    open(f"saves/{word}", "w").close()
    with open("notes.txt", "a") as file:
        file.write(f"{word},")
    return database


def rows() -> list[str]:
    """Read from a copy, since merely closing a database changes its files."""
    if not os.path.exists("app.db"):
        return []
    with tempfile.TemporaryDirectory() as folder:
        for name in glob.glob("app.db*"):
            shutil.copy(name, folder)
        database = sqlite3.connect(os.path.join(folder, "app.db"))
        words = [word for (word,) in database.execute("select w from words")]
        database.close()
    return words


def found() -> dict[str, object]:
    notes = open("notes.txt").read() if os.path.exists("notes.txt") else ""
    return {
        "install": os.path.basename(os.path.dirname(os.getcwd())),
        "notes": notes.split(",")[:-1],
        "saves": [os.path.basename(path) for path in glob.glob("saves/*")],
        "rows": rows(),
    }


if __name__ == "__main__":
    report, words = json.dumps(found()), sys.argv[1:]
    database = save(words[0]) if words else None
    print(report, flush=True)
    if len(words) > 1:
        sys.stdin.read()
        save(words[1]).close()
    if database:
        database.close()
