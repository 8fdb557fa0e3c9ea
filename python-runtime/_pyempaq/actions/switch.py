"""Leave the move to another version to that version's own `link`."""

from __future__ import annotations

import os
import subprocess
import sys

from ..install.layout import Layout
from ..pyz import Pack
from ..system.files import is_inside
from ..ui import progress
from ..variables import STARTS_NEXT, SWITCH, UNSEEN, read_variable

PASSED_ON = (UNSEEN, STARTS_NEXT, "PYEMPAQ_IGNORE_RESTRICTIONS")


def lasting_python(layout: Layout) -> str:
    """The running one. If the program has started this with its virtualenv's, which will go, the one behind that."""
    python = sys.executable
    if not is_inside(os.path.realpath(sys.prefix), os.path.realpath(layout.install)):
        return python
    if sys.platform == "win32":
        return getattr(sys, "_base_executable", python)
    while is_inside(python, sys.prefix) and os.path.islink(python):
        python = os.path.join(os.path.dirname(python), os.readlink(python))
    return python


def _run_link(pyz: str, caller: str, python: str) -> int:
    passed_on = {name: read_variable(name) for name in PASSED_ON if read_variable(name)}
    env = {**os.environ, **passed_on, "PYEMPAQ_ACTION": "link", SWITCH: caller}
    output = None if sys.stdout else subprocess.DEVNULL  # Under pythonw, it would get a pipe that no one reads.
    return subprocess.call([python, pyz], env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output)


def switch_to(pyz: str, caller: str, pack: Pack, layout: Layout, python: str) -> int:
    progress.finish()
    pack.close()  # Windows cannot replace a file that is open.
    if sys.platform == "win32":
        from .released_packs import making_way_for

        with making_way_for(pyz, pack, layout):
            return _run_link(pyz, caller, python)
    return _run_link(pyz, caller, python)
