"""Have pip or uv install from the bundle, the lock, or the project's own lines."""

from __future__ import annotations

import os
import shutil
from typing import TYPE_CHECKING

from ..errors import Failure
from ..install.context import Install
from ..install.layout import START_FOLDER
from ..install.unpack import check_name
from ..pyz import Pack
from ..system.files import native, remove, write_atomically
from .diagnose import diagnose, wants_login
from .package_tools import PackageTools
from .pip_settings import as_list_item, read_settings

if TYPE_CHECKING:
    from ..metadata import Pin

LISTING = ".pyempaq-requirements.txt"


def _run(
    install: Install, tools: PackageTools, lines: bytes, arguments: list[str], settings: dict[str, str]
) -> str | None:
    # In the project's folder, as paths in it are relative to there.
    listing = os.path.join(install.project, LISTING)
    try:
        write_atomically(listing, lines)
        failure = tools.run(["-r", LISTING, *arguments], settings)
        if failure and wants_login(failure):
            from .stored_logins import with_stored_logins

            with_logins = with_stored_logins(settings)
            if with_logins != settings:
                return tools.run(["-r", LISTING, *arguments], with_logins)
        return failure
    finally:
        remove(listing)


def _offline_line(pin: Pin, bundled: set[str]) -> str:
    from .wheels.markers import format_marker

    location = pin["location"] or ""
    is_bundled = any(name in bundled for name in pin["wheels"])
    comes_from_project = location.startswith("./") and not is_bundled
    what = location if comes_from_project else f"{pin['name']}=={pin['version']}"
    return f"{what} ; {format_marker(pin['marker'])}" if pin["marker"] else what


def _copy_wheels(pack: Pack, names: set[str], folder: str) -> None:
    os.makedirs(folder, exist_ok=True)
    for name in names:
        with open(os.path.join(folder, name), "wb") as file:
            shutil.copyfileobj(pack.open_wheel(name), file)


def install_locked(install: Install, pins: list[Pin], lock: bytes, tools: PackageTools) -> None:
    """From the pack's wheels alone if it has them all. Otherwise, or if that fails, with the indexes."""
    pack = install.pack
    folder = os.path.join(install.folder, START_FOLDER, "wheels")
    bundled = {check_name(name) for name in pack.wheel_names()}
    links = ""
    try:
        if pack.has_all_wheels:
            _copy_wheels(pack, bundled, folder)
            links = as_list_item(folder)
            lines = "\n".join(_offline_line(pin, bundled) for pin in pins).encode()
            failure = _run(install, tools, lines, ["--no-deps"], {"no-index": "1", "find-links": links})
            if failure is None:
                return
        settings = read_settings()
        settings.pop("constraint", None)
        settings["find-links"] = f"{links} {settings.get('find-links', '')}".strip()
        failure = _run(install, tools, lock, ["--require-hashes", "--no-deps"], settings)
    finally:
        remove(folder)
    if failure is not None:
        from .wheels.missing import explain_failure

        raise Failure(explain_failure(pack, diagnose(failure)))


def install_unlocked(install: Install, tools: PackageTools) -> None:
    own = install.pack.settings
    arguments = []
    for file in own["requirements"]:
        arguments += ["-r", os.path.join(os.curdir, native(file))]
    lines = "\n".join(own["dependencies"]).encode()
    failure = _run(install, tools, lines, arguments, read_settings())
    if failure is not None:
        raise Failure(diagnose(failure))
