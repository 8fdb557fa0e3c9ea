import tkinter

from notes import report

root = tkinter.Tk()
tkinter.Label(root, text="Notes").pack()
root.update()
# The class is on the window that Tk puts around the root.
if root.tk.call("tk", "windowingsystem") == "x11":
    import subprocess

    tree = subprocess.check_output(["xwininfo", "-children", "-id", str(root.winfo_id())], text=True)
    report(tree.partition("Parent window id: ")[2].split()[0])
else:
    report(0)
