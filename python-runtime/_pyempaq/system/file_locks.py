"""The system's own locks on a file, which die with their holder."""

from __future__ import annotations

import errno
import os
import sys

FIRST_CLAIM_BYTE = 2**30  # As in launch.py.
CLAIM_BYTES = 2**24
# On a file system without locks, a lock counts as taken: running unguarded beats not running.
UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)


def open_lock_file(path: str) -> int:
    return os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0), 0o600)


def try_lock_all_claims(fd: int) -> bool:
    """Take every byte of a launch file that a running instance could hold."""
    os.lseek(fd, FIRST_CLAIM_BYTE, os.SEEK_SET)
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(fd, msvcrt.LK_NBLCK, CLAIM_BYTES)
        else:
            os.lockf(fd, os.F_TLOCK, CLAIM_BYTES)
    except OSError as error:
        return error.errno in UNSUPPORTED
    return True


def try_setup_lock(fd: int) -> bool:
    if sys.platform == "win32":
        return try_lock_all_claims(fd)  # Windows has no flock, so the same bytes stand for the file.
    import fcntl

    try:
        fcntl.flock(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in (*UNSUPPORTED, errno.EBADF)  # NFS locks no folder, as none is open for writing.
    return True


def unlock(fd: int) -> None:
    """Give up a setup lock and close its file."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(fd, fcntl.LOCK_UN)  # A build daemon may have inherited the descriptor.
        except OSError:
            pass
    os.close(fd)
