"""Find a pin's wheels where pip would look: in its indexes and its lists of links."""

from __future__ import annotations

import gzip
import html
import io
import os
import pathlib
import re
from typing import TYPE_CHECKING, Callable, Iterator, NamedTuple
from urllib.parse import quote, unquote, urljoin, urlsplit
from urllib.request import getproxies, url2pathname

from ...errors import Doubt, Failure
from ...network import Client, DownloadFailed

if TYPE_CHECKING:
    from ...metadata import Option, Pin

DEFAULT_INDEX = "https://pypi.org/simple/"
# With one of these, pip could take another file than we would, or reach it in another way.
UNFOLLOWED = {"trusted-host", "no-binary", "use-feature", "use-deprecated", "keyring-provider", "uploaded-prior-to"}
PAGE_HEADERS = {"Accept": "application/vnd.pypi.simple.v1+html, text/html;q=0.9", "Accept-Encoding": "gzip"}
ANCHOR = r"""(?i)<(a|base)\s((?:"[^"]*"|'[^']*'|[^'">])*)>"""


class NoHtml(DownloadFailed):
    pass


class Link(NamedTuple):
    name: str
    url: str
    requires_python: str | None = None


def folder_at(url: str) -> str | None:
    """The path, if this is the URL of a folder on this machine."""
    path = url2pathname(urlsplit(url).path) if url.startswith("file:") else ""
    return path if os.path.isdir(path) else None


def _attribute(name: str, tag: str) -> str | None:
    match = re.search(rf"""(?i)(?:^|\s){name}\s*=\s*("[^"]*"|'[^']*'|\S+)""", tag)
    return html.unescape(match[1].strip("\"'")) if match else None


def _with_variables(text: str) -> str:
    return re.sub(r"\$\{([A-Z0-9_]+)\}", lambda match: os.environ.get(match[1]) or match[0], text)


class Finder:
    """`settings` are the user's, and `options` the project's, whose paths start at `folder`."""

    def __init__(self, settings: dict[str, str], options: list[Option], folder: str) -> None:
        self.folder = folder
        self.unfollowed = UNFOLLOWED & {*settings, *(item["option"] for item in options)}
        proxies = getproxies()
        if "proxy" not in settings and proxies.get("https", proxies.get("all", "")).startswith("socks"):
            self.unfollowed.add("a SOCKS proxy")
        self.client = Client(settings)
        self.lists = settings.get("find-links", "").split()
        self.indexes = [settings.get("index-url", DEFAULT_INDEX), *settings.get("extra-index-url", "").split()]
        self.has_no_index = "no-index" in settings
        for item in options:
            option, value = item["option"], _with_variables(item["value"])
            if option == "index-url":  # As in pip, it replaces all of the user's.
                self.indexes = [value]
            elif option in ("extra-index-url", "find-links"):
                (self.lists if option == "find-links" else self.indexes).append(value)
            self.has_no_index = self.has_no_index or option == "no-index"
        for url in self.indexes:
            self.client.without_login(url)

    def url_of(self, place: str) -> str:
        is_url = re.match(r"(?i)(https?|file):", place)
        return place if is_url else pathlib.Path(self.folder, os.path.expanduser(place)).absolute().as_uri()

    def page(self, url: str, is_index: bool) -> tuple[str, str]:
        """Its text, and the URL that it came from in the end. A page that is not there is empty."""
        if url.startswith("file:"):
            url += "index.html" if is_index else ""
            if not os.path.isfile(url2pathname(urlsplit(url).path)):
                return "", url
        content = io.BytesIO()
        try:
            response = self.client.download(url, content, headers=PAGE_HEADERS)
        except DownloadFailed as error:
            if error.status == 404:
                return "", url
            raise
        if "json" in response.headers.get("Content-Type", ""):
            raise NoHtml("it has no HTML pages")
        page = content.getvalue()
        if response.headers.get("Content-Encoding") == "gzip":
            try:
                page = gzip.decompress(page)
            except Exception as error:
                raise DownloadFailed(error) from None
        return page.decode("utf-8", "replace"), response.url

    def _links(self, place: str, pin: Pin, is_index: bool) -> Iterator[Link]:
        url = self.url_of(place)
        url = f"{url.rstrip('/')}/{pin['name']}/" if is_index else url
        folder = None if is_index else folder_at(url)
        if folder:
            names = [name for name in pin["wheels"] if os.path.isfile(os.path.join(folder, name))]
            yield from (Link(name, f"{url.rstrip('/')}/{quote(name)}") for name in names)
            return
        text, base = self.page(url, is_index)
        for kind, tag in re.findall(ANCHOR, text):
            if kind.lower() == "base":
                base = urljoin(base, _attribute("href", tag) or "")
            elif ".whl" in tag:
                href = _attribute("href", tag) or ""
                name = unquote(re.split(r"[?#]", href)[0].rpartition("/")[2])
                # A file of that name with another digest belongs to a namesake.
                may_be_namesake = "#sha256=" in href and not (is_index and pin["indexes"])
                if name in pin["wheels"] and (not may_be_namesake or href.endswith(pin["wheels"][name])):
                    yield Link(name, urljoin(base, href), _attribute("data-requires-python", tag))

    def find(self, pin: Pin, wanted: list[str], note: Callable[[str], None]) -> Link:
        """The first of `wanted` that is to be had."""
        if pin["location"]:
            return Link(wanted[0], self.url_of(_with_variables(pin["location"])))
        if self.unfollowed:
            raise Doubt(f"we do not follow {min(self.unfollowed)}")
        indexes = [] if self.has_no_index else [_with_variables(url) for url in pin["indexes"]] or self.indexes
        found: dict[str, Link] = {}
        has_read_all = True
        for place, is_index in [*((place, False) for place in self.lists), *((url, True) for url in indexes)]:
            try:
                found = {**{link.name: link for link in self._links(place, pin, is_index)}, **found}
            except DownloadFailed as error:
                has_read_all = False
                note(f"could not read {place} for {pin['name']}: {error}")
            if wanted[0] in found:
                break
        for name in wanted:
            if name in found:
                return found[name]
        if pin["indexes"] and indexes and has_read_all:  # pip would go on to ask the other indexes.
            raise Failure(f'could not install "{pin["name"]}": its own index no longer has the locked wheel.')
        raise Doubt(f"found no wheel of {pin['name']} {pin['version']} with the locked digest")
