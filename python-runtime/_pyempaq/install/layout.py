"""Where a project's installs, and the parts that they share, lie."""

from __future__ import annotations

import os
import re
import sys

from ..errors import BASE_MISSING, BASE_NOT_A_FOLDER, Failure, elsewhere
from ..system.files import is_inside, names_in, remove_if_empty

# In a package's install it is only a link to site-packages, by which released packs find the project.
PROJECT_FOLDER = "orig"
LAUNCH_FILE = "launch"
INSTALLATION_FILE = "installation.json"
USES_FILE = "uses.json"
READY_FILE = "ready"
SHIPPED_FILE = "shipped.json"
# Is there from the unpacking until the end of the first setup, so the program has never run while it is.
UNFINISHED_FILE = "unfinished"
START_FOLDER = "start"
LAUNCH_CODE = "_pyempaq_launch.py"
LINKED_START = "linked.py"
# On Windows: the scripts by which a menu entry or a standalone file starts the program, and reports its failure.
DIRECT_START = "direct.py"
REPORT_START = "report.py"
# Lies in START_FOLDER until what this version wrote under another Python has arrived.
AWAITS_TWIN_FILE = "awaits-twin"
# Lies in START_FOLDER while a set of files is being moved into the project.
ARRIVAL_FILE = "arriving.json"
# Lies in START_FOLDER for as long as only ephemeral runs have used the install.
EPHEMERAL_FILE = "ephemeral"
# Lies in START_FOLDER while the virtualenv is built, which then holds nothing that the program wrote.
BUILDING_FILE = "building"
COPIES_FILE = "copies.json"
KEPT_FILES_FILE = "kept-files.json"
MENU = "menu"
NOTICE = "notice"
# In an install's name, the project's is followed by the content's id and the Python's tag.
AFTER_NAME = r"-[0-9a-f]{20}-[a-z]+\.(?P<python_version>\d+\.\d+)\.\w+"
LONGEST_IDENTIFIER = 200


def identifier(name: str) -> str:
    """Letters, digits and hyphens only, and different for every name."""
    escaped = re.sub(r"[^A-Za-z0-9]", lambda match: f"-{ord(match.group()):x}-", name)
    return escaped[:LONGEST_IDENTIFIER]


def version_name_of(install: str) -> str:
    """The install's name without its Python's tag."""
    return os.path.basename(install).rpartition("-")[0]


def base_that_stores(pyz: str) -> str | None:
    """None unless this is a stored pack, which lies in .apps/PROJECT/VERSION."""
    apps = os.path.dirname(os.path.dirname(os.path.dirname(pyz)))
    return os.path.dirname(apps) if os.path.basename(apps) == ".apps" else None


def check_base(base: str) -> None:
    """Raise if the base folder cannot serve."""
    if os.environ.get("PYEMPAQ_UNPACK_BASE_PATH"):
        if not os.path.exists(base):
            raise Failure(f"PYEMPAQ_UNPACK_BASE_PATH is {base}, which does not exist.", BASE_MISSING)
        if not os.path.isdir(base):
            raise Failure(f"PYEMPAQ_UNPACK_BASE_PATH is {base}, which is not a folder.", BASE_NOT_A_FOLDER)
    elif not os.path.isabs(base):
        raise Failure("there is no home folder to install in. Set HOME, or " + elsewhere("of yours"))


def make_private_folder(folder: str) -> None:
    os.makedirs(folder, 0o700, exist_ok=True)
    if sys.platform != "win32" and os.stat(folder).st_uid != os.geteuid():
        raise Failure(f"{folder} belongs to another user. Run it as that user, or " + elsewhere("of your own"))


def make_project_folder(folder: str) -> None:
    """Make a project's folder under one of the base's hidden folders."""
    make_private_folder(os.path.dirname(folder))
    make_private_folder(folder)


def remove_project_folder_if_empty(folder: str) -> None:
    remove_if_empty(folder)
    remove_if_empty(os.path.dirname(folder))


class Layout:
    """The paths of one project's install for the running Python."""

    def __init__(self, base: str, project: str, install_name: str) -> None:
        self.base = base
        self.project = project
        # warm.py has found the folder beside a standalone file.
        is_named_by_user = bool(os.environ.get("PYEMPAQ_UNPACK_BASE_PATH"))
        self.is_portable = os.path.basename(base) == f"{project}-data" and not is_named_by_user
        self.install_name = install_name
        self.install = os.path.join(base, install_name)
        self.linked_start = os.path.join(self.install, START_FOLDER, LINKED_START)
        self.shared_root = os.path.join(base, ".shared")
        self.shared = os.path.join(self.shared_root, project)
        self.menu_record = os.path.join(self.shared, MENU, READY_FILE)
        self.notice = os.path.join(self.shared, NOTICE)
        self.notice_turn = os.path.join(self.notice, "turn")
        # The menu entry of a released pack starts a copy of its own.
        self.released_menu_copy = os.path.join(self.shared, MENU, f"{project}.pyz")
        # Not under .shared, where the packs of format 1 remove all that they do not know.
        self.data = os.path.join(base, ".data", project)
        self.set_aside = os.path.join(base, ".kept", project)
        self.app = os.path.join(base, ".apps", project)
        self.lasting_commands = os.path.join(self.app, "bin")
        self.records = os.path.join(base, ".records", project)
        self.version_name, _, self.python_tag = install_name.rpartition("-")

    @classmethod
    def of_install(cls, install: str, project: str) -> Layout:
        base, install_name = os.path.split(install)
        return cls(base, project, install_name)

    def installs(self, folder: str | None = None) -> list[str]:
        """This project's entries in a folder. The whole name must match: "app" is not "app-pro"."""
        folder = folder or self.base
        pattern = re.compile(re.escape(self.project) + AFTER_NAME)
        return [os.path.join(folder, name) for name in names_in(folder) if pattern.fullmatch(name)]

    def menu_start(self) -> str:
        """The script or the stub that the menu entry runs."""
        return os.path.join(self.shared, MENU, f"{self.project}.exe" if sys.platform == "win32" else "start")

    def set_aside_folders(self) -> list[str]:
        return [os.path.join(self.set_aside, name) for name in names_in(self.set_aside)]

    def has_files(self) -> bool:
        """Whether the project has an install or any data."""
        return bool(self.installs() or names_in(self.data) or names_in(self.set_aside))

    def stored_packs(self) -> list[str]:
        """The copies that commands and the menu entry start."""
        paths = [os.path.join(self.app, name, f"{self.project}.pyz") for name in names_in(self.app)]
        return [path for path in paths if os.path.isfile(path)]

    def is_this_version(self, install: str) -> bool:
        return os.path.basename(install).startswith(self.version_name + "-")

    def part_that_holds(self, path: str) -> str | None:
        """The name of the shared part in which a file lies, such as a Python that we supplied."""
        return os.path.relpath(path, self.shared).split(os.sep)[0] if is_inside(path, self.shared) else None

    def shared_part(self, name: str) -> str:
        """The path of something that all versions share. Its parent folders are made."""
        make_project_folder(self.shared)
        return os.path.join(self.shared, name)
