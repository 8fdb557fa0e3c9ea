"""Give an install a working virtualenv of its own.

pip and uv never work in it. The packages go into a second one, from which it takes them once they are all there.
With pins, that second one stays for other versions to take from.
"""

from __future__ import annotations

import contextlib
import os
import sys
from typing import Any, NamedTuple

from .. import launch
from ..errors import Failure, elsewhere
from ..install.bytecode import place_carried_bytecode
from ..install.context import Install
from ..install.layout import BUILDING_FILE, READY_FILE, START_FOLDER, UNFINISHED_FILE, version_name_of
from ..install.locks import setup_lock
from ..system.files import files_below, native, read_json, remove, write_json
from ..ui.console import debug
from .lent_packages import lend_standard_packages
from .own_package import expose_project
from .virtualenv import PackageFiles, Virtualenv

MOUNTED_NOEXEC = 8  # PyPy has no os.ST_NOEXEC.


class Built(NamedTuple):
    """A virtualenv that has just been made anew."""

    interpreter_files: list[str]  # Those that it depends on.
    packages: PackageFiles


def _stamps(paths: list[str]) -> dict[str, Any]:
    return {path: list(launch.stamp(path)) if os.path.exists(path) else None for path in paths}


def _location(venv: Virtualenv) -> str:
    return os.fsencode(os.path.realpath(venv.folder)).hex()


def _files_if_whole(venv: Virtualenv, ready: dict[str, Any], checks_content: bool) -> list[str] | None:
    # Scripts hold the virtualenv's path, so one that has moved is built again.
    if ready.get("location") != _location(venv):
        return None
    missing_packages = set(ready["packages"]) - set(venv.distributions())
    if missing_packages:
        return None
    files, lost = venv.installed_files()
    # Packages that overwrite each other's files leave some "lost" from the start.
    if lost - set(ready["lost"]):
        return None
    if checks_content:
        known_to_differ = {*ready.get("altered", ()), *ready.get("own", ())}
        if venv.altered_files(ready["packages"]) - known_to_differ:
            return None
    return files


def _record(venv: Virtualenv, lost: set[str], is_repair: bool) -> dict[str, Any]:
    """What `ready` says of packages that are freshly installed."""
    record = {"location": _location(venv), "packages": venv.distributions(), "lost": sorted(lost)}
    if is_repair:
        # A wheel may list wrong hashes, which must not call for this repair every time.
        record["altered"] = sorted(venv.altered_files(venv.distributions()))
    return record


def _fill_source(install: Install, source: Virtualenv, checks_content: bool) -> PackageFiles:
    """Make sure that the virtualenv to take packages from has them all."""
    ready_file = os.path.join(os.path.dirname(source.folder), READY_FILE)
    ready = read_json(ready_file)
    names = _files_if_whole(source, ready, checks_content)
    if names is not None:
        debug(f"reusing {source.folder}")
        return PackageFiles(names, lost=set(ready["lost"]))
    from .requirements import install_dependencies

    remove(ready_file)
    install_dependencies(install, source)
    packages = source.installed_files()
    write_json(ready_file, _record(source, packages.lost, is_repair=bool(ready) and checks_content))
    return packages


def _empty(install: Install, venv: Virtualenv, source: Virtualenv | None) -> list[str]:
    """Make the virtualenv anew, for the packages of `source`. Return the files that it depends on."""
    is_first_build = os.path.exists(os.path.join(install.folder, UNFINISHED_FILE)) and not os.path.isdir(venv.scripts)
    if not is_first_build:
        from ..keep.gate import empty_virtualenv
        from .plugins import gather_plugins

        gather_plugins(install, install.folder)
        empty_virtualenv(install, coming=files_below(source.packages) if source else ())
    remove(os.path.join(install.folder, READY_FILE))
    return venv.link_interpreter()


def _take_packages(install: Install, venv: Virtualenv, is_repair: bool) -> Built:
    """Make the virtualenv anew, and fill it."""
    from .adopt import adopt_packages

    key = install.pack.settings["venv-key"]
    if key:
        folder = install.use_shared(f"packages-{key}-{install.layout.python_tag}")
    else:
        folder = os.path.join(install.folder, "packages")
    with setup_lock(folder):
        # A new version must not inherit what another one's program has changed.
        checks_content = install.is_asked or not is_repair
        # The Microsoft Store's Python sees its files in another place than other programs do.
        real_folder = os.path.realpath(folder) if os.name == "nt" else folder
        source = Virtualenv(os.path.join(real_folder, "venv"))
        packages = _fill_source(install, source, checks_content)
        interpreter_files = _empty(install, venv, source)
        adopt_packages(source, venv)
    if not key:
        remove(folder)
    if venv.own_package:  # It may have taken the place of some.
        packages = venv.installed_files()
    return Built(interpreter_files, packages)


def _take_bytecode(install: Install, venv: Virtualenv, files: list[str]) -> None:
    from .adopt import adopt_bytecode

    for other in install.layout.installs():
        if other != install.layout.install and other.endswith(install.layout.python_tag):
            with contextlib.suppress(FileNotFoundError, PermissionError):
                adopt_bytecode(Virtualenv(os.path.join(other, "venv")), venv, files)


def _build(install: Install, venv: Virtualenv, is_repair: bool) -> Built:
    debug(f"building {venv.folder}")
    if not install.pack.has_dependencies():
        return Built(_empty(install, venv, source=None), PackageFiles(names=[], lost=set()))
    built = _take_packages(install, venv, is_repair)
    _take_bytecode(install, venv, built.packages.names)
    place_carried_bytecode(install.pack, venv.packages)
    return built


def _warn_if_nothing_loads(install: Install, venv: Virtualenv, files: list[str]) -> None:
    is_noexec = sys.platform == "linux" and os.statvfs(venv.folder).f_flag & MOUNTED_NOEXEC
    if is_noexec and any(".so" in name for name in files):
        install.has_caveat = True
        advice = elsewhere("on another disk")
        install.warn(f"{install.layout.base} is mounted with noexec, so compiled packages cannot load: {advice}")


def _predecessor(install: Install) -> str | None:
    """The install that the user comes from: the linked version's, or else the one that was set up last."""
    layout = install.layout
    others = [path for path in layout.installs() if path != layout.install]
    others = [path for path in others if os.path.exists(os.path.join(path, READY_FILE))]
    if not others:
        return None
    from ..linking.versions import Versions

    current = Versions(layout).current.get("name")
    linked = [path for path in others if version_name_of(path) == current]
    return max(linked or others, key=lambda path: os.path.getmtime(os.path.join(path, READY_FILE)))


def _bring_plugins(install: Install, venv: Virtualenv) -> None:
    is_first_run = os.path.exists(os.path.join(install.folder, UNFINISHED_FILE))
    source = _predecessor(install) if is_first_run or install.takes_over else None
    if source or os.path.isdir(install.waiting_plugins):
        from .plugins import gather_plugins, install_plugins

        if source:
            gather_plugins(install, source)
        if os.path.isdir(install.waiting_plugins):
            install_plugins(install, venv, tries_again=install.is_asked or install.takes_over)


def ensure_virtualenv(install: Install) -> Virtualenv:
    """Build, mend or reuse the virtualenv, whichever its state calls for."""
    package = install.pack.metadata["package"]
    venv = Virtualenv(os.path.join(install.folder, "venv"), own_package=package["name"] if package else "")
    ready_file = os.path.join(install.folder, READY_FILE)
    ready = read_json(ready_file)
    files = _files_if_whole(venv, ready, checks_content=install.is_asked)
    if files is not None:
        debug(f"reusing {venv.folder}")
    else:
        is_repair = bool(ready)
        try:
            built = _build(install, venv, is_repair)
            record = _record(venv, built.packages.lost, is_repair and install.is_asked)
            ready = {"interpreter": _stamps(built.interpreter_files), **record}
            files = built.packages.names
        except Failure as failure:
            has_old_packages = read_json(ready_file) and os.path.isdir(venv.packages)
            if install.is_asked or not has_old_packages:
                raise
            install.has_caveat = True
            files = []
            install.warn(f"some installed files are missing. Going on without them, as the repair failed: {failure}")
    has_changed = _stamps(list(ready["interpreter"])) != ready["interpreter"]
    if has_changed or (install.is_picked and not venv.is_of_this_python()):
        # The packages suit any Python with this install's tag, so this repair needs no network.
        debug(f"the Python behind {venv.folder} has changed; linking this one")
        ready["interpreter"] = _stamps(venv.link_interpreter())

    own = [*lend_standard_packages(venv), *expose_project(install, venv)]
    if sys.platform == "win32":
        from .cpp_runtime import expose_cpp_runtime

        own += expose_cpp_runtime(venv)
    write_json(ready_file, {**ready, "own": [venv.name_of(path) for path in own]})
    remove(os.path.join(install.folder, START_FOLDER, BUILDING_FILE))
    _bring_plugins(install, venv)
    _warn_if_nothing_loads(install, venv, files)
    install.watched += [*ready["interpreter"], venv.scripts]
    # A package's program may write into site-packages at every run, so there the folder's date says nothing.
    install.watch(list(venv.dependencies().values()) if package else [venv.packages])
    code = [name for name in files if name.endswith((".py", ".so", ".pyd"))]
    install.watch([os.path.join(venv.packages, native(name).replace("/", os.sep)) for name in code])
    return venv
