"""The actions `update` and `rollback`. They pick a pack, and leave the switch to that pack's own `link`."""

from __future__ import annotations

import io
import json
import os
import re
import subprocess
import sys
import tempfile
from typing import Any
from urllib.parse import quote

from ..errors import Failure
from ..install.layout import Layout, make_project_folder
from ..install.locks import setup_lock
from ..linking.versions import Versions, is_newer
from ..network import Client, DownloadFailed
from ..pyz import Pack, sha256_of
from ..ui import progress
from ..ui.console import show

LARGEST_MANIFEST = 100_000


def _read_manifest(url: str) -> dict[str, Any]:
    def refuse_if_large(done: int, _total: int) -> None:
        if done > LARGEST_MANIFEST:
            raise DownloadFailed("it is too large", is_final=True)

    content = io.BytesIO()
    try:
        response = Client().download(url, content, report=refuse_if_large)
        if url.startswith("https:") and not response.url.startswith("https:"):
            raise DownloadFailed("it leads to an address that is not secure")
        manifest: dict[str, Any] = json.loads(content.getvalue())
        if not (re.fullmatch(r"[0-9a-f]{64}", manifest["sha256"]) and re.fullmatch(r"[^/\\]+", manifest["file"])):
            raise ValueError
        return manifest
    except DownloadFailed as error:
        raise Failure(f"could not look for an update at {url} ({error}).") from None
    except (KeyError, TypeError, ValueError):
        raise Failure(f"could not look for an update: {url} does not describe a release.") from None


def _switch_to(pyz: str, caller: str, pack: Pack) -> int:
    progress.finish()
    pack.close()  # Windows cannot replace a file that is open.
    env = {**os.environ, "PYEMPAQ_ACTION": "link", "_PYEMPAQ_SWITCH": caller}
    return subprocess.call([sys.executable, pyz], env=env, stdin=subprocess.DEVNULL)


def _installed_versions(pack: Pack, layout: Layout) -> Versions:
    if not Versions(layout).commands:
        if not pack.metadata["desktop"]:
            raise Failure("there is nothing to move to another version. First run it with --pyempaq-action=link.")
        # There is only the menu entry, which starts this version.
        make_project_folder(layout.app)
        with setup_lock(layout.app):
            Versions(layout).make_current(pack, keeps_previous=True)
    return Versions(layout)


def update(pack: Pack, layout: Layout) -> int:
    publish = pack.metadata["publish"]
    if not publish:
        raise Failure("its author has not said where new versions are published, so it cannot update itself.")
    versions = _installed_versions(pack, layout)
    current, current_pack = versions.current["version"], versions.pack_of(versions.current["name"])
    progress.step("looking for a new version")
    manifest = _read_manifest(f"{publish['url']}/{publish['manifest']}")
    offered = str(manifest.get("version") or "")
    is_due = is_newer(offered, current)
    if is_due is None and os.path.exists(current_pack):
        with open(current_pack, "rb") as file:
            is_due = sha256_of(file) != manifest["sha256"]
    if is_due is False:
        if versions.current["name"] != layout.version_name:
            return _switch_to(current_pack, "update", pack)  # An earlier switch may have been cut short.
        progress.finish()
        show(f"{pack.name} {current} is up to date.".replace("  ", " "))
        return 0

    from ..fetch.download import download

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, f"{pack.name}.pyz")
        download(
            f"{publish['url']}/{quote(manifest['file'])}", path, manifest["sha256"], f"{pack.name} {offered}".strip()
        )
        fetched = Pack(path)
        fetched.close()
        if (fetched.name, fetched.metadata.get("version") or "") != (pack.name, offered):
            raise Failure(f"the download is not {pack.name} {offered}, as its description says. Nothing has changed.")
        return _switch_to(path, "update", pack)


def rollback(pack: Pack, layout: Layout) -> int:
    versions = Versions(layout)
    if not versions.previous or not os.path.exists(versions.pack_of(versions.previous["name"])):
        raise Failure("there is no earlier version to go back to.")
    return _switch_to(versions.pack_of(versions.previous["name"]), "rollback", pack)
