"""Read a pack's lock. lock.txt has its options, then one line for each pin of pins.json, in the same order."""

from __future__ import annotations

import hashlib
import json
import re
from typing import TYPE_CHECKING, NamedTuple

from ...pyz import Pack

if TYPE_CHECKING:
    from ...metadata import Pin


class LockedPin(NamedTuple):
    pin: Pin
    line: str  # In lock.txt.

    def allowed_hashes(self) -> set[str]:
        return {*re.findall(r"--hash=sha256:(\S+)", self.line), *self.pin["wheels"].values()}

    def allows_only_wheels(self) -> bool:
        wheels = set(self.pin["wheels"].values())
        return bool(wheels) and self.allowed_hashes() == wheels

    def receipt_key(self) -> str:
        """Stands for all the files that are allowed, since pip does not say which it took."""
        hashes = sorted(self.allowed_hashes())
        return hashlib.sha256(" ".join(hashes).encode()).hexdigest() if hashes else ""


def _lock_lines(pack: Pack) -> list[str]:
    return pack.archive.read("lock.txt").decode().splitlines()


def _is_option(line: str) -> bool:
    return line.startswith("-")


def _applies_here(pin: Pin) -> bool:
    if not pin["marker"]:
        return True
    from .markers import holds

    return holds(pin["marker"])


def needed_pins(pack: Pack) -> list[LockedPin]:
    pins = json.loads(pack.archive.read("pins.json"))["pins"]
    pin_lines = [line for line in _lock_lines(pack) if not _is_option(line)]
    return [LockedPin(pin, line) for pin, line in zip(pins, pin_lines) if _applies_here(pin)]


def lock_with_only(pins: list[LockedPin], pack: Pack) -> bytes:
    options = [line for line in _lock_lines(pack) if _is_option(line)]
    return "\n".join(options + [locked.line for locked in pins]).encode()
