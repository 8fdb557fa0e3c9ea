"""Saves a note, or lists the notes. They lie in the data folder, so they outlive every update."""

import os
import sys
from pathlib import Path

from termcolor import cprint

notes = Path(os.environ["PYEMPAQ_DATA_DIR"], "notes.txt")
if sys.argv[1:]:
    with notes.open("a", encoding="utf-8") as file:
        print(*sys.argv[1:], file=file)
    cprint("Saved.", "green")
else:
    print(notes.read_text("utf-8").rstrip() if notes.exists() else "There are no notes yet.")
