"""The action `info`: a project's installs and data."""

from __future__ import annotations

import glob
import os

from ..install.installation import installation_of, is_from_pyempaq
from ..install.layout import USES_FILE, Layout
from ..install.shipped import Shipped
from ..install.written import written_files
from ..linking.versions import Versions
from ..pyz import Pack
from ..system.files import format_size, names_in, read_json, size_below
from ..ui.console import first_few, show


def _size(folder: str) -> str:
    return format_size(size_below(folder))


def _packages(install: str, layout: Layout) -> list[str]:
    """Each as "name version"."""
    # In format 1, an install with pins had no virtualenv of its own.
    parts = [os.path.join(layout.shared, name) for name in read_json(os.path.join(install, USES_FILE))]
    venv_name = "project_venv" if is_from_pyempaq(install) else "venv"
    found = set()
    for folder in (install, *parts):
        venv = glob.escape(os.path.join(folder, venv_name))
        for lib in ("lib/*", "Lib", "."):
            for path in glob.glob(os.path.join(venv, lib, "site-packages", "*.dist-info")):
                found.add(os.path.basename(path)[: -len(".dist-info")])
    return sorted(" ".join(name.rsplit("-", 1)) for name in found)


def _show_install(install: str, pack: Pack, layout: Layout) -> None:
    record = installation_of(install)
    show(f"\n{install}" + (" (this version)" if layout.is_this_version(install) else ""))
    show(f"  size: {_size(install)}")
    if record:
        show(f"  installed: {record.get('timestamp')} from {record.get('pyz_path')}")
    show(f"  packages: {', '.join(_packages(install, layout)) or 'none'}")
    show(f"  version: {record.get('version') or 'not stated'}")
    try:
        written = written_files(install, Shipped(install, pack, layout))
        show(f"  written by the program: {first_few(written) or 'nothing'}")
    except OSError as error:
        show(f"  written by the program: cannot tell ({error})")


def show_info(pack: Pack, layout: Layout) -> int:
    show(f"Installs of {layout.project} in {layout.base}:")
    installs = layout.installs()
    for install in installs:
        _show_install(install, pack, layout)
    if not installs:
        show("none")
    versions = Versions(layout)
    if versions.commands:
        show(f"\nLinked to {versions.current['version'] or versions.current['name']}: {', '.join(versions.commands)}")
    others = {os.path.join(layout.shared, name): "shared between versions" for name in names_in(layout.shared)}
    others[layout.data] = "the program's data, for all versions"
    others[layout.set_aside] = "files set aside from removed versions"
    for folder, purpose in others.items():
        if os.path.isdir(folder):
            show(f"\n{folder} ({purpose})\n  size: {_size(folder)}")
    if pack.licences:
        show(f"\n{pack.licences.strip()}")
    return 0
