"""Look for a newer Python. The running one may be 2.7, so this file keeps to the old syntax."""

import os
import re
import signal
import subprocess
import sys
import threading

PROBE = "import os, sys; sys.version_info >= %r and sys.stdout.buffer.write(os.fsencode(sys.executable))"
PROBE_SECONDS = 20
PYTHON_NAME = r"(?i)python(?:3(?:\.(\d+))?)?(?:\.exe)?$"


def _output_of(command):  # type: (list[str]) -> str
    try:
        with open(os.devnull, "r+b") as null:
            flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
            process = subprocess.Popen(command, stdin=null, stdout=subprocess.PIPE, stderr=null, creationflags=flags)
    except OSError:
        return ""
    timer = threading.Timer(PROBE_SECONDS, process.kill)
    timer.daemon = True
    timer.start()
    output = process.communicate()[0]
    timer.cancel()
    return "" if process.returncode else getattr(os, "fsdecode", str)(output).strip()


def usable_python(command, minimum):  # type: (list[str], list[int]) -> str | None
    """The interpreter behind a command, if it runs and is new enough."""
    return _output_of(command + ["-I", "-c", PROBE % (tuple(minimum),)]) or None


def _commands():  # type: () -> list[list[str]]
    ranked, launchers = [], []
    for position, folder in enumerate(os.environ.get("PATH", "").split(os.pathsep)):
        for name in os.listdir(folder) if os.path.isabs(folder) and os.access(folder + "/.", os.R_OK) else ():
            match = re.match(PYTHON_NAME, name)
            if match:
                # The user's default first, then the newest.
                ranked.append((-int(match.group(1) or 1000), position, os.path.join(folder, name)))
            elif name.lower() in ("py", "py.exe"):
                launchers.append(os.path.join(folder, name))
    commands = [[path] for _, _, path in sorted(ranked)]
    for launcher in launchers[:1]:
        commands.append([launcher, "-3"])
        commands += [[path] for path in re.findall(r"(?im)([a-z]:\\.*\.exe)", _output_of([launcher, "-0p"]))]
    return commands


def find_python(minimum):  # type: (list[int]) -> str | None
    """The first interpreter on PATH, or known to the py launcher, that is new enough."""
    for command in _commands():
        python = usable_python(command, minimum)
        if python:
            return python
    return None


def hand_over(python, pyz, install_name):  # type: (str, str, str) -> None
    """Run the pack again under that Python, and never return."""
    os.environ["_PYEMPAQ_HANDED_OVER"] = install_name
    os.environ.pop("__PYVENV_LAUNCHER__", None)
    command = [python, pyz] + sys.argv[1:]
    if sys.platform != "win32":
        os.execv(python, command)
    elif sys.version_info >= (3, 7):
        from ..system.windows import matching_interpreter, run_child

        sys.exit(run_child([matching_interpreter(python)] + command[1:]))
    else:
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
