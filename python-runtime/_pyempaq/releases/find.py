"""Ask for a program's newest release."""

from __future__ import annotations

import io
import json
import os
import re
from typing import TYPE_CHECKING, Any
from urllib.parse import quote, unquote

from ..errors import Failure
from ..fetch.receive import receive
from ..network import DownloadFailed, Manners
from .release import Release, release_in
from .tags import highest

if TYPE_CHECKING:
    from ..metadata import Publish

LARGEST_MANIFEST = 100_000
LARGEST_LISTING = 50_000_000
RELEASES_ON_A_PAGE = 100
MOST_PAGES = 5
# Users run what a mirror serves. The installers hold the same pattern.
SAFE_MIRROR = r"https://[^\s\x22]+|http://(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(/[^\s\x22]*)?"
LATEST_ON_GITHUB = r"(?P<server>https?://[^/]+)/(?P<repository>[^/]+/[^/]+)/releases/latest/download"
RATE_LIMITED = (403, 429)
MALFORMED = (AttributeError, KeyError, TypeError, ValueError)
# No digest vouches for a manifest, so https has to.
WHEN_ASKED = Manners(may_leave_https=False)
UNASKED = Manners(may_leave_https=False, attempts=1, reads_netrc=False)


class NoRelease(Failure):
    """The server has answered that it has no such file."""


def _latest_folder(published: str) -> str:
    mirror = os.environ.get("PYEMPAQ_RELEASE_MIRROR")
    if not mirror:
        return published
    if not re.fullmatch(SAFE_MIRROR, mirror):
        raise Failure("PYEMPAQ_RELEASE_MIRROR must be a folder's URL, with https, or with http on loopback.")
    return mirror.rstrip("/")


def _read_json(url: str, largest: int, manners: Manners = WHEN_ASKED) -> Any:
    def refuse_if_large(done: int, _total: int) -> None:
        if done > largest:
            raise DownloadFailed("it is too large", is_final=True)

    content = io.BytesIO()
    try:
        receive(url, content, "", refuse_if_large, manners)
    except DownloadFailed as error:
        kind = NoRelease if error.status == 404 else Failure
        advice = " Try again in an hour." if error.status in RATE_LIMITED else ""
        raise kind(f"could not look for an update at {url} ({error}).{advice}") from None
    return json.loads(content.getvalue())


def _read_release(folder: str, publish: Publish, manners: Manners = WHEN_ASKED) -> Release:
    url = f"{folder}/{publish['manifest']}"
    try:
        return release_in(folder, _read_json(url, LARGEST_MANIFEST, manners))
    except MALFORMED:
        raise Failure(f"could not look for an update: {url} does not describe a release.") from None


def _is_usable(release: dict[str, Any], publish: Publish) -> bool:
    names = {asset["name"] for asset in release["assets"] if asset.get("state", "uploaded") == "uploaded"}
    has_files = {unquote(publish["manifest"]), unquote(publish["pack"])} <= names
    return has_files and not release["draft"] and not release["prerelease"]


def _newest_tag_with_files(server: str, repository: str, publish: Publish) -> str | None:
    api = "https://api.github.com" if server == "https://github.com" else f"{server}/api/v3"
    for page in range(1, MOST_PAGES + 1):
        url = f"{api}/repos/{repository}/releases?per_page={RELEASES_ON_A_PAGE}&page={page}"
        try:
            releases = _read_json(url, LARGEST_LISTING)
            tags = [release["tag_name"] for release in releases if _is_usable(release, publish)]
        except NoRelease:
            return None
        except MALFORMED:
            raise Failure(f"could not look for an update: {url} is no list of releases.") from None
        if tags:
            return highest(tags)
        if len(releases) < RELEASES_ON_A_PAGE:
            break
    return None


def glance_at_latest(publish: Publish) -> Release:
    """With one request, which carries no login and never goes to GitHub's rationed API."""
    return _read_release(_latest_folder(publish["url"]), publish, UNASKED)


def find_release(publish: Publish) -> Release:
    """GitHub's latest release may be another program's, or not yet have its files. Its API is asked only then."""
    folder = _latest_folder(publish["url"])
    try:
        return _read_release(folder, publish)
    except NoRelease:
        on_github = re.fullmatch(LATEST_ON_GITHUB, folder)
        if not on_github:
            raise
        server, repository = on_github["server"], on_github["repository"]
        tag = _newest_tag_with_files(server, repository, publish)
        if not tag:
            raise
        return _read_release(f"{server}/{repository}/releases/download/{quote(tag)}", publish)
