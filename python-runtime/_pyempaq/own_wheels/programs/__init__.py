"""Commands that are no Python scripts, such as the executable that maturin puts into a wheel."""

from __future__ import annotations

import os
import sys

from ...system.files import write_atomically

# Python ignores these two signals, and the program would inherit that.
ON_POSIX = """import os, signal, sys
for number in signal.SIGPIPE, signal.SIGXFSZ:
    signal.signal(number, signal.SIG_DFL)
os.execv({program!a}, [{program!a}, *sys.argv[1:]])
"""
ON_WINDOWS = """import os, sys
sys.path.append(os.environ["PYEMPAQ_PYZ_PATH"])
from _pyempaq.system.windows import run_child
sys.exit(run_child([{program!a}, *sys.argv[1:]]))
"""


def write_wrapper(program: str, folder: str) -> str:
    """Every start leads through Python, so a program gets a script that gives way to it. Return that."""
    os.makedirs(folder, exist_ok=True)
    path = os.path.join(folder, os.path.basename(program) + ".py")
    template = ON_WINDOWS if sys.platform == "win32" else ON_POSIX
    write_atomically(path, template.format(program=program).encode())
    return path
