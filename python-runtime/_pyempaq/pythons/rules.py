"""When a pack looks for another Python, and which of several it takes. These rules look at no machine."""

from __future__ import annotations

import enum
from typing import TYPE_CHECKING, Iterable, NamedTuple

from ..restrictions import OWN_WHEEL

if TYPE_CHECKING:
    from ..metadata import OtherPython
    from .find import Candidate

MODULES = "modules"
WHEELS = "wheels"
TOO_OLD = "too-old"
TOO_NEW = "too-new"
STORE = "store"
WORST_FIRST = (MODULES, WHEELS, TOO_OLD, TOO_NEW, STORE)


class Start(NamedTuple):
    """How the pack has come to run under this Python."""

    is_by_script: bool  # An installer, a launcher, a repair or an update has only reached some Python.
    is_named_by_user: bool  # That script has followed PYEMPAQ_USE_PYTHON.
    is_handed_over: bool  # Another Python has given way to this one.


class Search(enum.Enum):
    NONE = enum.auto()
    FOR_BEST = enum.auto()
    FOR_WHEELS = enum.auto()  # Only for a Python that has wheels which this one lacks.


def binding_problems(problems: dict[str, str], ignored: list[str]) -> list[str]:
    """Without a wheel of the project's own there is nothing to run, so that cannot be ignored."""
    return [problem for name, problem in problems.items() if name not in ignored or name == OWN_WHEEL]


def search_due(start: Start, options: OtherPython | None, fits: bool) -> Search:
    """`options` are the pack's setting "python"."""
    if start.is_handed_over or start.is_named_by_user:
        return Search.NONE
    if start.is_by_script:
        return Search.FOR_BEST
    if not options:
        return Search.NONE
    return Search.FOR_WHEELS if fits else Search.FOR_BEST


def may_look_at_installed(start: Start, options: OtherPython | None) -> bool:
    """Otherwise only the Pythons that the project downloads count."""
    return start.is_by_script or bool(options and options["find"])


def least_flawed(candidates: Iterable[Candidate]) -> Candidate | None:
    """One flaw outweighs all lesser ones together. On a tie the first wins."""
    return min(candidates, key=lambda candidate: [kind in candidate.flaws for kind in WORST_FIRST], default=None)
