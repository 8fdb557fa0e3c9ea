"""Keep the user's settings for their own Python away from one that we supplied.

Whatever starts such a Python sets these variables, and the program's start takes them away again. Python takes an empty
one for unset. A standalone file's starters have the same list.
"""

from __future__ import annotations

from ..pyz import Pack
from .layout import Layout

FOR_ANY_PACK = {"PYTHONHOME": "", "PYTHONPLATLIBDIR": ""}
FOR_STANDALONE = {**FOR_ANY_PACK, "PYTHONDONTWRITEBYTECODE": "", "PYTHONNOUSERSITE": "1"}


def shield_for(python: str, pack: Pack, layout: Layout) -> dict[str, str]:
    """Empty for a Python of the user's own."""
    if not layout.part_that_holds(python):
        return {}
    return FOR_STANDALONE if pack.metadata["standalone"] else FOR_ANY_PACK


def shell_line(shield: dict[str, str]) -> str:
    assignments = " ".join(f"{name}={value}" for name, value in shield.items())
    return f"export {assignments}\n" if shield else ""
