"""Run the payload as a child, so that the install can be removed after it."""

from __future__ import annotations

import os
import sys

from . import warm
from .conductor import Conductor
from .install.removal import remove_install, remove_unused_parts
from .ui import progress
from .ui.console import say


def run_ephemeral(conductor: Conductor) -> int:
    """Return the payload's status, negative for a signal."""
    try:
        plan = conductor.ensure(check_everything=False)
        progress.finish()
        command = warm.prepare(plan, sys.executable)
        if sys.platform == "win32":
            from .system.windows import run_payload

            return run_payload(command, plan["terminal"])
        else:
            from .system.posix import supervise

            return supervise(command)
    finally:
        conductor.release()
        os.chdir(os.path.abspath(os.sep))
        try:
            if not remove_install(conductor.layout.install, wait=True):
                say(conductor.pack.name, "warning: the install stays, as another run is using it.")
            remove_unused_parts(conductor.layout)
        except OSError as error:
            say(conductor.pack.name, f"warning: could not remove the install: {error}")
