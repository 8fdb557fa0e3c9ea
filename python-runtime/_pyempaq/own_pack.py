"""The running pack, which may lie in a standalone file."""

from __future__ import annotations

from .pyz import Pack


def with_cargo(pack: Pack) -> Pack:
    """In a standalone file the pack is opened anew, with the wheels that lie in front of it."""
    if pack.metadata["standalone"]:
        from .standalone import StandalonePack, is_in_standalone_file

        if is_in_standalone_file(pack):
            pack.close()
            return StandalonePack(pack.path)
    return pack
