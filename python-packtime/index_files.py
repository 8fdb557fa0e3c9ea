"""What the indexes offer of some packages, and the digests of those files: JSON in, JSON out.

It borrows the runtime's code, so that it asks the same indexes, in the same way, as an install would.
"""

from __future__ import annotations

import hashlib
import json
import os
import pathlib
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser
from typing import Any, NamedTuple
from urllib.parse import quote, unquote, urldefrag, urljoin, urlsplit

sys.path.insert(0, os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "python-runtime"))

from _pyempaq.dependencies.index.finder import Finder, NoHtml, folder_at
from _pyempaq.dependencies.pip_settings import read_settings
from _pyempaq.errors import Doubt, Failure
from _pyempaq.install.records import normalize
from _pyempaq.network import DownloadFailed

THREADS = 8
CHUNK = 1 << 20
ALGORITHMS = ("md5", "sha1", "sha224", "sha256", "sha384", "sha512")
LOGIN_REFUSED = (401, 403)
# A server that has failed this often is down, and each further request would only wait.
MOST_FAILURES = 8
# With these, uv sees other files than we would.
LEFT_TO_UV = {"keyring-provider", "uploaded-prior-to", "a SOCKS proxy"}
# uv needs these to choose a release, and to read its metadata without the whole wheel.
PASSED_ON = ("data-requires-python", "data-core-metadata", "data-dist-info-metadata")


class Place(NamedTuple):
    """Where to look for a package's files."""

    url: str
    is_index: bool  # False for a list of links.


class Anchors(HTMLParser):
    """Parses in full. The runtime's quick scan has pip to fall back on, but a link missed here would change a lock."""

    def __init__(self, base: str) -> None:
        super().__init__()
        self.base = base
        self.found: list[dict[str, str]] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        if tag == "base":
            self.base = urljoin(self.base, attributes.get("href", ""))
        elif tag == "a" and "href" in attributes:
            self.found.append({**attributes, "href": urljoin(self.base, attributes["href"])})


def release_pattern(version: str) -> str:
    """Matches the start of each spelling of a version's numbers: 1.2.0 may also be 1.2 or 01.02."""
    without_epoch = version.split("!")[-1].lstrip("v")
    release = re.split(r"[^\d.]", without_epoch)[0]
    without_last_zeros = re.sub(r"(\.0+)*\.?$", "", release)
    numbers = [number.lstrip("0") for number in without_last_zeros.split(".")]
    return r"\.".join(f"0*{number}" for number in numbers)


def without_other_versions(page: str, versions: list[str]) -> str:
    """Parsing thousands of links is slow. This keeps each that may be of one of these versions."""
    releases = "|".join(release_pattern(version) for version in versions)
    # The numbers follow the package's name, or the "!" of an epoch, which a URL spells %21.
    wanted = re.compile(rf"(-v?|!|%21)({releases})")
    head, *links = re.split(r"(?i)<a\s", page)
    return head + "".join(f"<a {link}" for link in links if wanted.search(link))


class Indexes:
    def __init__(self, request: dict[str, Any]) -> None:
        self.finder = Finder(read_settings(), request["options"], request["folder"])
        self.failures: dict[str, list[DownloadFailed]] = {}  # By server.

    def _with_login(self, url: str) -> str:
        parts = urlsplit(url)
        login = self.finder.client.logins.get((parts.scheme, parts.netloc))
        if not login:
            return url
        return parts._replace(netloc=f"{quote(login, safe=':')}@{parts.netloc}").geturl()

    def _anchors(self, url: str, versions: list[str], is_index: bool) -> list[dict[str, str]]:
        folder = None if is_index else folder_at(url)
        if folder:
            return [{"href": pathlib.Path(folder, name).as_uri()} for name in sorted(os.listdir(folder))]
        page, base = self.finder.page(url, is_index)
        parser = Anchors(base)
        parser.feed(without_other_versions(page, versions))
        return parser.found

    def _files_at(self, url: str, package: dict[str, Any], is_index: bool) -> list[dict[str, Any]]:
        files = []
        for anchor in self._anchors(url, package["versions"], is_index):
            address, fragment = urldefrag(anchor["href"])
            name = unquote(urlsplit(address).path.split("/")[-1])
            algorithm, _, digest = fragment.partition("=")
            if normalize(name).startswith(package["name"] + "-"):
                file = {
                    "name": name,
                    "url": self._with_login(address),
                    "hashes": [f"{algorithm}:{digest.lower()}"] if algorithm in ALGORITHMS else [],
                    "attributes": {key: anchor[key] for key in PASSED_ON if key in anchor},
                }
                files.append(file)
        return files

    def _places(self, package: dict[str, Any]) -> list[Place]:
        finder = self.finder
        lists = [item["value"] for item in package["options"] if item["option"] == "find-links"]
        indexes = [item["value"] for item in package["options"] if item["option"] != "find-links"]
        if not package["isTiedEverywhere"]:
            indexes = [*finder.indexes, *indexes]
        places = [Place(finder.url_of(place), is_index=False) for place in (*finder.lists, *lists)]
        if not finder.has_no_index:
            places += [Place(finder.url_in_index(index, package["name"]), is_index=True) for index in indexes]
        return places

    def files_of(self, package: dict[str, Any]) -> dict[str, Any]:
        """As `Listing` in src/pack/lock/allowed/index-files.ts. An empty one leaves the package to uv."""
        if self.finder.unfollowed & LEFT_TO_UV:
            return {}
        listing: dict[str, Any] = {"files": []}
        for url, is_index in self._places(package):
            failures = self.failures.setdefault(urlsplit(url).netloc, [])
            try:
                if len(failures) >= MOST_FAILURES:
                    raise failures[0]
                listing["files"] += self._files_at(url, package, is_index)
            except NoHtml:
                return {}
            except DownloadFailed as error:
                reason = f"the index cannot be asked for {package['name']} ({error})"
                if error.status in LOGIN_REFUSED:
                    listing["refusal"] = reason  # Some indexes say so of every package that they lack.
                    continue
                failures.append(error)
                # uv has certificates of its own, and follows "trusted-host".
                return {} if "CERTIFICATE_VERIFY_FAILED" in str(error) else {"fault": reason}
        return listing

    def hashes_of(self, url: str) -> dict[str, Any]:
        """Has either `hashes` or `fault`."""
        digests = [hashlib.new(algorithm) for algorithm in ALGORITHMS if algorithm in hashlib.algorithms_available]
        with tempfile.TemporaryFile() as file:
            try:
                self.finder.client.download(url, file)
            except (Doubt, DownloadFailed) as error:
                return {"fault": f"{url} cannot be downloaded ({error})"}
            file.seek(0)
            for chunk in iter(lambda: file.read(CHUNK), b""):
                for digest in digests:
                    digest.update(chunk)
        return {"hashes": [f"{digest.name}:{digest.hexdigest()}" for digest in digests]}


def answer(question: str, request: dict[str, Any]) -> list[Any]:
    indexes = Indexes(request)
    with ThreadPoolExecutor(THREADS) as pool:
        if question == "list-files":
            return list(pool.map(indexes.files_of, request["packages"]))
        return list(pool.map(indexes.hashes_of, request["urls"]))


if __name__ == "__main__":
    try:
        json.dump(answer(sys.argv[1], json.load(sys.stdin.buffer)), sys.stdout)
    except Failure as error:
        sys.exit(str(error))
