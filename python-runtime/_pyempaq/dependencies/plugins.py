"""Install again the packages that a user has added to the program, such as plugins."""

from __future__ import annotations

import os

from ..errors import Failure
from ..install.context import Install
from ..install.layout import READY_FILE, START_FOLDER
from ..install.records import dist_infos, normalize
from ..install.written import added_packages
from ..system.files import read_json, remove, write_atomically, write_json
from ..ui import progress
from ..ui.notice import tell
from .installers import Installers
from .pip_settings import as_list_item, read_settings
from .repack import repack
from .setup_log import SetupLog
from .virtualenv import Virtualenv

WANTED = "wanted"
LIMITS = "constraints.txt"


def _version_of(dist_info: str) -> str:
    return os.path.splitext(os.path.basename(dist_info))[0].partition("-")[2].partition("-")[0]


def _requirement(name: str, dist_info: str) -> str:
    """What to ask for if the very files will not do. A package that came from no index is not looked for on one."""
    origin = read_json(os.path.join(dist_info, "direct_url.json"))
    if not origin:
        return name
    vcs = origin.get("vcs_info")
    url = f"{vcs['vcs']}+{origin['url']}@{vcs['commit_id']}" if vcs else origin["url"]
    return f"{name} @ {url}" + (f"#subdirectory={origin['subdirectory']}" if "subdirectory" in origin else "")


def gather_plugins(install: Install, source: str) -> None:
    """Put what was added to the virtualenv of the install `source` into the waiting room."""
    venv = os.path.join(source, "venv")
    added = added_packages(venv, read_json(os.path.join(source, READY_FILE)))
    added.pop("pip", None)
    if not added:
        return
    room = install.waiting_plugins
    os.makedirs(room, exist_ok=True)
    for dist_info in added.values():
        repack(dist_info, venv, room)
    # The others are their dependencies. An old pip marks none.
    asked_for = [name for name, dist_info in added.items() if os.path.exists(os.path.join(dist_info, "REQUESTED"))]
    wanted = {name: [_version_of(added[name]), _requirement(name, added[name])] for name in asked_for or added}
    write_json(os.path.join(room, WANTED), wanted)


def _pins(install: Install, venv: Virtualenv) -> dict[str, str]:
    """What the setup has installed, which no plugin may change."""
    of_the_setup = set(map(normalize, read_json(os.path.join(install.folder, READY_FILE))["packages"]))
    pins = {name: _version_of(path) for name, path in dist_infos(venv.packages).items() if name in of_the_setup}
    package = install.pack.metadata["package"]
    return {**pins, package["name"]: package["version"]} if package else pins


def _install(installers: Installers, room: str, name: str, version: str, requirement: str) -> str | None:
    """None on success. The same files are tried first, which needs no network and cannot bring a namesake."""
    from_room = {"find-links": as_list_item(room)}
    failure = installers.run_pip(["-c", LIMITS, f"{name}=={version}"], {"no-index": "1", **from_room})
    if failure is None:
        return None
    try:
        settings = read_settings()
    except Failure as unreadable:
        return str(unreadable)
    settings["find-links"] = f"{from_room['find-links']} {settings.get('find-links', '')}".strip()
    return installers.run_pip(["-c", LIMITS, requirement], settings)


def install_plugins(install: Install, venv: Virtualenv) -> None:
    """Empty the waiting room. A package that cannot be installed is named, and the program starts without it."""
    room = install.waiting_plugins
    log = SetupLog(room)
    installers = Installers(install, "pip", venv.python, lambda: None, log)
    pins = "".join(f"{name}=={version}\n" for name, version in _pins(install, venv).items())
    write_atomically(os.path.join(room, LIMITS), pins.encode())
    failed = []
    for name, (version, requirement) in read_json(os.path.join(room, WANTED)).items():
        if name not in dist_infos(venv.packages):
            progress.step(f"installing {name} again")
            if _install(installers, room, name, version, requirement) is not None:
                failed.append(f"{name} {version}")
    if failed:
        log_path = os.path.join(install.folder, START_FOLDER, "plugins.log")
        write_atomically(log_path, log.text().encode("utf-8", "replace"), 0o600)
        tell(
            install.pack,
            f"you had added {', '.join(failed)}, which could not be installed in this version. Log: {log_path}",
        )
    remove(room)
