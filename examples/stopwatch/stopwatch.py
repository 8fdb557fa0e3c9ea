import sys
import time

import humanize


def show_window() -> None:
    import tkinter

    started = time.monotonic()
    root = tkinter.Tk()
    root.title("Stopwatch")
    label = tkinter.Label(root, font=("TkDefaultFont", 20), width=28, pady=30)
    label.pack()

    def tick() -> None:
        label["text"] = humanize.precisedelta(int(time.monotonic() - started))
        root.after(200, tick)

    tick()
    root.mainloop()


if "--check" in sys.argv:
    print(humanize.precisedelta(90))
else:
    show_window()
