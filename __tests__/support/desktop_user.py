"""Run on Windows: do what a user does in Explorer and Settings. Each call writes its result to a file.

Wine's shell ignores what is registered for one user, so `opened` fills the command in as Windows does.
"""

import json
import os
import subprocess
import sys
import winreg

CLASSES = "Software\\Classes\\"
APPS = "Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\pyempaq-"


def values(path):
    try:
        key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, path)
    except FileNotFoundError:
        return None
    return dict(winreg.EnumValue(key, index)[:2] for index in range(winreg.QueryInfoKey(key)[1]))


def listing(name):
    return values(APPS + name)


def classes(*paths):
    return [values(CLASSES + path) for path in paths]


def claim(path, text):
    winreg.SetValue(winreg.HKEY_CURRENT_USER, CLASSES + path, winreg.REG_SZ, text)


def without_streams(line):
    """Return the exit code."""
    startup = subprocess.STARTUPINFO(dwFlags=subprocess.STARTF_USESTDHANDLES)
    return subprocess.call(line, startupinfo=startup, creationflags=subprocess.DETACHED_PROCESS)


def started(*command):
    return without_streams(subprocess.list2cmdline(command))


def opened(kind, text):
    handler = values(CLASSES + kind)[""] if kind.startswith(".") else kind
    return without_streams(values(CLASSES + handler + "\\shell\\open\\command")[""].replace("%1", text))


def uninstalled_silently(name):
    return without_streams(listing(name)["QuietUninstallString"])


if __name__ == "__main__":
    os.environ["APPDATA"], answer, deed, *arguments = sys.argv[1:]  # Wine sets that variable by itself at every start.
    with open(answer, "w") as file:
        json.dump(globals()[deed](*arguments), file)
