"""Download wheels from where the user's pip settings lead, and check each one's digest."""

from __future__ import annotations

import os
import threading
from typing import TYPE_CHECKING

from ...errors import Doubt, Failure
from ...network import Cut, DownloadFailed, WrongDigest
from ..pip_settings import read_settings
from ..setup_log import SetupLog
from .finder import Finder

if TYPE_CHECKING:
    from ...metadata import Option, Pin


class Downloads:
    """`options` are the project's, whose paths start at `project`. The files land in `folder`."""

    def __init__(self, options: list[Option], project: str, folder: str, stop: threading.Event, log: SetupLog) -> None:
        self.finder = Finder(read_settings(), options, project)
        self.folder, self.stop, self.log = folder, stop, log
        self.received: dict[str, int] = {}  # Bytes so far, by package.
        self.cut: Failure | None = None  # What to say if pip fares no better.
        os.makedirs(folder, exist_ok=True)

    def fetch(self, pin: Pin, wanted: list[str]) -> str:
        """Return the path of the first of these wheels that is to be had."""

        def report(done: int, _total: int) -> None:
            self.received[pin["name"]] = done
            if self.stop.is_set():
                raise Doubt("stopped")

        link = self.finder.find(pin, wanted, self.log.add)
        path = os.path.join(self.folder, os.path.basename(link.name))
        try:
            with open(path, "wb") as file:
                self.finder.client.download(link.url, file, pin["wheels"][link.name], report)
        except WrongDigest as error:
            self.log.add(f"{link.url}: {error}")
            cause = "the download is not the file that was locked (its hash differs)"
            raise Failure(f'could not install "{pin["name"]}": {cause}.') from None
        except DownloadFailed as error:
            if isinstance(error, Cut):
                self.cut = Failure(f'could not install "{pin["name"]}": {error}. Try again.')
            raise Doubt(f"could not download {link.url}: {error}") from None
        return path
