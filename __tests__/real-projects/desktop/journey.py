"""A user's way with two downloads of a desktop program. It runs on Linux and on Windows, and prints what is left."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

first, second, work = map(Path, sys.argv[1:])
home, note = work / "home", work / "a note.note"
note.write_text("written ")
for name in ("XDG_DATA_HOME", "APPDATA", "LOCALAPPDATA"):
    os.environ[name] = str(home)


def start(*command):
    """Everything that it starts has the pipe, so this waits for all of them."""
    subprocess.run(list(map(str, command)), input=b"", stdout=subprocess.PIPE, check=True)


def open_note():
    if sys.platform == "win32":
        from desktop_user import opened

        assert opened(".note", str(note)) == 0
    else:
        start("gio", "open", note)


def left_at_home():
    paths = [path.relative_to(home).as_posix() for path in home.rglob("*") if path.is_file()]
    return sorted(
        path for path in paths if path.endswith((".desktop", ".lnk", "notes.xml", ".exe", ".py", "notes.txt"))
    )


start(first)
open_note()
start(second)
open_note()
start(second, "--pyempaq-action=uninstall")
left = [path.split("/")[1] for path in left_at_home() if ".pyempaq-trash" not in path]

shutil.rmtree(home)
home.mkdir()
(work / "stick/notes-data").mkdir(parents=True)
shutil.copy(first, work / "stick")
start(work / "stick" / first.name, note)
(work / "stick").rename(work / "moved")
shutil.copy(second, work / "moved")
start(work / "moved" / second.name, note)
print(json.dumps({"after uninstall": left, "after portable use": os.listdir(home)}))
