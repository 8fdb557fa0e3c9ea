"""Downloads, through the user's proxy and with their certificates and logins."""

from __future__ import annotations

import base64
import hashlib
import ipaddress
import netrc
import os
import re
import sys
import threading
import time
from http.client import HTTPException
from typing import IO, Any, Callable, Mapping
from urllib import request
from urllib.error import HTTPError
from urllib.parse import unquote, urlsplit

ATTEMPTS = 3
TIMEOUT_SECONDS = 30
CHUNK = 1 << 16
BUNDLE_VARIABLES = ("PIP_CERT", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
MACOS_ROOTS = "/etc/ssl/cert.pem"

Report = Callable[[int, int], None]


class DownloadFailed(Exception):
    """A fault of the network or the server. If it is final, another try would not help."""

    def __init__(self, reason: object, is_final: bool = False, status: int = 0) -> None:
        super().__init__(reason)
        self.is_final, self.status = is_final, status


class WrongDigest(DownloadFailed):
    pass


class Cut(DownloadFailed):
    def __init__(self, or_else: str = "") -> None:
        super().__init__(f"the connection was cut{or_else}")


def tls_context(bundle: str | None, client_certificate: str | None, platform: str = sys.platform) -> Any:
    import ssl

    context = ssl.create_default_context()
    # From 3.13 on, Python asks more of a certificate's form than curl and pip do, and many companies' own roots fail.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    # python.org's Python for macOS has no roots until a script of its own is run.
    for roots in (bundle, MACOS_ROOTS if platform == "darwin" else None):
        if roots and os.path.exists(roots):
            context.load_verify_locations(*((None, roots) if os.path.isdir(roots) else (roots,)))
    if client_certificate:
        context.load_cert_chain(client_certificate)
    return context


def _from_network(action: Callable[[], Any], fault: Cut | None = None) -> Any:
    """Keeps network faults apart from those of the disk: both are OSErrors."""
    try:
        return action()
    except HTTPError as error:
        error.close()
        is_final = error.code < 500 and error.code not in (408, 429)
        raise DownloadFailed(f"the server answered {error.code}", is_final, error.code) from None
    except (OSError, HTTPException, ValueError) as error:
        raise fault or DownloadFailed(getattr(error, "reason", None) or error) from None


def _is_in_range(host: str, entry: str) -> bool:
    try:
        return ipaddress.IPv4Address(host) in ipaddress.IPv4Network(entry.strip(), strict=False)
    except ValueError:
        return False


class SystemProxies(request.ProxyHandler):
    """Follows ALL_PROXY and the ranges in NO_PROXY, as pip does and urllib does not."""

    def __init__(self) -> None:
        found = request.getproxies()
        self.exempt = found.get("no", "").split(",")
        if not found.get("all", "socks").startswith("socks"):  # urllib cannot speak SOCKS.
            found = {"http": found["all"], "https": found["all"], **found}
        super().__init__(found)

    def proxy_open(self, asked: request.Request, proxy: str, scheme: str) -> Any:
        if any(_is_in_range(urlsplit(asked.full_url).hostname or "", entry) for entry in self.exempt):
            return None
        return super().proxy_open(asked, proxy, scheme)


class Transfer:
    def __init__(self, file: IO[bytes], sha256: str, report: Report) -> None:
        self.file, self.sha256, self.report = file, sha256, report
        self.start_over()

    def start_over(self) -> None:
        self.file.seek(0)
        self.file.truncate()
        self.digest = hashlib.sha256()

    def receive(self, response: Any) -> None:
        rest = re.match(rf"bytes {self.file.tell()}-\d+/(\d+)", response.headers.get("Content-Range", ""))
        if not rest:
            self.start_over()
        total = int(rest[1] if rest else response.headers.get("Content-Length") or 0)
        # Unlike read, read1 never drops what has arrived before a fault.
        for chunk in iter(lambda: _from_network(lambda: response.read1(CHUNK), Cut()), b""):
            self.file.write(chunk)
            self.digest.update(chunk)
            self.report(self.file.tell(), total)
        if self.file.tell() < total:
            raise Cut()
        actual = self.digest.hexdigest()
        if self.sha256 and actual != self.sha256:
            if not total and not getattr(response, "chunked", True):  # Nothing marks the end of such a reply.
                raise Cut(", or the server has another file")
            self.start_over()
            raise WrongDigest(f"its SHA-256 is {actual}, not {self.sha256}", response.url.startswith("file:"))


class Client(request.BaseHandler):
    """`settings` are pip's, by their long names. One client serves many threads."""

    def __init__(self, settings: Mapping[str, str] | None = None) -> None:
        self.settings = settings or {}
        self.logins: dict[tuple[str, str], str] = {}
        self.https: Any = None
        self.turn = threading.Lock()
        proxy = self.settings.get("proxy")
        proxies = request.ProxyHandler({"http": proxy, "https": proxy}) if proxy else SystemProxies()
        handlers = (request.HTTPHandler, request.FileHandler, request.HTTPRedirectHandler, request.UnknownHandler)
        self.opener = request.OpenerDirector()
        for handler in (
            self,
            proxies,
            *(make() for make in handlers),
            request.HTTPDefaultErrorHandler(),
            request.HTTPErrorProcessor(),
        ):
            self.opener.add_handler(handler)

    def _https_handler(self) -> Any:
        with self.turn:  # Made when first needed, since loading the roots takes a while.
            if not self.https:
                bundles = [self.settings.get("cert", ""), *(os.environ.get(name, "") for name in BUNDLE_VARIABLES)]
                context = tls_context(next(filter(os.path.exists, bundles), None), self.settings.get("client-cert"))
                self.https = request.HTTPSHandler(context=context)
                self.https.add_parent(self.opener)
        return self.https

    def http_request(self, asked: request.Request) -> request.Request:
        """urllib calls this for each request, after a redirect too, so a login goes only to its own host."""
        parts = urlsplit(asked.full_url)
        login = self.logins.get((parts.scheme, parts.netloc)) or _login_in_netrc(parts.hostname or "")
        if login:
            asked.add_unredirected_header("Authorization", "Basic " + base64.b64encode(login.encode()).decode())
        return asked

    def https_request(self, asked: request.Request) -> Any:
        return self._https_handler().https_request(self.http_request(asked))

    def https_open(self, asked: request.Request) -> Any:
        return self._https_handler().https_open(asked)

    def without_login(self, url: str) -> str:
        """A login in the URL is remembered for its host."""
        parts = urlsplit(url)
        login, _, host = parts.netloc.rpartition("@")
        if login and (parts.password is not None or not _login_in_netrc(parts.hostname or "")):
            self.logins[parts.scheme, host] = f"{unquote(parts.username or '')}:{unquote(parts.password or '')}"
        return parts._replace(netloc=host, fragment="").geturl()

    def _open(self, url: str, headers: dict[str, str], start: int) -> Any:
        wanted = {"Range": f"bytes={start}-"} if start else {}
        asked = request.Request(self.without_login(url), headers={"User-Agent": "pyempaq", **headers, **wanted})
        seconds = float(self.settings.get("timeout", TIMEOUT_SECONDS))
        try:
            return _from_network(lambda: self.opener.open(asked, timeout=seconds))
        except DownloadFailed as error:
            if start and error.is_final:  # It may be the range that the server refuses.
                return self._open(url, headers, 0)
            raise

    def download(
        self,
        url: str,
        file: IO[bytes],
        sha256: str = "",
        report: Report = lambda done, total: None,
        headers: dict[str, str] | None = None,
    ) -> Any:
        """Fill the file, and return the closed response. Only the tries that get no further are counted."""
        transfer = Transfer(file, sha256, report)
        failures = wrong_files = furthest = 0
        while True:
            try:
                # Only a digest can vouch that two replies are parts of one file.
                with self._open(url, headers or {}, file.tell() if sha256 else 0) as response:
                    transfer.receive(response)
                return response
            except DownloadFailed as error:
                failures = 0 if 0 < furthest < file.tell() else failures + 1
                furthest = max(furthest, file.tell())
                if isinstance(error, WrongDigest):
                    wrong_files += 1
                    failures = furthest = 0
                if error.is_final or ATTEMPTS in (failures, wrong_files):
                    raise
                time.sleep((failures + wrong_files) / 2)


def _login_in_netrc(host: str) -> str:
    paths = [os.environ.get("NETRC", ""), *(os.path.expanduser(f"~/{mark}netrc") for mark in "._")]
    try:
        found = next((netrc.netrc(path).authenticators(host) for path in paths if os.path.isfile(path)), None)
    except (OSError, netrc.NetrcParseError):
        return ""
    return f"{found[0]}:{found[2]}" if found else ""
