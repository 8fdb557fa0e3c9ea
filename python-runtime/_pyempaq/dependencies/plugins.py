"""Install again the packages that a user has added to the program, such as plugins."""

from __future__ import annotations

import os

from ..errors import Failure
from ..install.context import Install
from ..install.layout import READY_FILE, START_FOLDER
from ..install.records import dist_infos, normalize
from ..install.written import added_packages
from ..system.files import copy_file, names_in, read_json, remove, write_atomically, write_json
from ..ui import progress
from ..ui.notice import tell
from .package_tools import PackageTools
from .pip_settings import as_list_item, read_settings
from .repack import repack
from .setup_log import SetupLog
from .virtualenv import Virtualenv

WANTED = "wanted"
LIMITS = "constraints.txt"
# Lies in the waiting room once all that is left there has failed.
TRIED = "tried"


def _version_of(dist_info: str) -> str:
    """From NAME-VERSION.dist-info, or from NAME-VERSION-PYTHON.egg-info."""
    stem, _ = os.path.splitext(os.path.basename(dist_info))
    parts = stem.split("-")
    return parts[1] if len(parts) > 1 else ""


def _requirement(name: str, dist_info: str) -> str:
    """What to ask for if the very files will not do. A package that came from no index is not looked for on one."""
    origin = read_json(os.path.join(dist_info, "direct_url.json"))
    if not origin:
        return name
    vcs = origin.get("vcs_info")
    url = f"{vcs['vcs']}+{origin['url']}@{vcs['commit_id']}" if vcs else origin["url"]
    if "subdirectory" in origin:
        url += f"#subdirectory={origin['subdirectory']}"
    return f"{name} @ {url}"


def gather_plugins(install: Install, source: str) -> None:
    """Put what was added to the install `source` into the waiting room, and what still waits in that one's."""
    venv = os.path.join(source, "venv")
    added = added_packages(venv, read_json(os.path.join(source, READY_FILE)))
    added.pop("pip", None)
    room = install.waiting_plugins
    its_room = os.path.join(source, os.path.relpath(room, install.folder))
    wanted = read_json(os.path.join(its_room, WANTED))
    if not added and not wanted:
        return
    os.makedirs(room, exist_ok=True)
    if source != install.folder:
        for name in names_in(its_room):
            if name.endswith(".whl"):
                copy_file(os.path.join(its_room, name), os.path.join(room, name))
    for dist_info in added.values():
        repack(dist_info, venv, room)
    # The others are their dependencies. An old pip marks none.
    asked_for = [name for name, dist_info in added.items() if os.path.exists(os.path.join(dist_info, "REQUESTED"))]
    for name in asked_for or added:
        wanted[name] = [_version_of(added[name]), _requirement(name, added[name])]
    write_json(os.path.join(room, WANTED), {**read_json(os.path.join(room, WANTED)), **wanted})
    remove(os.path.join(room, TRIED))


def _pins(install: Install, venv: Virtualenv) -> dict[str, str]:
    """What the setup has installed, which no plugin may change."""
    ready = read_json(os.path.join(install.folder, READY_FILE))
    of_the_setup = {normalize(name) for name in ready["packages"]}
    pins = {name: _version_of(path) for name, path in dist_infos(venv.packages).items() if name in of_the_setup}
    package = install.pack.metadata["package"]
    if package:
        pins[package["name"]] = package["version"]
    return pins


def _try_to_install(tools: PackageTools, room: str, name: str, version: str, requirement: str) -> bool:
    """The same files are tried first, which needs no network and cannot bring a namesake."""
    links = as_list_item(room)
    failure = tools.run_pip(["-c", LIMITS, f"{name}=={version}"], {"no-index": "1", "find-links": links})
    if failure is None:
        return True
    try:
        settings = read_settings()
    except Failure:
        return False
    settings["find-links"] = f"{links} {settings.get('find-links', '')}".strip()
    failure = tools.run_pip(["-c", LIMITS, requirement], settings)
    return failure is None


def install_plugins(install: Install, venv: Virtualenv, tries_again: bool) -> None:
    """A package that cannot be installed is named and goes on waiting, and the program starts without it."""
    room = install.waiting_plugins
    if os.path.exists(os.path.join(room, TRIED)) and not tries_again:
        return
    log = SetupLog(room)
    tools = PackageTools(install, "pip", venv.python, reset=lambda: None, log=log)
    pins = "".join(f"{name}=={version}\n" for name, version in _pins(install, venv).items())
    write_atomically(os.path.join(room, LIMITS), pins.encode())
    failed = {}
    for name, (version, requirement) in read_json(os.path.join(room, WANTED)).items():
        if name not in dist_infos(venv.packages):
            progress.step(f"installing {name} again")
            if not _try_to_install(tools, room, name, version, requirement):
                failed[name] = [version, requirement]
    if not failed:
        remove(room)
        return
    write_json(os.path.join(room, WANTED), failed)
    write_atomically(os.path.join(room, TRIED), b"")
    log_path = os.path.join(install.folder, START_FOLDER, "plugins.log")
    log.save(log_path)
    names = ", ".join(f"{name} {version}" for name, (version, _) in failed.items())
    tell(
        install.pack,
        f"you had added {names}, which could not be installed in this version. Log: {log_path}\n"
        f"The next update tries again, and so does --pyempaq-action=install. To give up, delete {room}",
    )
