"""What only Windows has: starting a program with no `exec`, and its consoles."""

from __future__ import annotations

import ctypes
import os
import signal
import subprocess
import sys
from typing import Any

assert sys.platform == "win32"

kernel32 = ctypes.WinDLL("kernel32")
kernel32.CreateJobObjectW.restype = ctypes.c_void_p
kernel32.OpenProcess.restype = ctypes.c_void_p

MENU_STUB = "pyempaq-start"  # What a user has pinned of a released pack starts a stub of this name.
# With it, a Python is the interpreter that it names. A virtualenv's python.exe only sets it and starts the real one.
LAUNCHER_VARIABLE = "__PYVENV_LAUNCHER__"
KILL_ON_JOB_CLOSE = 0x2000
SILENT_BREAKAWAY_OK = 0x1000
EXTENDED_LIMIT_INFORMATION = 9
QUERY_LIMITED_INFORMATION = 0x1000
ENDED_BY_CTRL_C = 0xC000013A
# JOBOBJECT_EXTENDED_LIMIT_INFORMATION, seen as 32-bit words: their number, and which one is LimitFlags.
LIMITS_WORDS = 36 if sys.maxsize > 2**32 else 28
LIMIT_FLAGS = 4
WM_APP = 0x8000


def is_console(stream: Any) -> bool:
    """isatty() is true of NUL as well."""
    import msvcrt

    handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
    return bool(kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))


def end_with_this_process(process: Any, descendants_too: bool) -> None:
    """Have Windows end a child when this process ends, however it does."""
    limits = (ctypes.c_uint32 * LIMITS_WORDS)()
    limits[LIMIT_FLAGS] = KILL_ON_JOB_CLOSE
    if not descendants_too:
        limits[LIMIT_FLAGS] |= SILENT_BREAKAWAY_OK
    job = ctypes.c_void_p(kernel32.CreateJobObjectW(None, None))
    kernel32.SetInformationJobObject(job, EXTENDED_LIMIT_INFORMATION, limits, ctypes.sizeof(limits))
    kernel32.AssignProcessToJobObject(job, ctypes.c_void_p(int(process._handle)))


def _program_of(pid: int) -> str:
    process = ctypes.c_void_p(kernel32.OpenProcess(QUERY_LIMITED_INFORMATION, False, pid))
    path = ctypes.create_unicode_buffer(1024)
    kernel32.QueryFullProcessImageNameW(process, 0, path, ctypes.byref(ctypes.c_ulong(len(path))))
    kernel32.CloseHandle(process)
    return os.path.basename(path.value).lower()


def was_double_clicked() -> bool:
    """True if the console would close with this process: no shell is attached to it."""
    pids = (ctypes.c_ulong * 8)()
    count = kernel32.GetConsoleProcessList(pids, len(pids))
    if count <= 0 or count > len(pids) or os.environ.get("CI"):
        return False
    if not all(stream and is_console(stream) for stream in (sys.stdin, sys.stderr)):
        return False
    standalone_file = os.path.basename(sys.argv[0]).lower()
    programs = {_program_of(pid) for pid in pids[:count]} - {standalone_file}
    return all(program.startswith(("py.", "python", MENU_STUB)) for program in programs)


def hold_console() -> None:
    """Keep a console that a double-click opened until its message has been read."""
    if was_double_clicked():
        sys.stderr.write("\nPress Enter to close this window.\n")
        sys.stdin.readline()


def windowless(python: str) -> str:
    """The pythonw.exe beside an interpreter, if there is one."""
    candidate = os.path.join(os.path.dirname(python), "pythonw.exe")
    return candidate if os.path.exists(candidate) else python


def with_console(python: str) -> str:
    """The python.exe beside an interpreter."""
    folder, name = os.path.split(python)
    return os.path.join(folder, name.replace("pythonw", "python"))


def matching_interpreter(python: str) -> str:
    """Under pythonw, a child that is python.exe would open a console. The other way round, its output would be lost."""
    is_windowless = os.path.basename(sys.executable).lower().startswith("pythonw")
    return windowless(python) if is_windowless else with_console(python)


def run_child(command: list[str]) -> int:
    """Wait for the command, and return its exit code."""
    # A handler, not SIG_IGN, which the child would inherit. Ctrl-C is the child's to deal with.
    for number in (signal.SIGINT, signal.SIGBREAK):
        signal.signal(number, lambda *_: None)
    for name, value in os.environ.items():
        if not value:
            kernel32.SetEnvironmentVariableW(name, "")  # Python has taken an empty value for a wish to remove it.
    null = subprocess.DEVNULL
    child = subprocess.Popen(command, stdin=sys.stdin or null, stdout=sys.stdout or null, stderr=sys.stderr or null)
    end_with_this_process(child, descendants_too=False)
    return ctypes.c_int32(child.wait()).value  # sys.exit() takes a signed C long.


def run_program(command: list[str], stand_ins: dict[str, str]) -> int:
    """Run the program in this console, if there is one, and return its exit code."""
    python = matching_interpreter(command[0])
    if python in stand_ins:
        os.environ[LAUNCHER_VARIABLE] = python
    status = run_child([stand_ins.get(python, python), *command[1:]])
    os.environ.pop(LAUNCHER_VARIABLE, None)
    unsigned_status = ctypes.c_uint32(status).value
    if unsigned_status not in (0, ENDED_BY_CTRL_C):
        hold_console()
    return status


def close_starters_window(handle: str) -> None:
    """The one that a standalone file may have opened to unpack Python. windows-stub/progress.h takes the message."""
    if handle:
        ctypes.windll.user32.PostMessageW(ctypes.c_void_p(int(handle)), WM_APP, 0, 0)
