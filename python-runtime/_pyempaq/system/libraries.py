"""Which shared libraries this machine has."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..metadata import SystemNeeds


def _loads(library: str) -> bool:
    try:
        import ctypes
    except ImportError:
        return True  # There is no telling.
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def unmet(needs: SystemNeeds) -> SystemNeeds | None:
    lacking = {library: package for library, package in needs["libraries"].items() if not _loads(library)}
    return {**needs, "libraries": lacking} if lacking else None


def describe_lack(needs: SystemNeeds) -> str:
    packages = dict.fromkeys(filter(None, needs["libraries"].values()))
    problem = f"This system lacks {', '.join(needs['libraries'])}, which the program needs."
    return f"{problem} {needs['advice']} {' '.join(packages)}" if packages else problem
