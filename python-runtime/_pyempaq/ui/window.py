"""The progress window. It is a process of its own, so a broken display cannot end the setup."""

from __future__ import annotations

import _thread
import json
import os
import queue
import signal
import subprocess
import sys
import threading
from typing import Any

from ..system.apart import call_in_pack
from ..variables import UNSEEN, WINDOW, read_variable, withheld
from .alert import has_usable_tk
from .tk_root import for_tk, open_root

CANCELLED = 7  # The window's exit code.


class Window:
    """The setup's end of the pipe."""

    def __init__(self, pyz: str, title: str) -> None:
        self.is_cancellable = True
        self.command = [sys.executable, pyz, *sys.argv[1:]]
        self.process: Any = subprocess.Popen(
            call_in_pack(sys.executable, pyz, "ui.window:show", []),
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.watcher = threading.Thread(target=self._watch, daemon=True)
        self.watcher.start()
        self.send("title", title)
        self.send("open", read_variable(WINDOW))

    def _watch(self) -> None:
        if self.process.wait() == CANCELLED and self.is_cancellable:
            if sys.platform == "win32":
                _thread.interrupt_main()
            else:
                os.kill(os.getpid(), signal.SIGTERM)

    def send(self, kind: str, text: str) -> None:
        try:
            self.process.stdin.write(json.dumps([kind, text]).encode() + b"\n")
        except (OSError, ValueError):
            pass  # No tkinter, or no display after all.

    def close(self) -> None:
        self.is_cancellable = False
        self.process.stdin.close()
        self.process.kill()
        self.watcher.join()

    def leave_open(self, message: str, may_retry: bool) -> None:
        """The window outlives this process, so a script still gets the exit code at once."""
        self.is_cancellable = False
        if may_retry:
            self.send("retry", json.dumps([self.command, withheld]))
        self.send("failure", message)
        self.process.stdin.close()


def _cancel(*_: object) -> None:
    os._exit(CANCELLED)


class Dialog:
    """The widgets, in the window's own process."""

    def __init__(self) -> None:
        from tkinter import scrolledtext, ttk

        self.root, width = open_root()
        frame = ttk.Frame(self.root, padding=16)
        self.heading = ttk.Label(frame, font=("TkDefaultFont", 12, "bold"), wraplength=width)
        self.only_once = ttk.Label(frame, text="This happens only once. Next time it starts right away.")
        self.status = ttk.Label(frame, wraplength=width, justify="left")
        self.bar = ttk.Progressbar(frame, mode="indeterminate", length=width)
        self.log = scrolledtext.ScrolledText(frame, width=50, height=12, wrap="word", state="disabled")
        self.details_button = ttk.Button(frame, text="Details", command=self.toggle_log)
        self.cancel_button = ttk.Button(frame, text="Cancel", command=_cancel)
        self.retry_button = ttk.Button(frame, text="Retry")

        frame.grid()
        frame.columnconfigure(0, weight=1)
        for row, widget in enumerate((self.heading, self.only_once, self.status, self.bar)):
            widget.grid(row=row, columnspan=3, sticky="ew", pady=(0, 10))
        self.details_button.grid(row=4, sticky="w")
        self.cancel_button.grid(row=4, column=2, sticky="e")

        self.root.protocol("WM_DELETE_WINDOW", _cancel)
        self.root.bind("<Escape>", _cancel)
        self.root.bind("<Alt-d>", self.toggle_log)
        self.bar.start(20)

    def toggle_log(self, *_: object) -> None:
        is_shown = bool(self.log.frame.winfo_manager())
        if is_shown:
            self.log.grid_remove()
            self.details_button["text"] = "Details"
        else:
            self.log.grid(row=5, columnspan=3, sticky="ew", pady=(12, 0))
            self.details_button["text"] = "Hide details"

    def offer_retry(self, command: list[str], variables: dict[str, str]) -> None:
        def start_again(*_: object) -> None:
            subprocess.Popen(command, stdin=subprocess.DEVNULL, env={**os.environ, **variables, UNSEEN: "1"})
            os._exit(0)

        self.retry_button["command"] = start_again
        self.retry_button.grid(row=4, column=1, padx=8)
        self.root.bind("<Return>", start_again)

    def take_over(self, starters_window: str) -> None:
        """That one goes once this one shows in its place."""
        if sys.platform == "win32" and starters_window:
            from ..system.windows import close_starters_window

            self.root.eval("tk::PlaceWindow . center")
            self.root.update()
            close_starters_window(starters_window)

    def show_status(self, text: str) -> None:
        self.status["text"] = text[:1].upper() + text[1:]

    def receive(self, kind: str, text: str) -> None:
        if kind == "end":
            os._exit(0)
        elif kind == "title":
            self.root.title(text)
            self.heading["text"] = f"Setting up {text}"
        elif kind == "open":
            self.take_over(text)
        elif kind == "step":
            self.show_status(text)
        elif kind == "log":
            self.log["state"] = "normal"
            self.log.insert("end", text + "\n")
            self.log["state"] = "disabled"
            self.log.see("end")
        elif kind == "retry":
            command, variables = json.loads(text)
            self.offer_retry(command, variables)
        elif kind == "failure":
            self.show_status(text)
            self.heading["text"] = f"{self.root.title()} could not start"
            self.cancel_button["text"] = "Close"
            self.bar.grid_remove()
            self.only_once.grid_remove()


def show(_pyz: str) -> None:
    """The window's end of the pipe: draw what arrives on standard input."""
    if not has_usable_tk():
        return
    dialog = Dialog()
    messages: queue.Queue[list[str]] = queue.Queue()

    def read() -> None:
        for line in sys.stdin.buffer:
            messages.put(json.loads(line))
        messages.put(["end", ""])

    def update() -> None:
        while not messages.empty():
            kind, text = messages.get()
            dialog.receive(kind, for_tk(text))
            if kind == "failure":
                return  # The "end" that follows must not close the window.
        dialog.root.after(50, update)

    threading.Thread(target=read, daemon=True).start()
    update()
    dialog.root.mainloop()
