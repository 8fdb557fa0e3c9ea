"""On Windows: a copy of windows-stub/stub.c's program, and the text file beside it that says what it starts."""

from __future__ import annotations

import os
import subprocess
import sys
from typing import TYPE_CHECKING, Sequence

from ..pyz import Pack
from ..system.files import has_content, remove, replace, with_ending, write_atomically
from ..system.host import this_platform
from ..variables import ANSWER, FINDER, LAUNCHED, LINKED

assert sys.platform == "win32"

if TYPE_CHECKING:
    from typing import List

    # One paragraph of the text file. The stub takes the first whose files are all there.
    Way = List[str]

TEXT_ENDING = ".pyempaq"
FIRST_BUILD_OF_WINDOWS_11 = 22000
LARGEST_STUB_BYTES = 64_000
IN_EVERY_STUB = ANSWER.encode("utf-16-le")


def text_file_of(stub: str) -> str:
    return with_ending(stub, TEXT_ENDING)


def has_stubs(pack: Pack) -> bool:
    """A pack of a release without stubs links only .cmd files."""
    return any(name.startswith("stubs/") for name in pack.archive.namelist())


def is_stub(path: str) -> bool:
    """Of any release."""
    try:
        if os.path.islink(path) or os.path.getsize(path) > LARGEST_STUB_BYTES:
            return False
        with open(path, "rb") as file:
            return IN_EVERY_STUB in file.read()
    except OSError:
        return False


def _machine() -> str:
    """Windows 11 runs x64 programs on ARM too. Windows 10 on ARM, and on 32 bits, runs only those for x86."""
    runs_x64 = this_platform() == "windows-x64" or sys.getwindowsversion().build >= FIRST_BUILD_OF_WINDOWS_11
    return "x64" if runs_x64 else "x86"


def _seen_from_outside(path: str) -> str:
    """The Microsoft Store's Python sees its files in another place than the stub and cmd do."""
    return os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))


def _conditions(needs: Sequence[str], variables: dict[str, str]) -> Way:
    lines = [f"needs={_seen_from_outside(path)}" for path in needs]
    return lines + [f"set={name}={value}" for name, value in variables.items()]


def _arguments_line(arguments: list[str]) -> str:
    return f"arguments={subprocess.list2cmdline(arguments)}"


def report_line(script: str) -> str:
    return f"report={subprocess.list2cmdline([script])}"


def way_to_interpreter(python: str, variables: dict[str, str], needs: Sequence[str]) -> Way:
    """It lacks the arguments."""
    return [f"python={python}", *_conditions([python, *needs], variables)]


def way_with(python: str, arguments: list[str], variables: dict[str, str]) -> Way:
    """The first argument is a script or a pack."""
    return [*way_to_interpreter(python, variables, needs=arguments[:1]), _arguments_line(arguments)]


def way_with_included(text: str, arguments: list[str], variables: dict[str, str], needs: Sequence[str] = ()) -> Way:
    """With the interpreter that another text file names."""
    conditions = _conditions([arguments[0], *needs], variables)
    return [f"include={_seen_from_outside(text)}", *conditions, _arguments_line(arguments)]


def way_by_search(launcher: str, script: str, variables: dict[str, str], has_console: bool = True) -> Way:
    """With a Python that the launcher finds or fetches."""
    interpreter = "python.exe" if has_console else "pythonw.exe"
    # The path goes through a variable, so that cmd reads none of its characters.
    line = f'"%{FINDER}%" {interpreter}'
    if LINKED in variables:
        line += " <nul"  # A command's input is for the program. A menu entry's is for "Press any key".
    for_search = {**variables, FINDER: _seen_from_outside(launcher), LAUNCHED: "1"}
    search = f'search=cmd.exe /d /e:on /v:off /s /c "{line}"'
    return [search, *_conditions([launcher, script], for_search), _arguments_line([script])]


def write_text(path: str, paragraphs: list[Way]) -> None:
    text = "\r\n\r\n".join("\r\n".join(lines) for lines in paragraphs)
    write_atomically(path, os.fsencode(text + "\r\n"))


def write_stub(path: str, pack: Pack, ways: list[Way], comment: str, has_console: bool = True) -> None:
    write_text(text_file_of(path), [[f"# {comment}"], *ways])
    kind = "console" if has_console else "windowless"
    program = pack.archive.read(f"stubs/{kind}-{_machine()}.exe")
    if has_content(path, program):
        return
    write_atomically(f"{path}.new", program, 0o755)
    remove(path)  # A running program can be moved away, but not replaced.
    replace(f"{path}.new", path)
