"""Run a program in a console of its own for the smoke test. terminal_posix.py describes the arguments and streams."""

from __future__ import annotations

import sys

assert sys.platform == "win32"

import contextlib
import ctypes
import msvcrt
import os
import subprocess
import threading
import time
from ctypes import byref, c_size_t, c_void_p
from ctypes.wintypes import _COORD, BOOL, DWORD, HANDLE, LPWSTR, WCHAR, WORD
from typing import NamedTuple

ROWS, COLUMNS = 40, 120
PAUSE_SECONDS = 0.5
PSEUDOCONSOLE_ATTRIBUTE = 0x20016
EXTENDED_STARTUPINFO_PRESENT = 0x80000
STDERR = 2
KEY_EVENT = 1
SHIFT_KEY = 0x10
WAIT_TIMEOUT = 0x102

kernel32 = ctypes.WinDLL("kernel32", use_last_error=True)


class StartupInfo(ctypes.Structure):
    _fields_ = [
        ("size", DWORD),
        ("unused_texts", LPWSTR * 3),
        ("unused_geometry", DWORD * 7),
        ("flags", DWORD),
        ("unused_words", WORD * 2),
        ("reserved", c_void_p),
        ("standard_handles", HANDLE * 3),
        ("attributes", c_void_p),
    ]


class Process(ctypes.Structure):
    _fields_ = [("handle", HANDLE), ("thread", HANDLE), ("pid", DWORD), ("thread_id", DWORD)]


class KeyEvent(ctypes.Structure):
    _fields_ = [
        ("kind", WORD),
        ("is_down", BOOL),
        ("repeats", WORD),
        ("key", WORD),
        ("scan_code", WORD),
        ("character", WCHAR),
        ("modifiers", DWORD),
    ]


def handle_of(descriptor: int) -> HANDLE:
    return HANDLE(msvcrt.get_osfhandle(descriptor))


def binary_pipe() -> tuple[int, int]:
    ends = os.pipe()
    for end in ends:
        msvcrt.setmode(end, os.O_BINARY)
    return ends


class Console(NamedTuple):
    handle: HANDLE
    keyboard: int  # Both are descriptors.
    screen: int


def open_console() -> Console:
    typed, keyboard = binary_pipe()
    screen, shown = binary_pipe()
    console = HANDLE()
    error = kernel32.CreatePseudoConsole(_COORD(COLUMNS, ROWS), handle_of(typed), handle_of(shown), 0, byref(console))
    if error:
        sys.exit("Windows gave no console")
    os.close(typed)
    os.close(shown)
    return Console(console, keyboard, screen)


def start_in(console: HANDLE, command: list[str]) -> Process:
    size = c_size_t()
    kernel32.InitializeProcThreadAttributeList(None, 1, 0, byref(size))  # Only asks for the size.
    attributes = ctypes.create_string_buffer(size.value)
    kernel32.InitializeProcThreadAttributeList(attributes, 1, 0, byref(size))
    attribute, its_size = c_size_t(PSEUDOCONSOLE_ATTRIBUTE), c_size_t(ctypes.sizeof(console))
    kernel32.UpdateProcThreadAttribute(attributes, 0, attribute, console, its_size, None, None)
    info = StartupInfo(size=ctypes.sizeof(StartupInfo), attributes=ctypes.addressof(attributes))
    line = ctypes.create_unicode_buffer(subprocess.list2cmdline(command))
    process = Process()
    flags = EXTENDED_STARTUPINFO_PRESENT
    if not kernel32.CreateProcessW(None, line, None, None, False, flags, None, None, byref(info), byref(process)):
        raise ctypes.WinError(ctypes.get_last_error())
    return process


def copy(source: int, target: int) -> None:
    with contextlib.suppress(OSError):  # The console has closed.
        for chunk in iter(lambda: os.read(source, 65536), b""):
            os.write(target, chunk)


def takes_a_key(pid: int) -> bool:
    """Release Shift, which means nothing to a program, and see whether that is read."""
    kernel32.FreeConsole()
    if not kernel32.AttachConsole(pid):
        return False
    try:
        with open("CONIN$", "r+b", buffering=0) as keys:
            event, count = KeyEvent(kind=KEY_EVENT, repeats=1, key=SHIFT_KEY), DWORD()
            if not kernel32.WriteConsoleInputW(handle_of(keys.fileno()), byref(event), 1, byref(count)):
                return False
            time.sleep(PAUSE_SECONDS)
            kernel32.GetNumberOfConsoleInputEvents(handle_of(keys.fileno()), byref(count))
            return count.value == 0
    finally:
        # A console ends all its processes when it closes.
        kernel32.FreeConsole()


def wait_for(process: Process, must_watch: bool) -> int:
    while kernel32.WaitForSingleObject(HANDLE(process.handle), int(PAUSE_SECONDS * 1000)) == WAIT_TIMEOUT:
        if must_watch and takes_a_key(process.pid):
            os.write(STDERR, b"listening\n")
            must_watch = False
    code = ctypes.c_int()
    kernel32.GetExitCodeProcess(HANDLE(process.handle), byref(code))
    return code.value


def run_inside(command: list[str]) -> None:
    """The console's first process names its streams, since Windows and Wine differ in which ones a program inherits."""
    keys, screen = os.open("CONIN$", os.O_RDWR), os.open("CONOUT$", os.O_RDWR)
    # In a console with no shell, a pack believes that it was double-clicked, and waits for Enter after a failure.
    idle_shell = [os.environ.get("COMSPEC", "cmd.exe"), "/d", "/q", "/k"]
    shell = subprocess.Popen(idle_shell, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    code = subprocess.call(command, stdin=keys, stdout=screen, stderr=screen)
    shell.kill()
    sys.exit(ctypes.c_int(code).value)  # Windows' codes have no sign, and sys.exit needs a signed number.


def main(mode: str, command: list[str]) -> None:
    console, keyboard, screen = open_console()
    process = start_in(console, [sys.executable, "-I", __file__, "inside", *command])
    threading.Thread(target=copy, args=[sys.stdin.fileno(), keyboard], daemon=True).start()
    showing = threading.Thread(target=copy, args=[screen, sys.stdout.fileno()], daemon=True)
    showing.start()
    code = wait_for(process, must_watch=mode == "watch")
    kernel32.ClosePseudoConsole(console)
    showing.join(timeout=5)
    # A usual exit would wait for the thread that reads standard input.
    os._exit(code)


if __name__ == "__main__":
    if sys.argv[1] == "inside":
        run_inside(sys.argv[2:])
    else:
        main(sys.argv[1], sys.argv[2:])
