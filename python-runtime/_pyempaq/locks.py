"""OS locks, which die with their holder. docs/architecture.md describes the protocol."""

from __future__ import annotations

import errno
import os
import sys
import time
from contextlib import contextmanager
from typing import Iterator

from . import progress
from .layout import make_private_folder

SETUP_LOCK = "setup.lock"
FIRST_CLAIM_BYTE = 2**30  # As in warm.claim.
CLAIM_BYTES = 2**24
UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)

# Installers inherit these, so one that outlives a killed parent still keeps the next run out.
held: list[int] = []


def open_lock_file(path: str) -> int:
    return os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0), 0o600)


def try_lock(fd: int, all_claims: bool = False) -> bool:
    """Take a setup lock or, on a launch file, every byte that a running instance could hold."""
    os.lseek(fd, FIRST_CLAIM_BYTE, 0)
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(fd, msvcrt.LK_NBLCK, CLAIM_BYTES)
        elif all_claims:
            os.lockf(fd, os.F_TLOCK, CLAIM_BYTES)
        else:
            import fcntl

            fcntl.flock(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # On a file system without locks, running unguarded beats not running.
        return error.errno in UNSUPPORTED
    return True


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
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(fd, fcntl.LOCK_UN)  # A build daemon may have inherited the descriptor.
            except OSError:
                pass
        os.close(fd)
