"""Fetch a pinned file once for all versions of a project, check it and unpack it."""

from __future__ import annotations

import os
import shutil
import sys
import time
from http.client import HTTPException
from typing import IO, TYPE_CHECKING, Any, Callable
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from ..errors import Failure
from ..install.layout import READY_FILE
from ..install.locks import setup_lock
from ..pyz import Pack, sha256_of
from ..system.files import remove, write_atomically
from ..ui import progress
from ..ui.console import debug
from .archives import unpack_download

if TYPE_CHECKING:
    from ..metadata import Download

ATTEMPTS = 3
TIMEOUT_SECONDS = 30
CHUNK = 1 << 16


class DownloadFailed(Exception):
    """A fault of the network or the server. If it is final, another try would not help."""

    def __init__(self, reason: object, is_final: bool = False) -> None:
        super().__init__(reason)
        self.is_final = is_final


def _open(url: str) -> Any:
    context = None
    bundles = [os.environ.get(name, "") for name in ("PIP_CERT", "REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE")]
    if any(map(os.path.isfile, bundles)):
        import ssl

        context = ssl.create_default_context()
        context.load_verify_locations(next(filter(os.path.isfile, bundles)))
    return urlopen(Request(url, headers={"User-Agent": "pyempaq"}), timeout=TIMEOUT_SECONDS, context=context)


def _from_network(action: Callable[[], Any]) -> Any:
    """Keeps network faults apart from those of the disk: both are OSErrors."""
    try:
        return action()
    except HTTPError as error:
        is_final = error.code < 500 and error.code not in (408, 429)
        raise DownloadFailed(f"the server answered {error.code}", is_final) from None
    except (OSError, HTTPException) as error:
        raise DownloadFailed(getattr(error, "reason", None) or error) from None


def _receive(url: str, file: IO[bytes], label: str) -> None:
    with _from_network(lambda: _open(url)) as response:
        total = response.length
        for chunk in iter(lambda: _from_network(lambda: response.read(CHUNK)), b""):
            file.write(chunk)
            amount = f"{100 * file.tell() // total}%" if total else f"{file.tell() // 10**6} MB"
            progress.step(f"downloading {label}: {amount}")
    if total and file.tell() < total:
        raise DownloadFailed("the connection was cut")


def _download(item: Download, path: str, label: str) -> None:
    for attempt in range(1, ATTEMPTS + 1):
        progress.step(f"downloading {label}")
        try:
            with open(path, "w+b") as file:
                _receive(item["url"], file, label)
                file.seek(0)
                actual = sha256_of(file)
            if actual != item["sha256"]:
                raise DownloadFailed(f"its SHA-256 is {actual}, not {item['sha256']}")
            return
        except DownloadFailed as error:
            debug(f"attempt {attempt} at {item['url']}: {error}")
            if error.is_final or attempt == ATTEMPTS:
                raise Failure(f"could not download {label} from {item['url']} ({error}).") from None
            time.sleep(attempt / 2)


def fetch(pack: Pack, item: Download, folder: str, label: str, find: Callable[[str], str | None]) -> str:
    """Return what `find` finds among the unpacked files. If it is gone, they are fetched again."""
    files, ready, file = (os.path.join(folder, name) for name in ("files", READY_FILE, "download"))
    with setup_lock(folder):
        found = find(files) if os.path.exists(ready) else None
        if found:
            return found
        remove(ready)
        remove(files)
        try:
            if "member" in item:
                pack.verify()
                with pack.archive.open(item["member"]) as member, open(file, "wb") as copy:
                    shutil.copyfileobj(member, copy)
            else:
                _download(item, file, label)
            progress.step(f"unpacking {label}")
            unpack_download(file, files, label + (".exe" if sys.platform == "win32" else ""))
        except (Failure, OSError):
            raise
        except Exception as error:
            raise Failure(f"could not unpack the download of {label}: {error}.") from None
        finally:
            remove(file)
            remove(files + ".partial")
        found = find(files)
        if not found:
            raise Failure(f"the download of {label} holds no such program that runs on this system.")
        write_atomically(ready, b"")
        return found
