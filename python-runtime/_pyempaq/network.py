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
from http import HTTPStatus
from http.client import HTTPException
from typing import IO, Any, Callable, Iterable, Mapping, NamedTuple
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import unquote, urlsplit

from .errors import printable

ATTEMPTS = 3
USER_AGENT = "pyempaq"
TIMEOUT_SECONDS = 30
CHUNK = 64 * 1024
BUNDLE_VARIABLES = ("PIP_CERT", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")
MACOS_ROOTS = "/etc/ssl/cert.pem"
# These are turned into DownloadFailed where they arise, since a fault of the disk is an OSError too.
NETWORK_FAULTS = (OSError, HTTPException, ValueError)
PASSING_REFUSALS = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)

Report = Callable[[int, int], None]  # Takes the bytes so far, and their total or 0.


class DownloadFailed(Exception):
    """A fault of the network or the server. If it is final, another try would not help."""

    def __init__(self, reason: object, is_final: bool = False, status: int = 0) -> None:
        super().__init__(printable(str(reason)))  # It may quote the server.
        self.is_final = is_final
        self.status = status


class Refused(DownloadFailed):
    def __init__(self, status: int) -> None:
        is_final = status < HTTPStatus.INTERNAL_SERVER_ERROR and status not in PASSING_REFUSALS
        super().__init__(f"the server answered {status}", is_final, status)


class NotSent(DownloadFailed):
    """The request has not reached the server. The cause may lie in this Python alone."""


class NotSecure(DownloadFailed):
    def __init__(self) -> None:
        super().__init__("it leads to an address that is not secure", is_final=True)


class WrongDigest(DownloadFailed):
    pass


class Cut(DownloadFailed):
    def __init__(self, or_else: str = "") -> None:
        super().__init__(f"the connection was cut{or_else}")


class Manners(NamedTuple):
    attempts: int = ATTEMPTS
    may_leave_https: bool = True  # By a redirect.
    reads_netrc: bool = True


def _load_roots(context: Any, path: str) -> None:
    if os.path.isdir(path):
        context.load_verify_locations(capath=path)
    elif os.path.exists(path):
        context.load_verify_locations(cafile=path)


def tls_context(bundle: str | None, client_certificate: str | None, platform: str = sys.platform) -> Any:
    try:
        import ssl
    except ImportError:
        raise NotSent("this Python has no ssl module", is_final=True) from None

    # Not create_default_context. That fails on an SSLKEYLOGFILE which a virus scanner holds, and from 3.13 on it asks
    # more of a certificate's form than curl and pip do, so that many companies' own roots fail.
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.load_default_certs()
    if sys.version_info >= (3, 10):
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if bundle:
        _load_roots(context, bundle)
    if platform == "darwin":  # python.org's Python has no roots there until a script of its own is run.
        _load_roots(context, MACOS_ROOTS)
    if client_certificate:
        context.load_cert_chain(client_certificate)
    return context


def _read_chunk(response: Any) -> Any:
    try:
        return response.read1(CHUNK)  # Unlike read, it never drops what has arrived before a fault.
    except NETWORK_FAULTS:
        raise Cut() from None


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
        if "all" in found and not found["all"].startswith("socks"):  # urllib cannot speak SOCKS.
            found = {"http": found["all"], "https": found["all"], **found}
        super().__init__(found)

    def proxy_open(self, asked: request.Request, proxy: str, scheme: str) -> Any:
        host = urlsplit(asked.full_url).hostname or ""
        if any(_is_in_range(host, entry) for entry in self.exempt):
            return None
        return super().proxy_open(asked, proxy, scheme)


class Redirects(request.HTTPRedirectHandler):
    """Follows 308 too, which urllib does only from 3.11 on."""

    http_error_308 = request.HTTPRedirectHandler.http_error_307

    def __init__(self, may_leave_https: bool) -> None:
        self.may_leave_https = may_leave_https

    def redirect_request(
        self, asked: request.Request, reply: Any, status: int, message: str, headers: Any, url: str
    ) -> request.Request | None:
        if asked.full_url.startswith("https:") and not url.startswith("https:") and not self.may_leave_https:
            raise NotSecure()
        known_status = HTTPStatus.TEMPORARY_REDIRECT if status == HTTPStatus.PERMANENT_REDIRECT else status
        return super().redirect_request(asked, reply, known_status, message, headers, url)


class Transfer:
    """Fills one file, from one reply or from several that each go on where the last was cut."""

    def __init__(self, file: IO[bytes], sha256: str, report: Report) -> None:
        self.file = file
        self.sha256 = sha256
        self.report = report
        self.start_over()

    def start_over(self) -> None:
        self.file.seek(0)
        self.file.truncate()
        self.digest = hashlib.sha256()

    def add(self, chunks: Iterable[bytes], total: int) -> None:
        for chunk in chunks:
            self.file.write(chunk)
            self.digest.update(chunk)
            self.report(self.file.tell(), total)

    def _is_wrong(self) -> bool:
        return bool(self.sha256) and self.digest.hexdigest() != self.sha256

    def check_digest(self, is_final: bool) -> None:
        if self._is_wrong():
            actual = self.digest.hexdigest()
            self.start_over()
            raise WrongDigest(f"its SHA-256 is {actual}, not {self.sha256}", is_final)

    def receive(self, response: Any) -> None:
        content_range = response.headers.get("Content-Range", "")
        continuation = re.match(rf"bytes {self.file.tell()}-\d+/(?P<total>\d+)", content_range)
        if continuation:
            total = int(continuation["total"])
        else:
            self.start_over()
            total = int(response.headers.get("Content-Length") or 0)
        self.add(iter(lambda: _read_chunk(response), b""), total)
        if self.file.tell() < total:
            raise Cut()
        has_unmarked_end = not total and not getattr(response, "chunked", True)
        if has_unmarked_end and self._is_wrong():
            raise Cut(", or the server has another file")
        self.check_digest(is_final=response.url.startswith("file:"))


class Client(request.BaseHandler):
    """`settings` are pip's, by their long names. One client serves many threads."""

    def __init__(self, settings: Mapping[str, str] | None = None, manners: Manners | None = None) -> None:
        self.settings = settings or {}
        self.manners = manners or Manners()
        self.logins: dict[tuple[str, str], str] = {}
        self.https: Any = None
        self.lock = threading.Lock()
        proxy = self.settings.get("proxy")
        proxies = request.ProxyHandler({"http": proxy, "https": proxy}) if proxy else SystemProxies()
        self.opener = request.OpenerDirector()
        for handler in (
            self,
            proxies,
            request.HTTPHandler(),
            request.FileHandler(),
            Redirects(self.manners.may_leave_https),
            request.UnknownHandler(),
            request.HTTPDefaultErrorHandler(),
            request.HTTPErrorProcessor(),
        ):
            self.opener.add_handler(handler)

    def _bundle(self) -> str | None:
        """The user's own root certificates."""
        paths = [self.settings.get("cert", "")] + [os.environ.get(name, "") for name in BUNDLE_VARIABLES]
        for path in paths:
            if os.path.exists(path):
                return path
        return None

    def _https_handler(self) -> Any:
        with self.lock:  # Made when first needed, since loading the roots takes a while.
            if not self.https:
                context = tls_context(self._bundle(), self.settings.get("client-cert"))
                self.https = request.HTTPSHandler(context=context)
                self.https.add_parent(self.opener)
        return self.https

    def http_request(self, asked: request.Request) -> request.Request:
        """urllib calls this for each request, after a redirect too, so a login goes only to its own host."""
        parts = urlsplit(asked.full_url)
        login = self.logins.get((parts.scheme, parts.netloc))
        if not login and self.manners.reads_netrc:
            login = _login_in_netrc(parts.hostname or "")
        if login:
            asked.add_unredirected_header("Authorization", "Basic " + base64.b64encode(login.encode()).decode())
        return asked

    def https_request(self, asked: request.Request) -> Any:
        return self._https_handler().https_request(self.http_request(asked))

    def https_open(self, asked: request.Request) -> Any:
        return self._https_handler().https_open(asked)

    def without_login(self, url: str) -> str:
        """A login in the URL is remembered for its host. One without a password gives way to .netrc."""
        parts = urlsplit(url)
        login, _, host = parts.netloc.rpartition("@")
        if login and (parts.password is not None or not _login_in_netrc(parts.hostname or "")):
            user = unquote(parts.username or "")
            password = unquote(parts.password or "")
            self.logins[parts.scheme, host] = f"{user}:{password}"
        return parts._replace(netloc=host, fragment="").geturl()

    def _send(self, asked: request.Request) -> Any:
        seconds = float(self.settings.get("timeout", TIMEOUT_SECONDS))
        try:
            return self.opener.open(asked, timeout=seconds)
        except HTTPError as error:
            error.close()
            raise Refused(error.code) from None
        except URLError as error:
            raise NotSent(error.reason, is_final="CERTIFICATE_VERIFY_FAILED" in str(error.reason)) from None
        except NETWORK_FAULTS as error:
            raise DownloadFailed(error) from None

    def _open(self, url: str, headers: dict[str, str], start: int) -> Any:
        all_headers = {"User-Agent": USER_AGENT, **headers}
        if start:
            all_headers["Range"] = f"bytes={start}-"
        try:
            return self._send(request.Request(self.without_login(url), headers=all_headers))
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
                start = file.tell() if sha256 else 0
                with self._open(url, headers or {}, start) as response:
                    transfer.receive(response)
                return response
            except DownloadFailed as error:
                if isinstance(error, WrongDigest):
                    wrong_files += 1
                    failures = furthest = 0
                else:
                    has_got_further = furthest > 0 and file.tell() > furthest
                    failures = 0 if has_got_further else failures + 1
                    furthest = max(furthest, file.tell())
                if error.is_final or self.manners.attempts in (failures, wrong_files):
                    raise
                time.sleep((failures + wrong_files) / 2)


def _login_in_netrc(host: str) -> str:
    """Only the first of the files that exists is read."""
    paths = [os.environ.get("NETRC", ""), os.path.expanduser("~/.netrc"), os.path.expanduser("~/_netrc")]
    existing = [path for path in paths if os.path.isfile(path)]
    if not existing:
        return ""
    try:
        found = netrc.netrc(existing[0]).authenticators(host)
    except (OSError, netrc.NetrcParseError):
        return ""
    if not found:
        return ""
    user, _account, password = found
    return f"{user}:{password}"
