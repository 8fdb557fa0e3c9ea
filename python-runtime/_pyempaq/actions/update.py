"""The actions `update` and `rollback`. They pick a pack, and leave the switch to that pack's own `link`."""

from __future__ import annotations

import marshal
import os
import subprocess
import sys
import tempfile

from ..errors import Failure
from ..install.layout import LAUNCH_FILE, Layout, make_project_folder
from ..install.locks import setup_lock
from ..linking.releases import find_release
from ..linking.version_order import is_newer
from ..linking.versions import Versions
from ..pyz import Pack, sha256_of
from ..ui import progress
from ..ui.console import show
from ..variables import SWITCH, UNSEEN, read_variable


def _run_link(pyz: str, caller: str, python: str) -> int:
    passed_on = {name: read_variable(name) for name in (UNSEEN, "PYEMPAQ_IGNORE_RESTRICTIONS") if read_variable(name)}
    env = {**os.environ, **passed_on, "PYEMPAQ_ACTION": "link", SWITCH: caller}
    output = None if sys.stdout else subprocess.DEVNULL  # Under pythonw, it would get a pipe that no one reads.
    return subprocess.call([python, pyz], env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output)


def _switch_to(pyz: str, caller: str, pack: Pack, layout: Layout, python: str = sys.executable) -> int:
    progress.finish()
    pack.close()  # Windows cannot replace a file that is open.
    if sys.platform == "win32":
        from .released_packs import making_way_for

        with making_way_for(pyz, pack, layout):
            return _run_link(pyz, caller, python)
    return _run_link(pyz, caller, python)


def _installed_versions(pack: Pack, layout: Layout) -> Versions:
    if not Versions(layout).commands:
        if not pack.metadata["desktop"]:
            raise Failure("there is nothing to move to another version. First run it with --pyempaq-action=link.")
        # There is only the menu entry, which starts this version or a newer one.
        make_project_folder(layout.app)
        with setup_lock(layout.app):
            versions = Versions(layout)
            if not versions.has_newer_than(pack):
                versions.make_current(pack)
    return Versions(layout)


def _is_up_to_date(current: str, current_pack: str, offered: str, offered_sha256: str) -> bool:
    """If the versions cannot be compared, any other file counts as an update."""
    is_offer_newer = is_newer(offered, current)
    if is_offer_newer is not None:
        return not is_offer_newer
    if not os.path.exists(current_pack):
        return False
    with open(current_pack, "rb") as file:
        return sha256_of(file) == offered_sha256


def update(pack: Pack, layout: Layout) -> int:
    publish = pack.metadata["publish"]
    if not publish:
        raise Failure("its author has not said where new versions are published, so it cannot update itself.")
    versions = _installed_versions(pack, layout)
    current = versions.current["version"]
    current_pack = versions.pack_of(versions.current["name"])
    progress.step("looking for a new version")
    release = find_release(publish)
    offered = str(release.manifest.get("version") or "")
    sha256 = release.manifest["sha256"]
    if _is_up_to_date(current, current_pack, offered, sha256):
        if not versions.is_current():
            return _switch_to(current_pack, "update", pack, layout)  # An earlier switch may have been cut short.
        progress.finish()
        show(f"{pack.name} {current} is up to date.".replace("  ", " "))  # The version may be empty.
        return 0

    from ..fetch.download import download

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, f"{pack.name}.pyz")
        download(release.pack_url, path, sha256, f"{pack.name} {offered}".strip())
        fetched = Pack(path)
        fetched.close()
        fetched_version = fetched.metadata.get("version") or ""
        if fetched.name != pack.name or fetched_version != offered:
            raise Failure(f"the download is not {pack.name} {offered}, as its description says. Nothing has changed.")
        return _switch_to(path, "update", pack, layout)


def _python_of(version_name: str, layout: Layout) -> str:
    """The Python that a version was last set up under. The update after it may have moved to another."""
    installs = [path for path in layout.installs() if os.path.basename(path).startswith(f"{version_name}-")]
    launch_files = [os.path.join(install, LAUNCH_FILE) for install in installs]
    plans = [path for path in launch_files if os.path.exists(path)]
    install_for_this_python = os.path.join(layout.base, f"{version_name}-{layout.python_tag}")
    if not plans or install_for_this_python in installs:
        return sys.executable
    try:
        with open(max(plans, key=os.path.getmtime), "rb") as file:
            python: str = marshal.load(file)["python"]
    except (OSError, EOFError, ValueError, TypeError, KeyError):
        return sys.executable
    return python if os.path.exists(python) else sys.executable


def rollback(pack: Pack, layout: Layout) -> int:
    versions = Versions(layout)
    if not versions.previous or not os.path.exists(versions.pack_of(versions.previous["name"])):
        raise Failure("there is no earlier version to go back to.")
    name = versions.previous["name"]
    status = _switch_to(versions.pack_of(name), "rollback", pack, layout, _python_of(name, layout))
    with setup_lock(layout.app):
        versions = Versions(layout)
        if status == 0 and versions.current["name"] == name and versions.rolled_back_to != name:
            versions.rolled_back_to = name  # The first releases do not record that themselves.
            versions.save()
    return status
