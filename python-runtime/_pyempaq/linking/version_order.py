"""Compare versions as PEP 440 does, and as packing does."""

from __future__ import annotations

import math
import re
from typing import Any

VERSION = re.compile(
    r"""v? (?:(?P<epoch>\d+)!)? (?P<release>\d+(?:\.\d+)*)
    (?: [-_.]? (?P<stage>alpha|beta|preview|pre|rc|a|b|c) [-_.]? (?P<stage_number>\d*) )?
    (?P<post> -\d+ | [-_.]? (?:post|rev|r) [-_.]? \d* )?
    (?P<dev> [-_.]? dev [-_.]? \d* )?
    (?: \+ (?P<local> [a-z0-9]+ (?:[-_.][a-z0-9]+)* ) )?""",
    re.VERBOSE | re.ASCII,
)
STAGES = {"a": 1, "alpha": 1, "b": 2, "beta": 2, "c": 3, "pre": 3, "preview": 3, "rc": 3}
BEFORE_ANY_STAGE, FINAL = 0, 4
LOCAL_PART_WITH_HASH = r"\+.*[0-9a-f]{7}.*"


def _number_in(text: str) -> int:
    return int(re.sub(r"\D", "", text) or 0)


def _local_key(local: str) -> list[tuple[int, str]]:
    """Any number comes after any word."""
    return [(int(part), "") if part.isdigit() else (-1, part) for part in re.findall(r"[a-z0-9]+", local)]


def _sort_key(version: str | None) -> tuple[Any, ...] | None:
    """None for text that is no version."""
    match = VERSION.fullmatch((version or "").lower())
    if not match:
        return None
    release = [int(part) for part in match["release"].split(".")]
    while release and release[-1] == 0:
        release.pop()
    if match["stage"]:
        stage = STAGES[match["stage"]], _number_in(match["stage_number"])
    elif match["dev"] and not match["post"]:
        stage = BEFORE_ANY_STAGE, 0
    else:
        stage = FINAL, 0
    post = _number_in(match["post"]) if match["post"] else -1
    dev = _number_in(match["dev"]) if match["dev"] else math.inf
    return int(match["epoch"] or 0), release, stage, post, dev, _local_key(match["local"] or "")


def is_version(text: str | None) -> bool:
    return _sort_key(text) is not None


def is_newer(version: str | None, than: str | None) -> bool | None:
    """None if the two cannot be compared."""
    ours, theirs = _sort_key(version), _sort_key(than)
    if ours is None or theirs is None:
        return None
    return ours > theirs


def is_surely_newer(version: str | None, than: str | None) -> bool:
    """For holding on to a version against one that the user has brought. The order of commits' hashes means nothing."""
    ours, theirs = (re.sub(LOCAL_PART_WITH_HASH, "", text or "") for text in (version, than))
    return bool(is_newer(ours, theirs))
