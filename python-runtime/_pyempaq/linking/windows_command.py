"""A linked command on Windows: NAME.exe, its text file, and NAME.cmd for scripts that spell that name."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
from typing import TYPE_CHECKING, Iterator

from ..install.layout import Layout
from ..install.shield import shield_for
from ..pyz import Pack
from ..system.files import has_content, remove, replace, with_ending, write_atomically
from ..variables import COMMAND, LINKED
from .marks import has_our_mark, mark_of
from .versions import Versions

assert sys.platform == "win32"

from ..system.windows import with_console  # noqa: E402
from .direct_start import interpreter_text  # noqa: E402
from .stubs import is_stub, text_file_of, way_by_search, way_with, way_with_included, write_stub  # noqa: E402

if TYPE_CHECKING:
    from ..metadata import LaunchPlan

# While a pack from before the stubs links its commands, ours has this name, and the .cmd file still works.
ASIDE = ".aside.exe"
# cmd reads a script from the disk line by line, by its offset. An update from such a pack, or a rollback to one,
# replaces the running script. So ours has its two exits at the offsets where that pack's script has them.
EXIT = "exit /b %errorlevel%\r\n"
FIRST_EXIT_OFFSET, SECOND_EXIT_OFFSET = 168, 465
UP_TO_FIRST_EXIT = f"""@echo off
setlocal DisableDelayedExpansion
if exist "%~dpn0.exe" goto usual
"%~dpn0{ASIDE}" %*"""
# After an uninstall this file is gone, and cmd must read no further line.
UP_TO_SECOND_EXIT = """:usual
"%~dpn0.exe" %* & if not exist "%~f0" ((goto) 2>nul & ver >nul)"""


def _files_of(command: str) -> list[str]:
    """Each program comes before the text file that says whose it is."""
    aside = with_ending(command, ASIDE)
    return [command, text_file_of(command), aside, text_file_of(aside), with_ending(command, ".cmd")]


def _is_our_file(path: str, layout: Layout) -> bool:
    """A stub with no text file starts nothing, and so is anyone's to replace."""
    if not path.endswith(".exe"):
        return has_our_mark(path, layout)
    text_file = text_file_of(path)
    return is_stub(path) and (has_our_mark(text_file, layout) or not os.path.lexists(text_file))


def our_files(command: str, layout: Layout) -> list[str]:
    return [path for path in _files_of(command) if _is_our_file(path, layout)]


def is_taken(command: str, layout: Layout) -> bool:
    """By a command that is not ours."""
    rivals = [*_files_of(command), with_ending(command, ".bat")]
    return any(os.path.lexists(path) and not _is_our_file(path, layout) for path in rivals)


def _with_exit_at(offset: int, text: str) -> str:
    """Spaces at the end of the last line move the exit to its offset."""
    return text.ljust(offset - len("\r\n")) + "\r\n" + EXIT


def _batch_script(mark: str) -> bytes:
    text = _with_exit_at(FIRST_EXIT_OFFSET, UP_TO_FIRST_EXIT.replace("\n", "\r\n"))
    text = _with_exit_at(SECOND_EXIT_OFFSET, text + UP_TO_SECOND_EXIT.replace("\n", "\r\n"))
    return f"{text}rem {mark}\r\n".encode()


def _write_batch_script(path: str, layout: Layout) -> None:
    script = _batch_script(mark_of(layout))
    if has_content(path, script):
        return
    try:
        write_atomically(path, script)
    except PermissionError:
        # A script that cmd holds open cannot be replaced, but it can be written to.
        with open(path, "r+b") as file:
            file.write(script)
            file.truncate()


def _remove_aside(command: str) -> None:
    aside = with_ending(command, ASIDE)
    remove(aside)
    remove(text_file_of(aside))


def variables_for_mending(name: str, layout: Layout) -> dict[str, str]:
    """They tell a pack to mend the command `name`, and then to run it."""
    return {"PYEMPAQ_UNPACK_BASE_PATH": layout.base, COMMAND: name, LINKED: "1"}


def write_command(path: str, name: str, pack: Pack, plan: LaunchPlan, versions: Versions) -> None:
    layout = versions.layout
    python = with_console(plan["python"])
    pyz = versions.pack_of(layout.version_name)
    launcher = versions.launcher_of(layout.version_name)
    for_mending = variables_for_mending(name, layout)
    interpreter = interpreter_text(layout, has_console=True)
    ways = [
        way_with_included(interpreter, [layout.linked_start, python, pyz, name], {}, needs=[python]),
        way_with(python, [pyz], {**for_mending, **shield_for(python, pack, layout)}),
        way_by_search(launcher, pyz, for_mending),
    ]
    write_stub(path, pack, ways, mark_of(layout))
    _write_batch_script(with_ending(path, ".cmd"), layout)
    _remove_aside(path)


@contextlib.contextmanager
def stubs_set_aside(layout: Layout) -> Iterator[None]:
    """A pack from before the stubs takes NAME.exe for another program's. They come back if its switch fails."""
    before = Versions(layout)
    commands = [path for path in before.commands if has_our_mark(text_file_of(path), layout)]
    try:
        for command in filter(is_stub, commands):
            aside = with_ending(command, ASIDE)
            _remove_aside(command)
            shutil.copyfile(text_file_of(command), text_file_of(aside))
            replace(command, aside)
        yield
    finally:
        has_switched = Versions(layout).current != before.current
        for command in commands:
            aside = with_ending(command, ASIDE)
            if has_switched:
                remove(text_file_of(command))
            elif is_stub(aside) and not os.path.lexists(command):
                replace(aside, command)
            _remove_aside(command)
