"""Remove the installs that a new version has made needless."""

from __future__ import annotations

from ..install.installation import installation_of, setup_time
from ..install.layout import Layout, version_name_of
from ..install.removal import keys_of_shared_parts, remove_unused_parts
from ..linking.version_order import is_surely_newer
from ..linking.versions import Versions
from ..pyz import Pack
from ..ui.console import say
from .gate import Removal, remove_install
from .ledger import Ledger


def older_installs(pack: Pack, layout: Layout, takes_over: bool) -> list[str]:
    """All but this version, those that are newer, and the ones that the user can start or roll back to."""
    versions = Versions(layout)
    stored = [versions.current] if takes_over else [versions.current, versions.previous]
    spared = {layout.version_name, *(version["name"] for version in stored if version)}
    others = [install for install in layout.installs() if not layout.is_this_version(install)]
    if others and spared == {layout.version_name}:
        spared.add(version_name_of(max(others, key=setup_time)))

    def is_older(install: str) -> bool:
        return not is_surely_newer(installation_of(install).get("version"), pack.metadata["version"])

    return [install for install in others if version_name_of(install) not in spared and is_older(install)]


def remove_older(ledger: Ledger, installs: list[str]) -> list[Removal]:
    """The new version works, whatever happens here."""
    removals = []
    try:
        for install in installs:
            removals.append(remove_install(ledger, install))
        remove_unused_parts(ledger.layout, keys_of_shared_parts(ledger.pack))
    except OSError as error:
        say(ledger.pack.name, f"warning: part of an older version stays until the next update ({error}).")
    return removals
