"""Order git tags as the release step does, in src/formats/versions/tags.ts."""

from __future__ import annotations

import re

from ..linking.version_order import is_newer, is_version

LONGEST_TAG = 250
POSSIBLE_START_OF_VERSION = r"(?<![0-9.])[0-9]"


def version_in(tag: str) -> str | None:
    """None for a tag such as "nightly"."""
    if len(tag) > LONGEST_TAG:
        return None
    for found in re.finditer(POSSIBLE_START_OF_VERSION, tag):
        prefix, version = tag[: found.start()], tag[found.start() :]
        is_dotted = re.match(r"[0-9]+\.[0-9]", version)
        follows_word = prefix.lower() not in ("", "v")
        # Behind a word, a lone number is more likely a date or a count of builds.
        if (is_dotted or not follows_word) and is_version(version):
            return version
    return None


def highest(tags: list[str]) -> str:
    """GitHub lists the newest first, but that may be a fix for an older line."""
    best = tags[0]
    for tag in tags:
        if is_newer(version_in(tag), version_in(best)):
            best = tag
    return best
