"""Run the payload as a child, so that the install can be removed after it."""

from __future__ import annotations

import os
import sys

from . import progress
from .console import say
from .install import Install, warm
from .removal import remove_install, remove_unused_parts


def run_ephemeral(install: Install) -> int:
    """Return the payload's status, negative for a signal."""
    try:
        plan = install.ensure(check_everything=False)
        progress.finish()
        command = warm.prepare(plan, sys.executable)
        if sys.platform == "win32":
            from .windows import run_payload

            return run_payload(command, plan["terminal"])
        else:
            from .supervise import supervise

            return supervise(command)
    finally:
        install.release()
        os.chdir(os.path.abspath(os.sep))
        try:
            if not remove_install(install.layout.install, wait=True):
                say(install.pack.name, "warning: the install stays, as another run is using it.")
            remove_unused_parts(install.layout)
        except OSError as error:
            say(install.pack.name, f"warning: could not remove the install: {error}")
