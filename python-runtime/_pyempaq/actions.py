"""PYEMPAQ_ACTION: info, uninstall and prune."""

from __future__ import annotations

import glob
import os
import sys

from .errors import Failure
from .install.layout import INSTALLATION_FILE, USES_FILE, Layout
from .install.removal import remove_install, remove_menu_entry, remove_unused_parts
from .pyz import Pack
from .system.files import names_in, native, read_json


def _show(line: str) -> None:
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding))


def _size(folder: str) -> str:
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            try:
                total += os.lstat(os.path.join(parent, name)).st_size
            except OSError:
                pass  # A running payload has just removed it.
    return f"{total / 1e6:.1f} MB" if total >= 1e6 else f"{total / 1e3:.1f} kB"


def _packages(folders: list[str]) -> list[str]:
    found = set()
    for folder in folders:
        for lib in ("lib/*", "Lib", "."):
            pattern = os.path.join(glob.escape(folder), lib, "site-packages", "*.dist-info")
            found |= {os.path.basename(path)[: -len(".dist-info")] for path in glob.glob(pattern)}
    return sorted(" ".join(name.rsplit("-", 1)) for name in found)


def _info(layout: Layout, this_version: str) -> None:
    _show(f"Installs of {layout.project} in {layout.base}:")
    installs = layout.installs()
    for install in installs:
        record = read_json(os.path.join(install, INSTALLATION_FILE))
        parts = [os.path.join(layout.shared, name) for name in read_json(os.path.join(install, USES_FILE))]
        venvs = [os.path.join(folder, name) for folder in (install, *parts) for name in ("venv", "project_venv")]
        _show(f"\n{install}" + (" (this version)" if install.startswith(this_version) else ""))
        _show(f"  size: {_size(install)}")
        if record:
            _show(f"  installed: {record.get('timestamp')} from {record.get('pyz_path')}")
        _show(f"  packages: {', '.join(_packages(venvs)) or 'none'}")
    if not installs:
        _show("none")
    for name in names_in(layout.shared):
        folder = os.path.join(layout.shared, name)
        _show(f"\n{folder} (shared between versions)\n  size: {_size(folder)}")


def _keys_of_shared_parts(pack: Pack) -> list[str]:
    """What this version would use, though it may not have been run yet."""
    python = pack.metadata["python"]
    downloads = [python["download"] if python else {}, *(tool["download"] for tool in pack.metadata["tools"])]
    keys = [item["sha256"][:20] for by_platform in downloads for item in by_platform.values()]
    return [key for key in (*keys, pack.settings["venv-key"]) if key]


def run_action(action: str, pack: Pack, layout: Layout) -> int:
    """Do an action other than install, and return the exit code."""
    this_version = os.path.join(layout.base, native(pack.metadata["install"]))
    if action == "info":
        _info(layout, this_version)
        return 0

    prune = action == "prune"
    doomed = [path for path in layout.installs() if not (prune and path.startswith(this_version))]
    in_use = []
    for install in doomed:
        if remove_install(install):
            _show(f"Removed {install}")
        else:
            in_use.append(install)
            _show(f"Kept {install}: it is in use")
    if not doomed:
        _show("Nothing to remove.")
    if not prune and not in_use:
        remove_menu_entry(layout)
    remove_unused_parts(layout, _keys_of_shared_parts(pack) if prune else ())
    if in_use and not prune:
        raise Failure("the program is still running. Close it, then uninstall again.")
    return 0
