"""One writer at a time in a folder. docs/architecture.md describes the protocol."""

from __future__ import annotations

import errno
import os
import sys
import time
from contextlib import contextmanager
from typing import Iterator

from ..system.file_locks import open_lock_file, try_lock, unlock
from ..ui import progress
from .layout import make_private_folder

SETUP_LOCK = "setup.lock"

# Installers inherit these, so one that outlives a killed parent still keeps the next run out.
held: list[int] = []


def _acquire(folder: str, wait: bool) -> int | None:
    path = os.path.join(folder, SETUP_LOCK)
    for attempts_left in reversed(range(100)):
        fd = None
        try:
            make_private_folder(folder)
            fd = open_lock_file(path)
            while not try_lock(fd):
                if not wait:
                    return None
                progress.step("waiting for another run to finish setting up")
                time.sleep(0.03)
            if os.path.samestat(os.fstat(fd), os.stat(path)):
                locked, fd = fd, None
                return locked
        except (FileNotFoundError, FileExistsError, PermissionError) as error:
            # The holder removed the folder meanwhile; Windows reports that as a denial.
            if not attempts_left or (isinstance(error, PermissionError) and sys.platform != "win32"):
                raise
            time.sleep(0.01)
        finally:
            if fd is not None:
                os.close(fd)
    raise OSError(errno.EBUSY, "The lock file keeps changing", path)


@contextmanager
def setup_lock(folder: str, wait: bool = True) -> Iterator[bool]:
    """Create the folder and be its only writer. Yields False if it is busy and `wait` is off."""
    fd = _acquire(folder, wait)
    if fd is None:
        yield False
        return
    held.append(fd)
    try:
        yield True
    finally:
        held.remove(fd)
        unlock(fd)
