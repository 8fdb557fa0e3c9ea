"""What the two desktop programs share: they note what they were given, and say how they appear."""

import json
import os
import subprocess
import sys

from own_process import own_name


def report(window_id):
    with open("notes.txt", "a+", encoding="utf-8") as notes:
        for path in sys.argv[1:]:
            with open(path, encoding="utf-8") as opened:
                notes.write(opened.read())
        notes.seek(0)
        with open("version.txt") as version:
            facts = {"version": version.read(), "name": own_name(), "notes": notes.read()}
    if sys.platform == "linux":
        facts["class"] = subprocess.check_output(["xprop", "-id", str(window_id), "WM_CLASS"], text=True).split('"')[1]
    with open(os.environ["REPORTS"], "a") as reports:
        reports.write(json.dumps(facts) + "\n")
