"""Tell the user something about their data or their install, wherever they will see it."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from . import progress
from .alert import alert, alert_if_unseen
from .console import console_will_close, is_terminal, say

if TYPE_CHECKING:
    from ..pyz import Pack


def tell(pack: Pack, message: str) -> None:
    """A warning."""
    progress.finish()
    say(pack.name, f"warning: {message}")
    sentence = message[:1].upper() + message[1:]
    if console_will_close(pack.has_window()):
        alert(pack.title(), sentence, wait=True)
    else:
        alert_if_unseen(pack.title(), sentence, pack.has_window())


def announce(pack: Pack, sentence: str) -> None:
    """Good news, which holds nothing up, and which no script gets."""
    progress.finish()
    if is_terminal(sys.stderr):
        say(pack.name, sentence)
    else:
        alert_if_unseen(pack.title(), sentence, pack.has_window(), may_wait=False)
