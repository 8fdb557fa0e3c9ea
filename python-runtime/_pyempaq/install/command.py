"""Turn `exec` into the interpreter's arguments."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from ..system.files import native

if TYPE_CHECKING:
    from ..metadata import Exec

OPTIONS_WITH_VALUE = ("-W", "-X", "--check-hash-based-pycs")


def _run_code(import_folder: str | None, code: str) -> list[str]:
    """-c puts the current folder on sys.path, where a stray file could shadow the project's."""
    folders = [import_folder] if import_folder else []
    return ["-c", f"import sys; sys.path[:not sys.path[0]] = {folders!a}; {code}"]


def call_function(function: str) -> str:
    """One line of code that calls `module:function` and exits with its result."""
    module, _, attribute = function.partition(":")
    imported = f"__import__('importlib').import_module({module!a})"
    return f"sys.exit(__import__('operator').attrgetter({attribute!a})({imported})())"


def interpreter_arguments(run: Exec, project: str, name: str, is_package: bool) -> list[str]:
    """What follows `python`, before the user's own arguments. `name` becomes a function's argv[0]."""
    # A package's folder is on sys.path already, behind the standard library.
    import_folder = None if is_package else project
    if "function" in run:
        return _run_code(import_folder, f"sys.argv[0] = {name!a}; {call_function(run['function'])}")
    if "script" in run:
        words = [("./" if run["script"].startswith("-") else "") + run["script"]]
    else:
        words = ["-m", run["module"]] if "module" in run else run["entrypoint"]
    arguments = [native(word) for word in words]
    if run["cwd"] == "project":
        return arguments

    # From the caller's folder, the script or module must still be found in the project.
    for index, word in enumerate(arguments):
        before, after = arguments[:index], arguments[index + 1 :]
        if word == "-m" and after:
            code = f"import runpy; runpy._run_module_as_main({words[index + 1]!a})"
            return before + _run_code(import_folder, code) + after[1:]
        if word == "-c" and after:
            return before + _run_code(import_folder, f"exec({words[index + 1]!a})") + after[1:]
        if not word.startswith("-") and not (before and before[-1] in OPTIONS_WITH_VALUE):
            return [*before, os.path.normpath(os.path.join(project, word)), *after]
    return arguments
