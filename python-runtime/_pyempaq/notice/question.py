"""The small window that offers a new version: by Tk, or else by a program of the desktop's."""

from __future__ import annotations

import enum
import subprocess
from functools import partial

from ..system.files import find_program
from ..ui.alert import has_usable_tk
from ..ui.tk_root import for_tk, open_root

LATER, SKIP = "Later", "Skip this version"
APPLESCRIPT = """on run argv
activate
display alert (item 1 of argv) message (item 2 of argv) buttons (items 3 thru 5 of argv) default button 3
return button returned of result
end run"""


class Choice(enum.Enum):
    TAKE = enum.auto()
    LATER = enum.auto()
    SKIP = enum.auto()


def _ask_by_tk(title: str, message: str, take: str) -> Choice:
    from tkinter import ttk

    root, width = open_root()
    chosen = Choice.LATER

    def choose(choice: Choice, _event: object = None) -> None:
        nonlocal chosen
        chosen = choice
        root.destroy()

    root.title(for_tk(title))
    frame = ttk.Frame(root, padding=16)
    frame.grid()
    frame.columnconfigure(0, weight=1, minsize=width // 2)
    heading = ttk.Label(frame, text=for_tk(title), font=("TkDefaultFont", 12, "bold"), wraplength=width)
    heading.grid(columnspan=3, sticky="w")
    ttk.Label(frame, text=for_tk(message), wraplength=width).grid(columnspan=3, sticky="w", pady=(10, 16))
    for column, (label, choice) in enumerate([(SKIP, Choice.SKIP), (LATER, Choice.LATER), (take, Choice.TAKE)]):
        button = ttk.Button(frame, text=label, command=partial(choose, choice))
        button.grid(row=2, column=column, sticky="w", padx=(0 if column == 0 else 8, 0))
        button.bind("<Return>", partial(choose, choice))
    button.focus_set()
    root.bind("<Escape>", partial(choose, Choice.LATER))
    root.eval("tk::PlaceWindow . center")
    root.mainloop()
    return chosen


def _ask_by_program(title: str, message: str, take: str) -> Choice:
    """osascript prints the button's label, kdialog answers by its exit code, and zenity does some of each."""
    by_label = {take: Choice.TAKE, LATER: Choice.LATER, SKIP: Choice.SKIP}
    ways: list[tuple[list[str], dict[int, Choice]]] = [
        (["osascript", "-e", APPLESCRIPT, "--", title, message, SKIP, LATER, take], {}),
        (
            ["zenity", "--question", "--no-markup", f"--title={title}", f"--text={message}"]
            + [f"--ok-label={take}", f"--cancel-label={LATER}", f"--extra-button={SKIP}"],
            {0: Choice.TAKE},
        ),
        (
            ["kdialog", f"--title={title}", f"--yesnocancel={message}"]
            + [f"--yes-label={take}", f"--no-label={SKIP}", f"--cancel-label={LATER}"],
            {0: Choice.TAKE, 1: Choice.SKIP},
        ),
    ]
    for command, by_status in ways:
        if find_program(command[0]):
            result = subprocess.run(command, stdout=subprocess.PIPE, text=True)
            return by_label.get(result.stdout.strip()) or by_status.get(result.returncode, Choice.LATER)
    return Choice.LATER


def can_ask() -> bool:
    return has_usable_tk() or any(map(find_program, ("osascript", "zenity", "kdialog")))


def ask(title: str, message: str, take: str) -> Choice:
    """`take` is the label of the button that takes the new version."""
    sentence = message[:1].upper() + message[1:]
    if has_usable_tk():
        from tkinter import TclError

        try:
            return _ask_by_tk(title, sentence, take)
        except TclError:
            pass  # Tk knows no Wayland.
    return _ask_by_program(title, sentence, take)
