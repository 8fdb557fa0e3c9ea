"""The action `restore`."""

from __future__ import annotations

from ..conductor import Conductor
from ..errors import Failure
from ..keep.ledger import opened_ledger
from ..keep.restore import NOTHING_TO_RESTORE, swap_with_set_aside
from ..ui import progress
from ..ui.console import show


def restore(conductor: Conductor) -> None:
    pack, layout = conductor.pack, conductor.layout
    if not pack.metadata["keep"] or not layout.has_files():
        raise Failure(NOTHING_TO_RESTORE)
    conductor.ensure(check_everything=False)
    conductor.release()
    with opened_ledger(pack, layout) as ledger:
        where = swap_with_set_aside(ledger)
    progress.finish()
    show(f"The files that were set aside are now in use. The others lie in {where}")
    show("To undo this, restore again.")
