"""End this process in the way that a signal has ended its work."""

from __future__ import annotations

import os
import signal
import sys


def die_of(signal_number: int) -> int:
    """Shells look for that. On Windows, this returns the exit code that stands for it."""
    if sys.platform != "win32":
        if signal_number != signal.SIGKILL:
            signal.signal(signal_number, signal.SIG_DFL)
        os.kill(os.getpid(), signal_number)
    return 128 + signal_number
