"""Windows cannot delete a program or a library that is running, but it can move one. cmd deletes it later."""

from __future__ import annotations

import atexit
import contextlib
import os
import subprocess

TRASH = ".pyempaq-trash"
SECONDS_OF_TRYING = 300

_emptied_after_exit: set[str] = set()
_only_place = ""


def keep_trash_in(folder: str) -> None:
    global _only_place
    _only_place = folder


def remove_after_exit(folder: str) -> None:
    """cmd keeps trying for a while."""
    attempt = 'if exist "%DOOMED%" (ping -n 2 127.0.0.1 & rmdir /s /q "%DOOMED%")'  # ping takes a second.
    system = os.path.join(os.environ.get("SYSTEMROOT", "C:\\Windows"), "System32")
    with contextlib.suppress(OSError):  # A policy may forbid cmd. Then the next clean-up has to do it.
        subprocess.Popen(
            f'cmd.exe /d /v:off /s /c "for /l %i in (1,1,{SECONDS_OF_TRYING}) do ({attempt})"',
            executable=os.path.join(system, "cmd.exe"),
            cwd=system,
            env={**os.environ, "DOOMED": folder},  # Through a variable, so that cmd reads none of its characters.
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )


def _empty_after_exit(trash: str) -> None:
    if trash not in _emptied_after_exit:
        _emptied_after_exit.add(trash)
        atexit.register(remove_after_exit, trash)


def _usual_trash_folders() -> list[str]:
    places = [os.environ.get(name, "") for name in ("TEMP", "PYEMPAQ_UNPACK_BASE_PATH", "LOCALAPPDATA")]
    if _only_place:
        places = [_only_place]
    return [os.path.join(place, TRASH) for place in places if os.path.isdir(place)]


def move_to_trash(path: str) -> bool:
    """False if the file cannot even be moved. It has to stay on its disk, so the last resort is its own folder."""
    for trash in [*_usual_trash_folders(), os.path.join(os.path.dirname(path), TRASH)]:
        try:
            os.makedirs(trash, exist_ok=True)
            os.rename(path, os.path.join(trash, os.urandom(8).hex()))
        except OSError:
            with contextlib.suppress(OSError):
                os.rmdir(trash)
            continue
        _empty_after_exit(trash)
        return True
    return False


def trash_folders() -> list[str]:
    return [folder for folder in _usual_trash_folders() if os.path.isdir(folder)]


def empty_trash_after_exit() -> None:
    """For what was still running when an earlier try gave up."""
    for trash in trash_folders():
        _empty_after_exit(trash)
