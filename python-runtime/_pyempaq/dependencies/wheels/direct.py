"""Install a lock's packages side by side, from installed versions, the pack itself and the index."""

from __future__ import annotations

import contextlib
import json
import os
import threading
import zipfile
from typing import TYPE_CHECKING, Callable

from ...errors import Doubt, Failure
from ...install.context import Install
from ...install.layout import START_FOLDER
from ...install.records import dist_infos
from ...system.files import remove
from ...system.threads import side_by_side
from ...tags import best_first
from ...ui import progress
from ..setup_log import SetupLog
from ..virtualenv import Virtualenv
from .earlier import FORMER_VENV, EarlierVersions, Installed, write_receipts
from .lock import LockedPin, lock_with_only, needed_pins
from .omit import Omitted
from .unpack_wheel import Package, Wheel, finish_in_order

if TYPE_CHECKING:
    from ...metadata import Pin
    from ..index.downloads import Downloads

    RunPipOrUv = Callable[[Virtualenv, list[Pin], bytes], None]

DOWNLOAD_THREADS = 12
# More would only compete for the interpreter's lock.
UNPACKING_THREADS = 2


class DirectInstall:
    def __init__(self, install: Install, venv: Virtualenv, log: SetupLog) -> None:
        self.install, self.venv, self.log = install, venv, log
        self.needed = needed_pins(install.pack)
        self.earlier = EarlierVersions(install.layout)
        self.omitted = Omitted(install.pack.metadata["omitted-files"], venv)
        self.folder = os.path.join(install.folder, "wheels")
        # There, pip and uv cannot write into a file that other versions share.
        self.scratch = Virtualenv(os.path.join(install.folder, START_FOLDER, "venv"))
        self.carried = install.pack.wheel_names()
        self.downloads: Downloads | None = None
        self.is_index_failing = False
        self.stop = threading.Event()
        self.turn = threading.Lock()
        self.unpacking = threading.Semaphore(UNPACKING_THREADS)
        self.open_files = contextlib.ExitStack()
        self.done: list[str] = []

    def _open_wheel(self, pin: Pin, names: list[str]) -> tuple[str, zipfile.ZipFile]:
        pack = self.install.pack
        if not names:
            raise Doubt(f"{pin['name']} {pin['version']} has no wheel for this Python")
        if names[0] in self.carried:
            return names[0], zipfile.ZipFile(pack.open_wheel(names[0]))
        with self.turn:
            if not self.downloads:
                from ..index.downloads import Downloads

                options = json.loads(pack.archive.read("pins.json"))["options"]
                self.downloads = Downloads(options, self.install.project, self.folder, self.stop, self.log)
        if self.is_index_failing:  # With no network, each package would wait for its own timeouts.
            raise Doubt(f"{pin['name']} is not tried")
        path = self.downloads.fetch(pin, names)
        return os.path.basename(path), self.open_files.enter_context(zipfile.ZipFile(path))

    def _place(self, locked: LockedPin) -> Package | None:
        """None if it is left to pip or uv."""
        pin = locked.pin
        fitting = best_first(pin["wheels"])
        carried = [name for name in fitting if name in self.carried]
        names = carried or fitting
        keys = [locked.receipt_key()]
        if names:
            keys.append(pin["wheels"][names[0]])
        package = self.earlier.find_whole(pin["name"], [*keys, *map(self.omitted.receipt_key, keys)], self.venv)
        if package:
            outcome = f"took {pin['name']} {pin['version']} from an installed version"
        else:
            try:
                name, archive = self._open_wheel(pin, names)
                package = Wheel(pin["name"], archive, self.venv)
            except Doubt as doubt:
                self.log.add(f"left to pip or uv: {doubt}")
                if names:
                    self.is_index_failing = True
                return None
            package.keys = [locked.receipt_key(), pin["wheels"][name]]
            outcome = f"installed {name}"
        package.leave_out(self.omitted)
        with self.unpacking:
            package.place(self.stop)
        self.done.append(outcome)
        return package

    def _place_by_pip_or_uv(self, rest: list[LockedPin], run_pip_or_uv: RunPipOrUv) -> list[Package]:
        lock = lock_with_only(rest, self.install.pack)
        try:
            run_pip_or_uv(self.scratch, [locked.pin for locked in rest], lock)
        except Failure:
            # An older pip reports a download that was cut as a wrong hash.
            if self.downloads and self.downloads.cut:
                raise self.downloads.cut from None
            raise
        installed = dist_infos(self.scratch.packages)
        packages: list[Package] = []
        for locked in rest:
            name = locked.pin["name"]
            dist_info = installed.get(name, "")
            if not dist_info.endswith(".dist-info"):
                raise Doubt(f"{name} has no RECORD")
            package = Installed(name, dist_info, self.venv)
            may_be_trimmed = self.omitted.patterns and self.install.pack.is_standalone_file()
            package.keys = [locked.receipt_key()] if not may_be_trimmed and package.is_whole() else []
            package.leave_out(self.omitted)
            package.place(stop=threading.Event())
            packages.append(package)
        return packages

    def _show_progress(self) -> None:
        text = f"installing dependencies: {len(self.done)} of {len(self.needed)} packages"
        if self.downloads:
            sizes = list(self.downloads.received.values())  # A copy, since other threads add to it.
            text += f", {sum(sizes) / 1e6:.1f} MB downloaded"
        progress.step(text)

    def run(self, run_pip_or_uv: RunPipOrUv) -> None:
        try:
            with self.open_files:
                placed = side_by_side(self._place, self.needed, DOWNLOAD_THREADS, self.stop, self._show_progress)
                packages = [package for package in placed if package]
                rest = [locked for locked, package in zip(self.needed, placed) if not package]
                if rest:
                    packages += self._place_by_pip_or_uv(rest, run_pip_or_uv)
                finish_in_order(packages)
        finally:
            with contextlib.suppress(OSError):  # After Ctrl-C a thread may still hold a file.
                remove(self.folder)
                remove(self.scratch.folder)
        write_receipts(self.venv, packages)
        for outcome in sorted(self.done):
            self.log.add(outcome)


def install_directly(install: Install, venv: Virtualenv, log: SetupLog, run_pip_or_uv: RunPipOrUv) -> bool:
    """False if pip or uv has to do all of it."""
    log.add("installing the locked wheels directly")
    former = os.path.join(os.path.dirname(venv.folder), FORMER_VENV)
    with contextlib.suppress(OSError):  # An earlier try may have moved it.
        os.rename(venv.folder, former)
    venv.make_anew()
    try:
        DirectInstall(install, venv, log).run(run_pip_or_uv)
    except (Doubt, zipfile.BadZipFile, NotImplementedError) as doubt:
        log.add(f"left to pip or uv: {doubt}")
        return False
    remove(former)
    return True
