"""On Windows: go back to a pack of an earlier release, which knows nothing of the stubs or of `desktop.opens`."""

from __future__ import annotations

import contextlib
import sys
from typing import Iterator

from ..install.layout import Layout, identifier
from ..linking.versions import Versions
from ..menu_entry import has_menu_entry, write_menu_entry
from ..pyz import Pack

assert sys.platform == "win32"

from ..linking.stubs import has_stubs  # noqa: E402
from ..linking.windows_command import stubs_set_aside  # noqa: E402
from ..system.registry import remove_associations  # noqa: E402


def _write_its_menu_entry(pyz: str, layout: Layout) -> None:
    with contextlib.closing(Pack(pyz)) as pack:
        pack.metadata["author"] = ""
        if pack.metadata["desktop"]:
            pack.metadata["desktop"].update({"id": "", "opens": []})
        write_menu_entry(pack, layout)


@contextlib.contextmanager
def making_way_for(pyz: str, running: Pack, layout: Layout) -> Iterator[None]:
    """The block runs the `link` of the pack at `pyz`."""
    coming = Pack(pyz)
    coming.close()
    before = Versions(layout).current
    with contextlib.nullcontext() if has_stubs(coming) else stubs_set_aside(layout):
        yield
    if Versions(layout).current == before or not running.metadata["desktop"]:
        return
    if "opens" not in (coming.metadata["desktop"] or {}):
        remove_associations(identifier(layout.project))  # Its uninstall would leave them.
    if not has_stubs(coming) and has_menu_entry(layout):
        _write_its_menu_entry(pyz, layout)
