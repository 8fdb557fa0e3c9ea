"""Every start that warm.py cannot hand straight to the payload."""

from __future__ import annotations

import os
import signal
import sys

from . import warm
from .conductor import Conductor
from .errors import RESTRICTION_NOT_MET, UNKNOWN_ACTION, Failure, Interrupted, explain
from .install.layout import INSTALLATION_FILE, Layout, check_base
from .pyz import Pack
from .system.files import read_json, write_atomically
from .ui import progress
from .ui.console import debug, say, switch

ACTIONS = ("info", "install", "prune", "uninstall")
MINIMUM_PYTHON = "minimum-python-version"


def main() -> int:
    """Returns an exit code, unless the program has taken this process over."""
    path = os.path.abspath(warm.PYZ)
    name = os.path.basename(path)
    try:
        _occupy_standard_descriptors()
        pack = Pack(path)
        name = pack.name
        progress.configure(pack)
        return _run(pack)
    except (KeyboardInterrupt, Interrupted) as interruption:
        progress.finish()
        return die_of(getattr(interruption, "signal_number", signal.SIGINT))
    except Failure as error:
        failure = error
    except OSError as error:
        failure = explain(error)
    except Exception as error:
        import traceback

        debug(traceback.format_exc())
        failure = _unexpected(path, error)
    progress.fail(name, str(failure))
    return failure.code


def _unexpected(path: str, error: Exception) -> Failure:
    """Damage to a module of the runtime can show as any exception."""
    try:
        Pack(path).verify()
    except Failure as damage:
        return damage
    return Failure(f"could not set up: {error!r}. PYEMPAQ_DEBUG=1 shows more.")


def die_of(signal_number: int) -> int:
    """End as a process that the signal killed, which is what shells look for."""
    if sys.platform != "win32":
        if signal_number != signal.SIGKILL:
            signal.signal(signal_number, signal.SIG_DFL)
        os.kill(os.getpid(), signal_number)
    return 128 + signal_number


def _occupy_standard_descriptors() -> None:
    """If one is closed, a lock file would take its number and get the payload's output."""
    fd = 0
    while fd <= 2:
        fd = os.open(os.devnull, os.O_RDWR)
        os.set_inheritable(fd, True)
    os.close(fd)


def _interrupt(signal_number: int, _frame: object) -> None:
    raise Interrupted(signal_number)


def _check_python(pack: Pack, layout: Layout, may_hand_over: bool) -> None:
    minimum = pack.metadata["minimum-python"]
    if sys.version_info >= tuple(minimum):
        return
    problem = "needs Python {} or later; this is {}.{}.{}.".format(".".join(map(str, minimum)), *sys.version_info[:3])
    ignored = os.environ.get("PYEMPAQ_IGNORE_RESTRICTIONS", "").lower().split(",")
    if MINIMUM_PYTHON in map(str.strip, ignored):
        say(pack.name, f"warning: {problem} Going on, as {MINIMUM_PYTHON} is ignored.")
        return
    if pack.metadata["python"] and may_hand_over:
        from .fetch.other_python import switch_python

        switch_python(pack, pack.metadata["python"], layout)
    raise Failure(f"{problem} Get it at https://www.python.org/downloads/", RESTRICTION_NOT_MET)


def _run(pack: Pack) -> int:
    base, install_name = warm.locate()
    handed_over_by = os.environ.pop("_PYEMPAQ_HANDED_OVER", None)
    debug(f"{pack.path} under {sys.executable}; installs are in {base}")
    action = os.environ.get("PYEMPAQ_ACTION", "").strip().lower()
    if action and action not in ACTIONS:
        raise Failure(f'unknown PYEMPAQ_ACTION "{action}". Use one of: {", ".join(ACTIONS)}.', UNKNOWN_ACTION)
    check_base(base)
    layout = Layout(base, pack.name, install_name)
    if action not in ("", "install"):
        from .actions import run_action

        return run_action(action, pack, layout)

    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, _interrupt)
    _check_python(pack, layout, may_hand_over=handed_over_by is None)
    conductor = Conductor(pack, layout)
    if switch("PYEMPAQ_EPHEMERAL") and not action:
        from .ephemeral import run_ephemeral

        if read_json(os.path.join(layout.install, INSTALLATION_FILE)):
            say(pack.name, f"warning: the install in {layout.install} was there before; it will be removed.")
        status = run_ephemeral(conductor)
        return die_of(-status) if status < 0 and sys.platform != "win32" else status

    plan = conductor.ensure(check_everything=bool(action))
    if handed_over_by:
        # With this pointer the older Python starts the payload directly next time.
        layout.shared_part("")
        pointer = os.path.join(layout.shared_root, handed_over_by)
        try:
            write_atomically(pointer, os.fsencode(install_name))
        except FileNotFoundError:
            pass  # Another first run has just written it.
    progress.finish()
    if not action:
        debug(f"starting {plan['venv'] or sys.executable} {list(plan['args'])}")
        if signal.getsignal(signal.SIGTERM) is _interrupt:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
        warm.start(plan, sys.executable)
    return 0
