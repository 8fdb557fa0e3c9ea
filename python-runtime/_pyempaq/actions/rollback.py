"""The action `rollback`."""

from __future__ import annotations

import marshal
import os

from ..errors import Failure
from ..install.layout import LAUNCH_FILE, Layout
from ..install.locks import setup_lock
from ..linking.versions import Versions
from ..pyz import Pack
from .switch import lasting_python, switch_to


def _python_of(version_name: str, layout: Layout) -> str:
    """The Python that a version was last set up under. The update after it may have moved to another."""
    installs = [path for path in layout.installs() if os.path.basename(path).startswith(f"{version_name}-")]
    launch_files = [os.path.join(install, LAUNCH_FILE) for install in installs]
    plans = [path for path in launch_files if os.path.exists(path)]
    install_for_this_python = os.path.join(layout.base, f"{version_name}-{layout.python_tag}")
    if not plans or install_for_this_python in installs:
        return lasting_python(layout)
    try:
        with open(max(plans, key=os.path.getmtime), "rb") as file:
            python: str = marshal.load(file)["python"]
    except (OSError, EOFError, ValueError, TypeError, KeyError):
        return lasting_python(layout)
    return python if os.path.exists(python) else lasting_python(layout)


def rollback(pack: Pack, layout: Layout) -> int:
    versions = Versions(layout)
    if not versions.previous or not os.path.exists(versions.pack_of(versions.previous["name"])):
        raise Failure("there is no earlier version to go back to.")
    name = versions.previous["name"]
    status = switch_to(versions.pack_of(name), "rollback", pack, layout, _python_of(name, layout))
    with setup_lock(layout.app):
        versions = Versions(layout)
        if status == 0 and versions.current["name"] == name and versions.rolled_back_to != name:
            versions.rolled_back_to = name  # The first releases do not record that themselves.
            versions.save()
    return status
