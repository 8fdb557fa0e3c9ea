"""The variables by which scripts and packs instruct a pack. docs/format.md says who sets and reads each.

Each install has a copy, beside that of launch.py. Python 2.7 loads it too, so it keeps to the old syntax.
"""

import os
import sys

ACTIVATED = "_PYEMPAQ_ACTIVATED"
ANSWER = "_PYEMPAQ_ANSWER"
CLAIM = "_PYEMPAQ_CLAIM"
COMMAND = "_PYEMPAQ_COMMAND"
FINDER = "_PYEMPAQ_FINDER"
HANDED_OVER = "_PYEMPAQ_HANDED_OVER"
IGNORED = "_PYEMPAQ_IGNORED"
LAUNCHED = "_PYEMPAQ_LAUNCHED"
LINKED = "_PYEMPAQ_LINKED"
STANDALONE = "_PYEMPAQ_STANDALONE"
STARTS_NEXT = "_PYEMPAQ_STARTS_NEXT"
SWITCH = "_PYEMPAQ_SWITCH"
UNSEEN = "_PYEMPAQ_UNSEEN"
WINDOW = "_PYEMPAQ_WINDOW"

FOR_ONE_START = (
    CLAIM, COMMAND, FINDER, HANDED_OVER, LAUNCHED, LINKED, STANDALONE, STARTS_NEXT, SWITCH, UNSEEN, WINDOW,
    "PYEMPAQ_ACTION", "PYEMPAQ_EPHEMERAL", "PYEMPAQ_IGNORE_RESTRICTIONS",
)  # fmt: skip

withheld = {}  # type: dict[str, str]


def withhold_from_children():  # type: () -> None
    """Any child may be a pack, or start one, which would take these for its own."""
    for name in FOR_ONE_START:
        if name in os.environ:
            withheld[name] = os.environ.pop(name)


def read_variable(name):  # type: (str) -> str
    return os.environ.get(name) or withheld.get(name, "")


def is_on(value):  # type: (str) -> bool
    return value.strip().lower() not in ("", "0", "false", "no")


def give_up_claim():  # type: () -> None
    """A starter has claimed the Python that it supplied. From the start of a program, its install's claim does."""
    claim = os.environ.pop(CLAIM, "") or withheld.pop(CLAIM, "")
    try:
        if claim and sys.platform == "win32":
            import _winapi

            _winapi.CloseHandle(int(claim))
        elif claim:
            os.close(int(claim))
    except OSError:
        pass  # A wrapper between the starter and this process has closed it.
