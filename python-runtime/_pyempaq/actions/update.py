"""The actions `check` and `update`, which need `publish`."""

from __future__ import annotations

import json
import os
import tempfile
from typing import TYPE_CHECKING

from ..errors import Failure
from ..fetch.download import download
from ..install.layout import Layout, make_project_folder
from ..install.locks import setup_lock
from ..linking.versions import Versions
from ..pyz import Pack
from ..releases.find import find_release
from ..releases.release import as_shown
from ..ui import progress
from ..ui.console import show
from .switch import lasting_python, switch_to

if TYPE_CHECKING:
    from ..metadata import Publish


def check(pack: Pack, publish: Publish) -> int:
    release = find_release(publish)
    answer = {
        "current": pack.metadata["version"],
        "latest": release.version or None,
        "newer": release.is_update_of(pack.metadata["version"], pack.sha256),
        "url": release.download_in_place_of(pack),
    }
    show(json.dumps(answer))
    return 0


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


def update(pack: Pack, layout: Layout, publish: Publish) -> int:
    versions = _installed_versions(pack, layout)
    current = versions.current["version"]
    python = lasting_python(layout)
    progress.step("looking for a new version")
    release = find_release(publish)
    if not release.is_update_of(current, versions.sha256_of_current):
        if not versions.is_current():  # An earlier switch may have been cut short.
            return switch_to(versions.pack_of(versions.current["name"]), "update", pack, layout, python)
        progress.finish()
        show(f"{pack.name} {current} is up to date.".replace("  ", " "))  # The version may be empty.
        return 0

    title = f"{pack.name} {release.version}".strip()
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, f"{pack.name}.pyz")
        download(release.pack_url, path, release.sha256, title)
        fetched = Pack(path)
        fetched.close()
        if fetched.name != pack.name or as_shown(fetched.metadata.get("version")) != release.version:
            raise Failure(f"the download is not {title}, as its description says. Nothing has changed.")
        return switch_to(path, "update", pack, layout, python)
