"""Find a running program that holds no claim on its install. Only Linux shows those."""

from __future__ import annotations

import os
import sys
import time

from ..system.files import is_inside, names_in
from .installation import project_of
from .layout import LINKED_START, START_FOLDER


def _words_in(pid: str, name: str) -> list[str]:
    with open(f"/proc/{pid}/{name}", "rb") as file:
        return os.fsdecode(file.read()).split("\0")


def _runs_from(pid: str, install: str) -> bool:
    if not os.path.basename(os.readlink(f"/proc/{pid}/exe")).startswith(("python", "pypy")):
        return False
    # A linked command sets its variables once it runs, which /proc does not show.
    _python, *args = _words_in(pid, "cmdline")
    script = args[0] if args else ""
    if script.endswith(os.path.join(os.sep, START_FOLDER, LINKED_START)):
        return is_inside(script, install)
    project = project_of(install)
    environ = _words_in(pid, "environ")
    if f"PYEMPAQ_PROJECT_DIR={project}" in environ:
        return True
    is_from_a_pack = any(entry.startswith("PYEMPAQ_PYZ_PATH=") for entry in environ)
    return is_from_a_pack and is_inside(os.readlink(f"/proc/{pid}/cwd"), os.path.realpath(project))


def _is_running(install: str) -> bool:
    if sys.platform != "linux":
        return False
    for pid in names_in("/proc"):
        try:
            if pid.isdigit() and int(pid) != os.getpid() and _runs_from(pid, install):
                return True
        except OSError:
            pass
    return False


def has_unclaimed_process(install: str) -> bool:
    """A program that forked or closed its descriptors holds no claim, nor does PyEmpaq's."""
    # Wait a second for processes that outlive the program by a moment, such as multiprocessing's resource tracker.
    for _ in range(20):
        if not _is_running(install):
            return False
        time.sleep(0.05)
    return True
