"""On Windows: let a stub or a standalone file start the program's very process, with no Python between them."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, NamedTuple

from ..install.context import Install
from ..install.layout import DIRECT_START, REPORT_START, START_FOLDER, Layout
from ..install.locks import setup_lock
from ..install.shield import shield_for
from ..system.files import names_in, remove
from .versions import DIGEST_LENGTH

assert sys.platform == "win32"

from ..system.windows import LAUNCHER_VARIABLE, windowless, with_console  # noqa: E402
from .stubs import TEXT_ENDING, report_line, way_to_interpreter, way_with_included, write_text  # noqa: E402

if TYPE_CHECKING:
    from .stubs import Way


class Interpreters(NamedTuple):
    stand_ins: dict[str, str]  # As in the launch plan.
    has_own_file: bool


def interpreter_text(layout: Layout, has_console: bool) -> str:
    """Each setup writes it anew, so the stubs that include it follow a change of Python."""
    return os.path.join(layout.install, START_FOLDER, ("python" if has_console else "pythonw") + TEXT_ENDING)


def direct_way(layout: Layout, arguments: list[str], variables: dict[str, str], has_console: bool) -> Way:
    """The stub goes on to its next way unless the install is in order. It reports a failure, as no Python waits."""
    start = os.path.join(layout.install, START_FOLDER)
    way = way_with_included(
        interpreter_text(layout, has_console), [os.path.join(start, DIRECT_START), *arguments], variables
    )
    return [*way, "pause=yes" if has_console else report_line(os.path.join(start, REPORT_START))]


def _base_python(venv_python: str | None) -> str | None:
    """The one behind the program's interpreter. None if that is no mere launcher, as in PyPy and before 3.7.2."""
    own = getattr(sys, "_base_executable", "")
    if sys.implementation.name != "cpython" or not own:
        return None
    if not venv_python:
        return with_console(own)
    # It may be another build than the running one.
    with open(os.path.join(os.path.dirname(os.path.dirname(venv_python)), "pyvenv.cfg"), "rb") as config:
        _key, _, home = os.fsdecode(config.readline()).partition("=")
    base = with_console(os.path.join(home.strip(), os.path.basename(own)))
    return base if os.path.basename(base).lower() == "python.exe" else None


def _named_copies(install: Install, base: str) -> dict[str, str]:
    """By their originals. The program's very name goes to the one that shows its window."""
    from .named_python import named_copy

    pack = install.pack
    names = {base: pack.name}
    if pack.has_window():
        names = {base: f"{pack.name}-console", windowless(base): pack.name}
    copies = {original: named_copy(original, name, pack) for original, name in names.items()}
    return {original: copy for original, copy in copies.items() if copy}


def _lead_standalone_file_here(install: Install, python_folder: str) -> None:
    """It looks beside its Python for a text with its pack's id. The named copy there is of one version too."""
    own = install.layout.version_name[-DIGEST_LENGTH:] + TEXT_ENDING
    for name in names_in(python_folder):
        if name.endswith(TEXT_ENDING) and name != own:
            remove(os.path.join(python_folder, name))
    path = os.path.join(python_folder, own)
    write_text(path, [direct_way(install.layout, [], {}, has_console=not install.pack.has_window())])
    install.watched.append(path)


def _adapt_supplied_python(install: Install, base: str) -> dict[str, str]:
    """Return the named copies. Any other Python is not ours to change."""
    part = install.layout.part_that_holds(base)
    if not part:
        return {}
    with setup_lock(os.path.join(install.layout.shared, part)):
        copies = _named_copies(install, base)
        if install.pack.metadata["standalone"]:
            _lead_standalone_file_here(install, os.path.dirname(base))
    install.watched += copies.values()
    return copies


def prepare_direct_start(install: Install, venv_python: str | None) -> Interpreters:
    python = venv_python or with_console(sys.executable)
    base = _base_python(venv_python)
    copies = _adapt_supplied_python(install, base) if base else {}
    stand_ins = {}
    for has_console, of_kind in ((False, windowless), (True, with_console)):
        interpreter = of_kind(python)
        program = copies.get(of_kind(base), of_kind(base)) if base else interpreter
        variables = dict(shield_for(base or python, install.pack, install.layout))
        if program != interpreter:
            stand_ins[interpreter] = program
            variables[LAUNCHER_VARIABLE] = interpreter
        path = interpreter_text(install.layout, has_console)
        write_text(path, [way_to_interpreter(program, variables, needs=[interpreter])])
        install.watched.append(path)
    return Interpreters(stand_ins, has_own_file=bool(copies))
