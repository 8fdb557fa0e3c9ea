"""On Windows: let compiled modules find the C++ runtime that the package msvc-runtime puts into a virtualenv.

Windows looks beside the interpreter's own program, which is not in the virtualenv.
"""

from __future__ import annotations

import os
import sys

from ..system.files import write_atomically
from .virtualenv import Virtualenv

AT_EVERY_START = b"import os, sys; os.add_dll_directory(sys.prefix)\n"


def expose_cpp_runtime(venv: Virtualenv) -> list[str]:
    """Return the files that were written. Python 3.7 looks on PATH, which has the virtualenv's scripts."""
    if sys.version_info < (3, 8) or not os.path.exists(os.path.join(venv.folder, "msvcp140.dll")):
        return []
    path = os.path.join(venv.packages, "_pyempaq_cpp_runtime.pth")
    write_atomically(path, AT_EVERY_START)
    return [path]
