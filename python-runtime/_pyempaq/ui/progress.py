"""Show what the setup is doing: on a terminal, in a window, or not at all."""

from __future__ import annotations

import os
import re
import sys
import time
from typing import TYPE_CHECKING

from ..variables import WINDOW, read_variable
from .console import is_terminal, say, switch, write
from .credentials import mask

if TYPE_CHECKING:
    from ..pyz import Pack
    from .window import Window

PLAIN_WORDS = (
    (r"installing dependencies", "getting the parts that it needs"),
    (r"(?<=\d) packages", ""),
    (r"could not install (\"[^\"]*\"|the dependencies)", r"could not get a part that it needs"),
    (r"the package index|the index", "the download server"),
    (r"no wheel for", "it is not made for"),
    (r"(,? or|:) set PYEMPAQ_\w+ [^.]*| PYEMPAQ_DEBUG.*| Log: .*", ""),  # Advice on variables, and the log's path.
)
USUAL_COLUMNS = 80


class TerminalLine:
    """One line that shows the step and counts the seconds."""

    def __init__(self, name: str) -> None:
        import threading

        self.name = name
        self.text = ""
        self.width = 0
        self.started = time.monotonic()
        self.done = threading.Event()
        self.ticker = threading.Thread(target=self._tick, daemon=True)

    def _tick(self) -> None:
        while not self.done.wait(0.2):
            self._draw()

    def _draw(self) -> None:
        try:
            columns = os.get_terminal_size(2).columns or USUAL_COLUMNS  # Of standard error.
        except OSError:
            columns = USUAL_COLUMNS
        elapsed = f" ({time.monotonic() - self.started:.0f} s)"
        room = columns - 1 - len(elapsed)  # A character in the last column would wrap the line.
        line = f"{self.name}: {self.text}"[:room] + elapsed
        write("\r" + line.ljust(self.width))
        self.width = len(line)

    def step(self, text: str) -> None:
        self.text = text
        self._draw()
        if not self.ticker.is_alive():
            self.ticker.start()

    def close(self) -> None:
        self.done.set()
        if self.ticker.is_alive():
            self.ticker.join()
        write("\r" + " " * self.width + "\r")


_pack: Pack | None = None
_line: TerminalLine | None = None
_window: Window | None = None
_step = ""


def plain_words(text: str) -> str:
    """For the window, whose reader knows nothing of pip. The full message is behind its Details button."""
    for jargon, plain in PLAIN_WORDS:
        text = re.sub(jargon, plain, text)
    return text


def configure(pack: Pack) -> None:
    """Name the pack that is being set up. Until then nothing is shown."""
    global _pack
    _pack = pack


def _may_wait_or_refuse(pack: Pack) -> bool:
    metadata = pack.metadata
    needs_more = pack.has_dependencies() or metadata["tools"] or pack.has_restrictions()
    return bool(needs_more or metadata["desktop"] or pack.is_large())


def _open_window() -> None:
    global _window
    if _window or not _pack or not _may_wait_or_refuse(_pack):
        return
    from .audience import wants_progress_window

    if wants_progress_window():
        from .window import Window

        _window = Window(_pack.path, _pack.title())


def step(text: str) -> None:
    """Say what the setup is doing now."""
    global _line, _step
    if text == _step or not _pack:
        return
    _step = text
    _open_window()
    if _window:
        _window.send("step", plain_words(text))
    if is_terminal(sys.stderr) and not switch("PYEMPAQ_DEBUG"):
        if not _line:
            _line = TerminalLine(_pack.name)
        _line.step(text)


def log(line: str) -> None:
    """Add to the log that the window can show."""
    if _window:
        _window.send("log", line)


def _close_starters_window() -> None:
    if sys.platform == "win32" and read_variable(WINDOW):
        from ..system.windows import close_starters_window

        close_starters_window(read_variable(WINDOW))


def finish() -> None:
    """Take the line and the windows away."""
    global _line, _window, _step
    _close_starters_window()
    for display in (_line, _window):
        if display:
            display.close()
    _line = None
    _window = None
    _step = ""


def fail(name: str, message: str, may_retry: bool) -> None:
    """Show the message where the user will see it, and keep it there. `may_retry` if another try could help."""
    if _line:
        _line.close()
    say(name, message)
    from .alert import alert_if_unseen, has_usable_tk

    _open_window()
    if _window and has_usable_tk():
        _window.send("log", mask(message))
        _window.leave_open(plain_words(mask(message)), may_retry)
    else:
        _close_starters_window()
        alert_if_unseen(name, mask(message), has_window=bool(_pack and _pack.has_window()))
    if sys.platform == "win32":
        from ..system.windows import hold_console

        hold_console()
