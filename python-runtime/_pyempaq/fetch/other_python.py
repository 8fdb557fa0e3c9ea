"""Carry on under another Python when the running one does not fit."""

from __future__ import annotations

import json
import os
import re
import sys
from typing import TYPE_CHECKING

from ..errors import RESTRICTION_NOT_MET, Failure
from ..install.layout import Layout
from ..launch import interpreter_flags
from ..pyz import Pack
from ..system.host import glibc_minor, this_platform
from ..ui import progress
from ..ui.console import debug
from .find_python import find_python, hand_over, usable_python

if TYPE_CHECKING:
    from ..metadata import Download, OtherPython

STANDALONE_INTERPRETERS = ("python/bin/python3", "python/python.exe")


def interpreters_in(files: str) -> list[str]:
    """Where a python-build-standalone tarball or a PyBI keeps its interpreter."""
    names = list(STANDALONE_INTERPRETERS)
    metadata = os.path.join(files, "pybi-info", "METADATA")
    if os.path.isfile(metadata):
        with open(metadata, encoding="utf-8") as file:
            paths = re.search(r"(?im)^Pybi-Paths: *(.*)", file.read())
        scripts = json.loads(paths.group(1))["scripts"] if paths else "bin"
        names = [f"{scripts}/python", f"{scripts}/python.exe"]
    return [os.path.normpath(os.path.join(files, name)) for name in names]


def _built_in(item: Download) -> Download:
    """A Python from the packer's table, as this machine can get it."""
    if sys.platform == "linux" and glibc_minor() is None:
        problem = "needs another Python, and the one that it can download does not run on musl, as in Alpine Linux."
        raise Failure(f"{problem} Install one with your package manager.", RESTRICTION_NOT_MET)
    mirror = os.environ.get("PYEMPAQ_PYTHON_MIRROR", "").rstrip("/")
    return {**item, "url": f"{mirror}/{item['path']}"} if mirror else item


def switch_python(pack: Pack, options: OtherPython, layout: Layout) -> None:
    """Returns only if there is no other Python to be had."""
    python = find_python(pack.path, pack.metadata) if options["find"] else None
    item = options["download"].get(this_platform())
    if not python and item:
        from .download import fetch

        item = _built_in(item) if "path" in item else item

        def find(files: str) -> str | None:
            return next(
                (path for path in interpreters_in(files) if usable_python([path], pack.path, pack.metadata)), None
            )

        python = fetch(pack, item, layout.shared_part(f"python-{item['sha256'][:20]}"), "Python", find)
    if python:
        debug(f"handing over to {python}")
        progress.finish()
        hand_over([python, *interpreter_flags(), pack.path], layout.install_name)
