"""Decide on this machine the markers that the packer has parsed."""

from __future__ import annotations

import operator
import os
import platform
import re
import sys
from typing import TYPE_CHECKING, Callable

from ...errors import Doubt

if TYPE_CHECKING:
    from ...metadata import Marker

VARIABLES: dict[str, Callable[[], str]] = {
    "python_version": lambda: "{}.{}".format(*sys.version_info),
    "python_full_version": lambda: "{}.{}.{}".format(*sys.version_info),
    "implementation_name": lambda: sys.implementation.name,
    "implementation_version": lambda: "{}.{}.{}".format(*sys.implementation.version),
    "os_name": lambda: os.name,
    "sys_platform": lambda: sys.platform,
    "platform_system": platform.system,
    "platform_machine": platform.machine,
    "platform_release": platform.release,
    "platform_version": platform.version,
    "platform_python_implementation": platform.python_implementation,
    "extra": str,
}
ORDER = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
NUMBERS = r"\d+(\.\d+)*"


def _compare(left: str, sign: str, right: str) -> bool | None:
    if sign.endswith("in"):
        return (left in right) == (sign == "in")
    if sign in ORDER and re.fullmatch(NUMBERS, left) and re.fullmatch(NUMBERS + r"(\.\*)?", right):
        ours, theirs = ([int(part) for part in side.rstrip(".*").split(".")] + [0] * 4 for side in (left, right))
        length = right.count(".") if right.endswith("*") else 4
        return bool(ORDER[sign](ours[:length], theirs[:length]))
    is_plain_text = sign in ("==", "!=") and not right[:1].isdigit()
    return bool(ORDER[sign](left, right)) if is_plain_text else None


def _verdict(marker: Marker) -> bool | None:
    left, sign, right = marker["left"], marker["operator"], marker["right"]
    if isinstance(left, str) and isinstance(right, str):
        ours, theirs = (side[1:-1] if side[0] in "'\"" else VARIABLES[side]() for side in (left, right))
        return _compare(ours, sign, theirs)
    verdicts = [_verdict(side) for side in (left, right) if not isinstance(side, str)]
    settling = sign == "or"
    return settling if settling in verdicts else None if None in verdicts else not settling


def holds(marker: Marker | None) -> bool:
    verdict = _verdict(marker) if marker else True
    if verdict is None:
        raise Doubt(f"cannot decide {format_marker(marker or '')}")
    return verdict


def format_marker(marker: Marker | str) -> str:
    if isinstance(marker, str):
        return marker
    return f"({format_marker(marker['left'])} {marker['operator']} {format_marker(marker['right'])})"
