"""Look for a Python that fits. The running one may be 2.7, so this file keeps to the old syntax."""

import json
import os
import re
import signal
import subprocess
import sys
import threading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..metadata import Needs

NEEDS = ("minimum-python", "maximum-python", "excluded-pythons", "modules")
PROBE = (
    "import json, os, sys; sys.path.append(sys.argv[1]); from _pyempaq.restrictions import unmet; "
    "unmet(json.loads(sys.argv[2])) or sys.stdout.buffer.write(os.fsencode(sys.executable))"
)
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


def usable_python(command, pyz, needs):  # type: (list[str], str, Needs) -> str | None
    """The interpreter behind a command, if it runs and fits."""
    question = json.dumps({key: value for key, value in needs.items() if key in NEEDS})
    return _output_of(command + ["-I", "-c", PROBE, pyz, question]) or None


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


def find_python(pyz, needs):  # type: (str, Needs) -> str | None
    """The first interpreter on PATH, or known to the py launcher, that fits."""
    for command in _commands():
        python = usable_python(command, pyz, needs)
        if python:
            return python
    return None


def hand_over(start, install_name):  # type: (list[str], str) -> None
    """Run the pack again, by a command that names another Python and the pack. Never returns."""
    os.environ["_PYEMPAQ_HANDED_OVER"] = json.dumps([install_name, sys.version])
    os.environ.pop("__PYVENV_LAUNCHER__", None)
    python, command = start[0], start + sys.argv[1:]
    if sys.platform != "win32":
        os.execv(python, command)
    elif sys.version_info >= (3, 7):
        from ..system.windows import matching_interpreter, run_child

        sys.exit(run_child([matching_interpreter(python)] + command[1:]))
    else:
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
