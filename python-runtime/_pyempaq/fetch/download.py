"""Fetch a pinned file once for all versions of a project, check it and unpack it."""

from __future__ import annotations

import os
import shutil
import sys
from typing import TYPE_CHECKING, Callable, TypeVar

from ..errors import Failure
from ..install.layout import READY_FILE
from ..install.locks import setup_lock
from ..network import DownloadFailed, Manners
from ..pyz import Pack
from ..system.files import remove, write_atomically
from ..ui import progress
from .archives import unpack_download
from .receive import receive

if TYPE_CHECKING:
    from ..metadata import Download

Found = TypeVar("Found")


def download(url: str, path: str, sha256: str, label: str) -> None:
    """With progress. A file with another digest is a failure."""

    def report(done: int, total: int) -> None:
        amount = f"{100 * done // total}%" if total else f"{done // 10**6} MB"
        progress.step(f"downloading {label}: {amount}")

    progress.step(f"downloading {label}")
    try:
        with open(path, "wb") as file:
            receive(url, file, sha256, report, Manners())
    except DownloadFailed as error:
        raise Failure(f"could not download {label} from {url} ({error}).") from None


def fetch(pack: Pack, item: Download, folder: str, label: str, find: Callable[[str], Found | None]) -> Found:
    """Return what `find` finds among the unpacked files. If it is gone, they are fetched again."""
    files = os.path.join(folder, "files")
    ready = os.path.join(folder, READY_FILE)
    archive = os.path.join(folder, "download")
    with setup_lock(folder):
        found = find(files) if os.path.exists(ready) else None
        if found:
            return found
        remove(ready)
        remove(files)
        try:
            if "member" in item:
                pack.verify()
                with pack.archive.open(item["member"]) as member, open(archive, "wb") as copy:
                    shutil.copyfileobj(member, copy)
            else:
                download(item["url"], archive, item["sha256"], label)
            progress.step(f"unpacking {label}")
            executable_name = f"{label}.exe" if sys.platform == "win32" else label
            unpack_download(archive, files, executable_name)
        except (Failure, OSError):
            raise
        except Exception as error:
            raise Failure(f"could not unpack the download of {label}: {error}.") from None
        finally:
            remove(archive)
            remove(files + ".partial")
        found = find(files)
        if not found:
            hint = " Smart App Control, a policy or a virus scanner may have blocked it." if os.name == "nt" else ""
            raise Failure(f"the download of {label} holds no such program that runs on this system.{hint}")
        write_atomically(ready, b"")
        return found
