"""Install a locked pack's wheels, from the pack itself and from the index, side by side."""

from __future__ import annotations

import contextlib
import os
import threading
import zipfile
from typing import TYPE_CHECKING

from ...errors import Doubt
from ...install.context import Install
from ...system.files import remove
from ...system.threads import side_by_side
from ...ui import progress
from ..setup_log import SetupLog
from ..virtualenv import Virtualenv
from .tags import best_first
from .unpack_wheel import Wheel, settle_overlaps

if TYPE_CHECKING:
    from ...metadata import Pin, PinList
    from ..index.downloads import Downloads

DOWNLOAD_THREADS = 12
# More would only compete for the interpreter's lock.
UNPACKING_THREADS = 2


class DirectInstall:
    def __init__(self, install: Install, listing: PinList, venv: Virtualenv, log: SetupLog) -> None:
        self.install, self.listing, self.venv, self.log = install, listing, venv, log
        self.folder = os.path.join(install.folder, "wheels")
        self.bundled = {
            name[len("wheels/") :] for name in install.pack.archive.namelist() if name.startswith("wheels/")
        }
        self.downloads: Downloads | None = None
        self.stop = threading.Event()
        self.unpacking = threading.Semaphore(UNPACKING_THREADS)
        self.open_files = contextlib.ExitStack()
        self.done: list[str] = []

    def _needed(self) -> list[tuple[Pin, list[str]]]:
        """Each pin that applies here, with the wheels that would do, best first. A bundled one needs no network."""
        pins = self.listing["pins"]
        if any(pin["marker"] for pin in pins):
            from .markers import holds

            pins = [pin for pin in pins if holds(pin["marker"])]
        needed = []
        for pin in pins:
            fitting = best_first(pin["wheels"])
            if not fitting:
                raise Doubt(f"{pin['name']} {pin['version']} has no wheel for this Python")
            needed.append((pin, [name for name in fitting if name in self.bundled] or fitting))
        return needed

    def _install_one(self, item: tuple[Pin, list[str]]) -> Wheel:
        pin, names = item
        if names[0] in self.bundled or not self.downloads:
            name, archive = names[0], self.install.pack.inner_zip(f"wheels/{names[0]}")
        else:
            path = self.downloads.fetch(pin, names)
            name, archive = os.path.basename(path), self.open_files.enter_context(zipfile.ZipFile(path))
        with self.unpacking:
            wheel = Wheel(pin["name"], archive, self.venv)
            wheel.install(self.stop)
        self.done.append(name)
        return wheel

    def _show_progress(self, total: int) -> None:
        amount = f", {sum(list(self.downloads.received.values())) / 1e6:.1f} MB downloaded" if self.downloads else ""
        progress.step(f"installing dependencies: {len(self.done)} of {total} packages{amount}")

    def run(self) -> None:
        needed = self._needed()
        if any(names[0] not in self.bundled for _, names in needed):
            from ..index.downloads import Downloads

            self.downloads = Downloads(self.listing["options"], self.install.project, self.folder, self.stop, self.log)
        try:
            with self.open_files:
                wheels = side_by_side(
                    self._install_one, needed, DOWNLOAD_THREADS, self.stop, lambda: self._show_progress(len(needed))
                )
                settle_overlaps(wheels)
        finally:
            with contextlib.suppress(OSError):  # After Ctrl-C a thread may still hold a file.
                remove(self.folder)
        for name in sorted(self.done):
            self.log.add(f"installed {name}")


def install_directly(install: Install, listing: PinList, venv: Virtualenv, log: SetupLog) -> bool:
    """False if pip or uv has to take over."""
    log.add("installing the locked wheels directly")
    try:
        DirectInstall(install, listing, venv, log).run()
    except (Doubt, zipfile.BadZipFile, NotImplementedError) as doubt:
        log.add(f"handing over to an installer: {doubt}")
        return False
    return True
