"""Downloads for packing and for the smoke test: JSON in, JSON out.

It borrows the runtime's code, so that proxies, certificates and mirrors mean the same as for a user.
"""

from __future__ import annotations

import io
import json
import os
import sys
from typing import Any

sys.path.insert(0, os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "python-runtime"))

from _pyempaq.errors import Failure
from _pyempaq.fetch.download import download
from _pyempaq.fetch.receive import receive
from _pyempaq.network import DownloadFailed, Manners
from _pyempaq.releases.find import NoRelease, find_release


class Answered(Exception):
    """Ends a download at its first bytes."""


def fetch_release(request: dict[str, Any]) -> str | None:
    """Save the pack that `update` would get as `file`. Return why that was not possible, if it was not."""
    try:
        release = find_release(request["publish"])
        download(release.pack_url, request["file"], release.sha256, "the pack")
    except NoRelease:
        return f"there is no release at {request['publish']['url']} yet."
    except Failure as failure:
        return f"it cannot be reached: {failure}"
    return None


def fetch_file(request: dict[str, str]) -> str | None:
    """Save `url` as `file`. Return why that was not possible, if it was not."""
    try:
        download(request["url"], request["file"], request["sha256"], request["label"])
    except Failure as failure:
        return str(failure)
    except OSError as error:
        return f"could not save {request['label']}: {error}."
    return None


def why_unreachable(request: dict[str, str]) -> str | None:
    """None if the server has the file, or says that it has none. Either way the network is not to blame."""

    def stop(_done: int, _total: int) -> None:
        raise Answered

    try:
        receive(request["url"], io.BytesIO(), "", stop, Manners())
    except Answered:
        pass
    except DownloadFailed as error:
        if error.status not in (404, 410):
            return str(error)
    return None


if __name__ == "__main__":
    questions = {"fetch-file": fetch_file, "fetch-release": fetch_release, "why-unreachable": why_unreachable}
    answer = questions[sys.argv[1]]
    request = json.load(sys.stdin.buffer)
    json.dump(answer(request), sys.stdout)
