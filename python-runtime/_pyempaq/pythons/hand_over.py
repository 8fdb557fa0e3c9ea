"""Start the pack again under another Python. The running one may be 2.7, so this file keeps to the old syntax."""

import json
import os
import signal
import subprocess
import sys

from ..variables import HANDED_OVER, give_up_claim, withheld


def hand_over(start, install_name):  # type: (list[str], str) -> None
    """`start` names the other Python and the pack. Never returns."""
    give_up_claim()
    os.environ.update(withheld)  # This is still the same start.
    os.environ[HANDED_OVER] = json.dumps([install_name, sys.version])
    os.environ.pop("__PYVENV_LAUNCHER__", None)
    python = start[0]
    command = start + sys.argv[1:]
    if sys.platform != "win32":
        os.execv(python, command)
    elif sys.version_info >= (3, 7):
        from ..system.windows import matching_interpreter, run_child

        sys.exit(run_child([matching_interpreter(python)] + command[1:]))
    else:
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
