"""Take one install through the steps of its setup, and record how to start it."""

from __future__ import annotations

import marshal
import os
import sys
from typing import TYPE_CHECKING

from . import launch
from .install.context import Install
from .install.installation import has_been_set_up, is_ephemeral
from .install.layout import (
    ARRIVAL_FILE,
    AWAITS_TWIN_FILE,
    EPHEMERAL_FILE,
    LAUNCH_FILE,
    START_FOLDER,
    Layout,
)
from .install.locks import SETUP_LOCK, setup_lock
from .launch_plan import relocated_plan
from .pyz import Pack
from .setup_steps import set_up
from .system.file_locks import UNSUPPORTED, open_lock_file
from .system.files import names_in, remove, write_atomically
from .ui.console import debug

if TYPE_CHECKING:
    from .keep.gate import Removal
    from .metadata import LaunchPlan
    from .pythons.choose import Choice

MARSHAL_VERSION = 4


class Conductor:
    """Holds this process's claim on the install, from `ensure` until `release` or the process's end."""

    def __init__(self, pack: Pack, layout: Layout, choice: Choice) -> None:
        self.pack = pack
        self.layout = layout
        self.choice = choice
        self.launch_fd: int | None = None
        # If it is about to be linked, who has asked for that: "link", "install", "update", "rollback" or "download".
        self.linked_by = ""
        self.is_ephemeral_run = False
        # What has become of older versions.
        self.removals: list[Removal] = []

    def ensure(self, check_everything: bool) -> LaunchPlan:
        """Set the install up or mend it, unless its plan still holds. Then bring the user's newest files into it."""
        if not check_everything:
            plan = relocated_plan(self.layout.install)
            if plan:
                return plan
        if self.pack.metadata["publish"]:
            from .install.publisher import record_publisher

            record_publisher(self.pack, self.layout)
        with setup_lock(self.layout.install):
            fd = self._claim_install()
            if not check_everything:
                plan = self._plan_to_reuse(fd)
                if plan:
                    return plan
            self._mark_if_ephemeral()
            self.pack.verify()
            os.ftruncate(fd, 0)
            install = Install(self.pack, self.layout, self._folder(), check_everything, self.choice.is_picked)
            install.takes_over = self._takes_over()
            plan = set_up(install, is_being_linked=bool(self.linked_by))
            # With no plan, every start comes by here, and so can take the mark of an ephemeral install away.
            is_lasting = not install.has_caveat and not is_ephemeral(self.layout.install)
            older = self._older_installs(install)
            if not self.pack.metadata["keep"] and not _awaits_files(self.layout.install) and not older:
                if is_lasting:
                    self._write_plan(fd, plan)
                return plan
            self.release()  # Or another start would take this one for a program that is open.
        is_still_there = self._bring_files(plan, older, is_lasting)
        if not is_still_there:
            return self.ensure(check_everything)
        return plan

    def _mark_if_ephemeral(self) -> None:
        mark = os.path.join(self.layout.install, START_FOLDER, EPHEMERAL_FILE)
        if not self.is_ephemeral_run:
            remove(mark)
        elif set(names_in(self.layout.install)) <= {SETUP_LOCK, LAUNCH_FILE}:
            os.makedirs(os.path.dirname(mark))
            write_atomically(mark, b"")

    def _older_installs(self, install: Install) -> list[str]:
        """A download that is merely opened must know that the others are no other programs of its name."""
        has_no_namesake = self.pack.metadata["publish"] or self.layout.is_portable
        is_new_download = install.is_first_run and has_no_namesake and not self.is_ephemeral_run
        is_new_version = self.linked_by != "rollback" if self.linked_by else is_new_download
        if not is_new_version or len(self.layout.installs()) < 2:
            return []
        from .keep.older import older_installs

        return older_installs(self.pack, self.layout, install.takes_over)

    def _takes_over(self) -> bool:
        """Whether the commands move on to this version. A rollback does not count: it leaves a version as it was."""
        if self.linked_by in ("", "rollback"):
            return False
        from .linking.versions import Versions

        return not Versions(self.layout).is_current()

    def _folder(self) -> str:
        """Resolved once it exists: Python from the Microsoft Store redirects AppData."""
        return os.path.realpath(self.layout.install) if sys.platform == "win32" else self.layout.install

    def _claim_install(self) -> int:
        self.launch_fd = open_lock_file(os.path.join(self._folder(), LAUNCH_FILE))
        _claim(self.launch_fd)
        return self.launch_fd

    def _plan_to_reuse(self, fd: int) -> LaunchPlan | None:
        if self.linked_by:
            return None  # Linking changes whose files and added packages count.
        plan = _valid_plan(fd, self.layout.install)
        if not plan or not self._has_chosen_python(plan):
            return None
        debug(f"reusing {self._folder()}")
        recorded = plan["checked"]
        if recorded is not None and {**recorded, **self.choice.checked_versions()} != recorded:
            self._write_plan(fd, plan)
        return plan

    def _write_plan(self, fd: int, plan: LaunchPlan) -> None:
        if plan["checked"] is not None:
            plan["checked"].update(self.choice.checked_versions())
        os.lseek(fd, 0, os.SEEK_SET)
        with open(fd, "wb", closefd=False) as file:
            file.write(marshal.dumps(plan, MARSHAL_VERSION))  # type: ignore[arg-type]  # A TypedDict is a dict.

    def _bring_files(self, plan: LaunchPlan, older: list[str], is_lasting: bool) -> bool:
        """The `older` installs then go. False if this one has been removed since its setup."""
        from .keep.follow import follow, stop_watching
        from .keep.ledger import opened_ledger
        from .keep.survey import held_still
        from .linking.versions import Versions
        from .ui.notice import tell

        layout = self.layout
        with opened_ledger(self.pack, layout) as ledger:
            if self.linked_by:
                stays_behind = self.linked_by == "rollback"
            else:
                stays_behind = Versions(layout).is_rolled_back_to()
            with held_still(layout) as states:
                if layout.install not in states:
                    return False
                is_settled = follow(ledger, states, plan, stays_behind)
            if older:
                from .keep.older import remove_older

                self.removals = remove_older(ledger, older)
            for removal in self.removals:
                if not removal.obstacle and not removal.has_left_kept_files:
                    stop_watching(plan, removal.install)
                if removal.names and self.linked_by in ("", "download"):  # `link` reports on all of them.
                    tell(self.pack, f"an older version has been removed. {removal.set_aside_line()}")
            with setup_lock(layout.install):
                fd = self._claim_install()
                os.ftruncate(fd, 0)
                if is_settled and is_lasting:
                    self._write_plan(fd, plan)
                return has_been_set_up(layout.install)

    def _has_chosen_python(self, plan: LaunchPlan) -> bool:
        """Two builds of one version share an install, though only one of them may be good."""
        if not self.choice.is_picked:
            return True
        return plan["is_picked"] and plan["python"] == sys.executable

    def release(self) -> None:
        if self.launch_fd is not None:
            os.close(self.launch_fd)
            self.launch_fd = None


def _claim(fd: int) -> None:
    try:
        launch.claim(fd)
    except OSError as error:
        if error.errno in UNSUPPORTED:
            os.lseek(fd, 0, os.SEEK_SET)
        else:
            launch.claim(fd)  # Another instance had drawn the same byte.


def _valid_plan(fd: int, folder: str) -> LaunchPlan | None:
    try:
        return launch.read_plan(fd, folder)
    except Exception as error:
        debug(f"no working install in {folder} ({type(error).__name__})")
        return None


def _awaits_files(install: str) -> bool:
    return any(os.path.exists(os.path.join(install, START_FOLDER, name)) for name in (AWAITS_TWIN_FILE, ARRIVAL_FILE))
