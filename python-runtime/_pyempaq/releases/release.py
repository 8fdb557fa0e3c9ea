"""One release, as its manifest describes it."""

from __future__ import annotations

import re
from typing import Any, Callable, NamedTuple
from urllib.parse import quote

from ..errors import printable
from ..linking.version_order import is_newer
from ..pyz import Pack
from ..system.host import this_platform

LONGEST_VERSION = 200


def as_shown(version: object) -> str:
    return printable(str(version or ""))[:LONGEST_VERSION]


class Release(NamedTuple):
    version: str  # It may be empty.
    sha256: str  # Of the pack.
    pack_url: str
    standalone_url: str  # Of the file for this machine. Empty if there is none.

    def is_update_of(self, version: str | None, sha256_of_pack: Callable[[], str]) -> bool:
        """If the versions cannot be compared, any other file counts as an update."""
        is_higher = is_newer(self.version, version)
        return self.sha256 != sha256_of_pack() if is_higher is None else is_higher

    def download_in_place_of(self, pack: Pack) -> str:
        if pack.is_standalone_file() and self.standalone_url:
            return self.standalone_url
        return self.pack_url


def _url_in(folder: str, name: str) -> str:
    if not re.fullmatch(r"[^/\\]+", name):
        raise ValueError("the file lies outside the folder")
    return f"{folder}/{quote(name)}"


def release_in(folder: str, manifest: dict[str, Any]) -> Release:
    """`folder` is a URL. Raises one of Python's own errors if this is no manifest."""
    if not re.fullmatch(r"[0-9a-f]{64}", manifest["sha256"]):
        raise ValueError("there is no digest")
    standalone_file = manifest.get("standalone", {}).get(this_platform())
    return Release(
        version=as_shown(manifest.get("version")),
        sha256=manifest["sha256"],
        pack_url=_url_in(folder, manifest["file"]),
        standalone_url=_url_in(folder, standalone_file) if standalone_file else "",
    )
