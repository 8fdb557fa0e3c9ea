"""Start a process of ours that may outlive this one."""

from __future__ import annotations

import os
import subprocess
import sys

from ..variables import FOR_ONE_START

# By these, a process counts as a running program's.
OF_A_PROGRAM = ("PYEMPAQ_PYZ_PATH", "PYEMPAQ_PROJECT_DIR")


def start_apart(command: list[str]) -> subprocess.Popen[bytes]:
    """It keeps no pipe open, does not end with the terminal, and makes no install seem in use."""
    env = {name: value for name, value in os.environ.items() if name not in OF_A_PROGRAM + FOR_ONE_START}
    null, root = subprocess.DEVNULL, os.path.abspath(os.sep)
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    return subprocess.Popen(
        command, stdin=null, stdout=null, stderr=null, env=env, cwd=root, start_new_session=True, creationflags=flags
    )


def call_in_pack(python: str, pyz: str, function: str, arguments: list[str]) -> list[str]:
    """The command that calls one of the runtime's functions, given as "module:name", with the pack and these words."""
    module, _, name = function.partition(":")
    code = f"import sys; sys.path.insert(0, sys.argv[1]); from _pyempaq.{module} import {name}; {name}(*sys.argv[1:])"
    return [python, "-I", "-c", code, pyz, *arguments]
