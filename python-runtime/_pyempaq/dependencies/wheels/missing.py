"""The wheels that a lock has for other Pythons, and not for this one."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING

from ...errors import Doubt
from ...pyz import Pack
from ...restrictions import dotted
from ...system.host import python_version, this_platform
from ...tags import best_first, is_for_this_system
from ...ui.python_names import GET_PYTHON, describe_good
from .lock import needed_pins
from .markers import holds

if TYPE_CHECKING:
    from ...metadata import PinList


def missing_wheels(pack: Pack) -> list[str]:
    """The names of their packages."""
    listing: PinList = json.loads(pack.archive.read("pins.json"))
    missing = []
    for pin in listing["pins"]:
        wheels = pin["wheels"]
        try:
            if any(map(is_for_this_system, wheels)) and holds(pin["marker"]) and not best_first(wheels):
                missing.append(pin["name"])
        except Doubt:
            pass  # Only pip can tell.
    return missing


def _without_any_file(pack: Pack) -> list[str]:
    """The packages of which the lock allows no file that this machine could take."""
    try:
        of_wheels = [locked.pin for locked in needed_pins(pack) if locked.allows_only_wheels()]
        return [pin["name"] for pin in of_wheels if not best_first(pin["wheels"])]
    except Doubt:
        return []


def _advice_on_wheels(pack: Pack) -> str:
    """With a space in front. Empty if the lock serves no machine at all."""
    served = {platform: pythons for platform, pythons in pack.metadata["pythons-with-wheels"].items() if pythons}
    if this_platform() in served:
        return f" It has all its wheels under {describe_good(pack)}. Start it with that, from {GET_PYTHON} if need be."
    machines = [f"{platform} with Python {' or '.join(map(dotted, pythons))}" for platform, pythons in served.items()]
    return f" It serves only {', and '.join(machines)}." if machines else ""


def explain_failure(pack: Pack, diagnosis: str) -> str:
    """pip takes a file that the lock lacks from the index, and then blames its hash. The lock knows better."""
    unserved = _without_any_file(pack)
    if unserved:
        cause = f"the program's lock has no file of it for Python {python_version()} on this system"
        return f'could not install "{unserved[0]}": {cause}.{_advice_on_wheels(pack)}'
    could_do_better = missing_wheels(pack) and pack.metadata["pythons-with-wheels"].get(this_platform())
    return diagnosis + _advice_on_wheels(pack) if could_do_better else diagnosis
