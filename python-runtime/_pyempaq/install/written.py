"""Tell the files that a program made or changed in an install from those that the setup put there.

They go by their names below the install, in which "orig/" stands for the project folder wherever that lies.
"""

from __future__ import annotations

import csv
import glob
import os
import re
from typing import Collection, Iterable

from ..system.files import PARTIAL_FILE, entries_below, files_below, folders_above, is_inside, path_of, read_json
from .fingerprints import fingerprint, have_same_content
from .installation import installation_of, is_from_pyempaq, project_of
from .layout import BUILDING_FILE, PROJECT_FOLDER, READY_FILE, START_FOLDER, UNFINISHED_FILE
from .records import digest_of, dist_infos, normalize, read_record
from .shipped import Shipped

NEVER_DATA = (".pyc", PARTIAL_FILE, ".pyempaq-requirements.txt")
# What the setup puts at the top of an install. Each may also be there as NAME.partial.
OF_THE_SETUP = (
    "orig", "venv", "packages", "start", "wheels", "launch", "ready", "unfinished", "setup.lock", "setup.log",
    "program.log", "installation.json", "uses.json", "shipped.json",
)  # fmt: skip
LENT_MODULES = ("pip.py", "pkg_resources.py")
# What a virtualenv has that no RECORD lists with a hash.
VENV_SKELETON = (
    r"pyvenv\.cfg|lib64|\.lock"
    r"|(bin|Scripts)/(python|pypy|[Aa]ctivate|deactivate|pip).*"
    r"|(bin|Scripts)/\U0001d70b.*"  # Python 3.14 also goes by a name that starts with the letter pi.
    r"|.*/site-packages/(_pyempaq_project\.\w+|pip\.py|pkg_resources\.py)"  # The setup's own modules.
    r"|.*\.dist-info/RECORD"
)


def paths_in(install: str, names: Iterable[str]) -> dict[str, str]:
    """Where each of these names lies."""
    project, prefix = project_of(install), f"{PROJECT_FOLDER}/"
    return {
        name: path_of(project, name[len(prefix) :]) if name.startswith(prefix) else path_of(install, name)
        for name in names
    }


def _recorded_digests(metadata_folders: Iterable[str]) -> dict[str, list[str]]:
    """By each file's path. A file may have several, since packages may overwrite each other's."""
    digests: dict[str, list[str]] = {}
    for dist_info in metadata_folders:
        try:
            rows = read_record(dist_info)
        except (OSError, csv.Error):
            continue  # Then its files are nobody's, and are kept.
        for path, (_name, digest, _size) in rows.items():
            # On Windows, a virtualenv has "Include" where pip and uv record "include".
            digests.setdefault(os.path.normcase(path), []).append(digest)
    return digests


class Project:
    """The project folder. A package shares it with the other packages, whose files are not the project's."""

    def __init__(self, install: str, shipped: Shipped, folder: str = "") -> None:
        self.folder = folder or project_of(install)
        self.shipped = shipped
        self.is_in_venv = is_inside(self.folder, os.path.join(install, "venv"))
        self._foreign = self._files_of_others() if self.is_in_venv else set()

    def _files_of_others(self) -> set[str]:
        folders = dist_infos(self.folder).values()
        others = [folder for folder in folders if os.path.basename(folder) not in self.shipped.files]
        top = os.path.normcase(self.folder) + os.sep
        names = set(LENT_MODULES)
        for path in _recorded_digests(others):
            if path.startswith(top):
                names.add(path[len(top) :].replace(os.sep, "/"))
        return names | folders_above(names)

    def owns(self, name: str) -> bool:
        """Of a file or a folder that lies there."""
        if name in self.shipped.files:
            return True
        is_foreign = (name.lower() if os.name == "nt" else name) in self._foreign
        return not is_foreign and not name.endswith((*NEVER_DATA, "__pycache__"))

    def files(self) -> list[str]:
        return list(filter(self.owns, files_below(self.folder))) if os.path.isdir(self.folder) else []

    def empty_folders(self) -> list[str]:
        folders = [entry for entry in entries_below(self.folder) if entry.is_folder and self.owns(entry.name)]
        return [entry.name for entry in folders if not os.listdir(entry.path)]

    def written(self) -> list[str]:
        def is_shipped(name: str) -> bool:
            return name in self.shipped.files and self.shipped.has(name, fingerprint(path_of(self.folder, name)))

        return sorted(name for name in self.files() if not name.endswith(NEVER_DATA) and not is_shipped(name))


def packages_in(venv: str) -> dict[str, str]:
    """Each package's metadata folder by its normalized name, in a virtualenv of any Python."""
    found = {}
    for lib in ("lib/*", "Lib", "."):
        for packages in glob.glob(f"{glob.escape(venv)}/{lib}/site-packages"):
            found.update(dist_infos(os.path.normpath(packages)))
    return found


def added_packages(venv: str, ready: dict[str, list[str]]) -> dict[str, str]:
    """Those that the user or the program has installed since the setup."""
    if "packages" not in ready:
        return {}
    of_the_setup = set(map(normalize, ready["packages"]))
    return {name: dist_info for name, dist_info in packages_in(venv).items() if name not in of_the_setup}


def _has_been_used(install: str) -> bool:
    """Whether the program may have run with the virtualenv as it is. A power cut can empty the file that says so."""
    if read_json(os.path.join(install, READY_FILE)):
        return True
    is_being_built = os.path.exists(os.path.join(install, START_FOLDER, BUILDING_FILE))
    return is_from_pyempaq(install) or (bool(installation_of(install)) and not is_being_built)


def written_in_venv(install: str, project: Project, spared: Collection[str], heirs: Iterable[str] = ()) -> list[str]:
    """`spared` are names in the project's folder. An added package counts as written, unless an heir has it."""
    venv_name = "project_venv" if is_from_pyempaq(install) else "venv"
    venv = os.path.join(install, venv_name)
    if not os.path.isdir(venv) or not _has_been_used(install):
        return []
    ready = read_json(os.path.join(install, READY_FILE))
    reinstalled = [package for heir in heirs for package in packages_in(os.path.join(heir, "venv"))]
    only_here = set(added_packages(venv, ready)) - set(reinstalled)
    known = _recorded_digests(folder for package, folder in packages_in(venv).items() if package not in only_here)
    spared_paths = {os.path.normcase(path_of(project.folder, name)) for name in spared}
    data_folders = glob.glob(os.path.join(glob.escape(project.folder), "*.data", "data"))

    def is_written(name: str) -> bool:
        path = path_of(venv, name)
        if name.endswith(NEVER_DATA) or re.fullmatch(VENV_SKELETON, name) or os.path.normcase(path) in spared_paths:
            return False
        if name in ready.get("own", ()):  # A script that each setup writes anew, or a copy of a package's data file.
            originals = [path_of(folder, name) for folder in data_folders]
            return any(os.path.exists(original) and not have_same_content(original, path) for original in originals)
        digests = known.get(os.path.normcase(os.path.normpath(os.path.join(venv, name))))
        if digests is None or not os.path.isfile(path):
            return True
        is_emptied = os.path.getsize(path) == 0  # That is damage, and no one's work.
        return not is_emptied and digest_of(path) not in digests

    return [f"{venv_name}/{name}" for name in sorted(filter(is_written, files_below(venv)))]


def _written_beside_project(install: str) -> list[str]:
    of_the_setup = {*OF_THE_SETUP, *(f"{name}.partial" for name in OF_THE_SETUP)}
    entries = entries_below(install, enters=lambda name: name not in of_the_setup)
    return sorted(entry.name for entry in entries if not entry.is_folder and entry.name not in of_the_setup)


def written_files(install: str, shipped: Shipped, heirs: Iterable[str] = ()) -> list[str]:
    """All of them. Bytecode does not count, nor a package that one of the installs in `heirs` has."""
    has_never_run = os.path.exists(os.path.join(install, UNFINISHED_FILE)) and not installation_of(install)
    if has_never_run:
        return []
    project = Project(install, shipped)
    names = [f"{PROJECT_FOLDER}/{name}" for name in project.written()]
    names += written_in_venv(install, project, project.files() if project.is_in_venv else [], heirs)
    if not is_from_pyempaq(install):
        names += _written_beside_project(install)
    return names
