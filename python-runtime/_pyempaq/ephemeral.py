"""Run the program as a child, so that an install that is made for it can be removed after it."""

from __future__ import annotations

import atexit
import os
import sys
import tempfile

from . import launch
from .conductor import Conductor
from .install.installation import is_ephemeral
from .install.layout import Layout
from .install.removal import remove_unused_parts
from .keep.gate import remove_install
from .keep.ledger import opened_ledger
from .pyz import Pack
from .system.files import remove_if_empty
from .ui import progress
from .ui.console import say


def usable_base(base: str) -> str:
    """A user with no home folder gets a temporary base folder."""
    if os.environ.get("PYEMPAQ_UNPACK_BASE_PATH"):
        return base
    try:
        if os.path.isabs(base):
            os.makedirs(base, exist_ok=True)
            if os.access(base, os.W_OK):
                return base
    except OSError:
        pass
    temporary = tempfile.mkdtemp(prefix="pyempaq-")
    atexit.register(remove_if_empty, temporary)
    return temporary


def _clean_up(pack: Pack, layout: Layout) -> None:
    if not is_ephemeral(layout.install):
        return
    with opened_ledger(pack, layout) as ledger:
        removal = remove_install(ledger, layout.install, wait=True)
    if removal.obstacle:
        say(pack.name, "warning: the install stays, as another run is using it.")
    elif removal.names:  # An ordinary start has used it at the last moment.
        say(pack.name, f"warning: {removal.set_aside_line()}")
    remove_unused_parts(layout)


def run_ephemeral(conductor: Conductor) -> int:
    """Return the program's status, negative for a signal."""
    pack, layout = conductor.pack, conductor.layout
    conductor.is_ephemeral_run = True
    try:
        plan = conductor.ensure(check_everything=False)
        progress.finish()
        if not is_ephemeral(layout.install):
            say(pack.name, f"warning: the install in {layout.install} was there before, so it stays.")
        command = launch.prepare(plan, pack.path, sys.executable, launch.arguments(plan) or [])
        if sys.platform == "win32":
            from .system.windows import run_program

            return run_program(command, plan["stand_ins"])
        else:
            from .system.posix import supervise

            return supervise(command)
    finally:
        conductor.release()
        os.chdir(os.path.abspath(os.sep))  # Windows cannot remove the current folder.
        try:
            _clean_up(pack, layout)
        except OSError as error:
            say(pack.name, f"warning: could not remove the install: {error}")
