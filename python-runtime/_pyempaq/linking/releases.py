"""Where a program's newest release lies, and what its manifest says."""

from __future__ import annotations

import io
import json
import os
import re
from typing import Any

from ..errors import Failure
from ..network import Client, DownloadFailed

LARGEST_MANIFEST = 100_000
# Users run what a mirror serves. The installers hold the same pattern.
SAFE_MIRROR = r"https://[^\s\x22]+|http://(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(/[^\s\x22]*)?"


class NoRelease(Failure):
    """The server has answered that there is no manifest."""


def releases_url(published: str) -> str:
    """The folder that holds the newest release."""
    mirror = os.environ.get("PYEMPAQ_RELEASE_MIRROR")
    if not mirror:
        return published
    if not re.fullmatch(SAFE_MIRROR, mirror):
        raise Failure("PYEMPAQ_RELEASE_MIRROR must be a folder's URL, with https, or with http on loopback.")
    return mirror.rstrip("/")


def read_manifest(url: str) -> dict[str, Any]:
    def refuse_if_large(done: int, _total: int) -> None:
        if done > LARGEST_MANIFEST:
            raise DownloadFailed("it is too large", is_final=True)

    content = io.BytesIO()
    try:
        response = Client().download(url, content, report=refuse_if_large)
        if url.startswith("https:") and not response.url.startswith("https:"):
            raise DownloadFailed("it leads to an address that is not secure")
        manifest: dict[str, Any] = json.loads(content.getvalue())
        if not (re.fullmatch(r"[0-9a-f]{64}", manifest["sha256"]) and re.fullmatch(r"[^/\\]+", manifest["file"])):
            raise ValueError
        return manifest
    except DownloadFailed as error:
        kind = NoRelease if error.status == 404 else Failure
        raise kind(f"could not look for an update at {url} ({error}).") from None
    except (KeyError, TypeError, ValueError):
        raise Failure(f"could not look for an update: {url} does not describe a release.") from None
