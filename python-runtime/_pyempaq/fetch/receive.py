"""The one way by which manifests, packs, Pythons and tools arrive: through this Python, or else through curl."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from typing import IO
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

from ..network import CHUNK, USER_AGENT, Client, Manners, NotSecure, NotSent, Refused, Report, Transfer
from ..system.files import find_program

# Fail on an error page, follow redirects, take brackets in a URL as they are, print only errors, and end a stall.
CURL_OPTIONS = ["-fLgsS", "-A", USER_AGENT, "--connect-timeout", "30", "--speed-limit", "1", "--speed-time", "30"]
if sys.platform == "win32":
    CURL_OPTIONS.append("--ssl-revoke-best-effort")  # A company's proxy often offers no list of revoked certificates.
CURL_REFUSED = rb"returned error: (?P<status>\d+)"
CURL_KEPT_TO_HTTPS = rb'Protocol "?http"? '


def _environment_for_curl(url: str) -> dict[str, str]:
    """With the proxies that Python goes by. curl reads neither HTTP_PROXY nor the system's settings."""
    proxies = {} if proxy_bypass(urlsplit(url).netloc) else getproxies()
    return {**os.environ, **{f"{scheme}_proxy": proxy for scheme, proxy in proxies.items()}}


def _receive_by_curl(url: str, transfer: Transfer, manners: Manners) -> bool:
    """False if curl gets no answer either."""
    curl = find_program("curl")
    if not curl:
        return False
    command = [curl, *CURL_OPTIONS, url]
    if url.startswith("https:") and not manners.may_leave_https:
        command += ["--proto-redir", "=https"]
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=_environment_for_curl(url),
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        content = process.stdout
        assert content
        try:
            transfer.add(iter(lambda: content.read(CHUNK), b""), total=0)
            _, complaint = process.communicate()
        finally:
            process.kill()  # The download may have been refused or cancelled.
    refusal = re.search(CURL_REFUSED, complaint)
    if refusal:
        raise Refused(int(refusal["status"]))
    if re.search(CURL_KEPT_TO_HTTPS, complaint):
        raise NotSecure()
    if process.returncode != 0:
        return False
    transfer.check_digest(is_final=True)
    return True


def receive(url: str, file: IO[bytes], sha256: str, report: Report, manners: Manners) -> None:
    """The installers use curl, so it may get through where this Python lacks ssl, a root or a kind of proxy."""
    try:
        Client(manners=manners).download(url, file, sha256, report)
    except NotSent:
        if not _receive_by_curl(url, Transfer(file, sha256, report), manners):
            raise
