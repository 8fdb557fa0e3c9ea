"""Unpack the project into its install."""

from __future__ import annotations

import os
from zipfile import BadZipFile

from ..errors import damaged
from ..system.files import native
from ..ui import progress
from ..ui.console import debug
from .context import Install
from .unpack import UnsafeMember, unpack


def ensure_payload(install: Install) -> None:
    """Unpack the project, or put back what is missing of it."""
    if install.pack.is_large():
        progress.step("unpacking")
    debug(f"unpacking into {install.project}")
    try:
        with install.pack.payload() as payload:
            unpack(payload, install.project)
            names = payload.namelist()
    except (UnsafeMember, BadZipFile) as error:
        raise damaged(error) from None
    # Code only: a payload may well delete its own data files.
    run = install.pack.settings["exec"]
    entry = [name for name in (run.get("script", ""), *run.get("entrypoint", ())) if name in names]
    for group in entry, [name for name in names if name.endswith(".py")]:
        install.watch([os.path.join(install.project, *native(name).split("/")) for name in group])
