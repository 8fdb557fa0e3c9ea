"""The runtime's own failures and exit codes."""

from __future__ import annotations

import errno

USAGE = 2
RESTRICTION_NOT_MET = 64
BASE_MISSING = 65
BASE_NOT_A_FOLDER = 66
UNKNOWN_ACTION = 67
SETUP_FAILED = 68
DAMAGED = 69

WINDOWS_PATH_TOO_LONG = 206


class Failure(Exception):
    """Ends the run with one plain line and an exit code."""

    def __init__(self, message: str, code: int = SETUP_FAILED) -> None:
        super().__init__(message)
        self.code = code


class Doubt(Exception):
    """We cannot be sure of doing what pip would do, so pip or uv takes over."""


class Interrupted(BaseException):
    """A signal, or the Cancel button, ended the setup."""

    def __init__(self, signal_number: int) -> None:
        self.signal_number = signal_number


def printable(text: str) -> str:
    """For a server's words, which must not steer a terminal."""
    return "".join(character if character.isprintable() else "?" for character in text.strip())


def damaged(detail: object) -> Failure:
    return Failure(f"this file is damaged ({detail}). Download it again.", DAMAGED)


def elsewhere(kind: str) -> str:
    """The advice to install in another folder, of the given kind."""
    return f"set PYEMPAQ_UNPACK_BASE_PATH to a folder {kind}."


def explain(error: OSError) -> Failure:
    """Turn the system's error into its cause and a remedy."""
    what = f"could not set up: {error.strerror or error}"
    if error.filename:
        what += f": {error.filename}"
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "Free some disk space, or " + elsewhere("on another disk")
    elif error.errno == errno.ENAMETOOLONG or getattr(error, "winerror", 0) == WINDOWS_PATH_TOO_LONG:
        remedy = "The path is too long: " + elsewhere("with a short path")
    else:
        remedy = "Check that folder's owner and permissions, or " + elsewhere("that you can write to")
    return Failure(f"{what}. {remedy}")
