"""The install that is being set up, as each step sees it."""

from __future__ import annotations

import os

from ..pyz import Pack
from ..system.files import read_json, write_json
from ..system.host import own_folders_in_venv
from ..ui import progress
from ..ui.console import say
from .layout import PROJECT_FOLDER, START_FOLDER, USES_FILE, Layout

# Each watched file costs every later start one stat call.
WATCHED_FILES = 40


class Install:
    def __init__(self, pack: Pack, layout: Layout, folder: str, is_asked: bool, is_picked: bool) -> None:
        self.pack = pack
        self.layout = layout
        self.folder = folder
        # A package lies where pip would put it, and the files from `include` lie beside it.
        _scripts, site_packages = own_folders_in_venv()
        self.project_name = os.path.join("venv", site_packages) if pack.metadata["package"] else PROJECT_FOLDER
        self.project = os.path.join(folder, self.project_name)
        # Added packages wait here until they are installed again, also across a kill.
        self.waiting_plugins = os.path.join(folder, START_FOLDER, "plugins")
        # When one of these changes, the next start checks the whole install.
        self.watched: list[str] = []
        # Whether the user asked for the setup, and not for a start.
        self.is_asked = is_asked
        # Whether it must run under this very interpreter, and not under another build of the same version.
        self.is_picked = is_picked
        # Whether the commands are about to move on to it from another version.
        self.takes_over = False
        # Whether this setup is the one that has finished the install.
        self.is_first_run = False
        # The program may start, but something is amiss that the next start should look at again.
        self.has_caveat = False

    def warn(self, message: str) -> None:
        progress.finish()
        say(self.pack.name, f"warning: {message}")

    def use_shared(self, name: str) -> str:
        """Record the use of a shared part before touching it, so that no clean-up takes it meanwhile."""
        path = os.path.join(self.folder, USES_FILE)
        write_json(path, {**read_json(path), name: True})
        return self.layout.shared_part(name)

    def watch(self, paths: list[str]) -> None:
        """Have later starts check the shallowest of these files."""
        self.watched += sorted(paths, key=lambda path: path.count(os.sep))[:WATCHED_FILES]
