"""Ask for the latest release, in a process that nothing waits for and nobody hears."""

from __future__ import annotations

import os
import threading

from ..install.layout import Layout
from ..own_pack import with_cargo
from ..pyz import Pack
from ..releases.find import glance_at_latest
from ..system.files import remove
from .memory import remembering

LONGEST_LOOK_SECONDS = 60


def look(pyz: str, install: str) -> None:
    deadline = threading.Timer(LONGEST_LOOK_SECONDS, os._exit, [1])  # A server may send a byte at a time.
    deadline.daemon = True
    deadline.start()

    pack = with_cargo(Pack(pyz))
    publish, version, sha256 = pack.metadata["publish"], pack.metadata["version"], pack.sha256()
    pack.close()  # On Windows, an open file can be neither replaced nor deleted.
    assert publish
    release = glance_at_latest(publish)
    is_update = release.is_update_of(version, lambda: sha256)

    layout = Layout.of_install(install, pack.name)
    if not os.path.isdir(layout.notice):
        return  # The program has been uninstalled meanwhile.
    with remembering(layout) as memory:
        memory.found = release._asdict() if is_update else None
        memory.found_for = pack.metadata["install"]
    if is_update:
        remove(layout.notice_turn)  # So the very next start tells of it.
