"""Every start in which warm.py cannot go straight to the program."""

from __future__ import annotations

import os
import signal
import sys

from . import launch, warm
from .conductor import Conductor
from .errors import SETUP_FAILED, UNKNOWN_ACTION, USAGE, Failure, Interrupted, explain
from .install.layout import Layout, base_that_stores, check_base
from .own_pack import with_cargo
from .pythons.choose import choose_python
from .pyz import Pack
from .system.files import native
from .system.signals import die_of
from .ui import progress
from .ui.audience import Audience, audience
from .ui.console import debug, say, show, switch
from .variables import LINKED, UNSEEN, read_variable, withhold_from_children

ACTIONS = ("info", "install", "link", "check", "update", "rollback", "restore", "prune", "uninstall", "purge")


def main() -> int:
    """Returns an exit code, unless the program has taken this process over."""
    path = os.path.abspath(warm.PYZ)
    name = os.path.basename(path)
    if audience() is Audience.DESKTOP:
        os.environ[UNSEEN] = "1"  # For a Python that this one hands over to, which will have streams.
    withhold_from_children()
    try:
        _occupy_standard_descriptors()
        pack = Pack(path)
        name = pack.name
        progress.configure(pack)
        pack = with_cargo(pack)
        if pack.metadata["own-wheels"]:
            from .own_wheels import choose_wheel

            pack.take_own_wheel(choose_wheel(pack.metadata["own-wheels"]))
        return _run(pack)
    except KeyboardInterrupt:
        progress.finish()
        return die_of(signal.SIGINT)
    except Interrupted as interruption:
        progress.finish()
        return die_of(interruption.signal_number)
    except Failure as error:
        failure = error
    except OSError as error:
        failure = explain(error)
    except Exception as error:
        import traceback

        debug(traceback.format_exc())
        failure = _unexpected(path, error)
    may_retry = failure.code == SETUP_FAILED
    progress.fail(name, str(failure), may_retry)
    return failure.code


def _unexpected(path: str, error: Exception) -> Failure:
    """Damage to a module of the runtime can show as any exception."""
    try:
        Pack(path).verify()
    except Failure as damage:
        return damage
    return Failure(f"could not set up: {error!r}. PYEMPAQ_DEBUG=1 shows more.")


def _occupy_standard_descriptors() -> None:
    """If one is closed, a lock file would take its number and get the program's output."""
    fd = os.open(os.devnull, os.O_RDWR)  # It gets the lowest number that is free.
    while fd <= 2:
        os.set_inheritable(fd, True)
        fd = os.open(os.devnull, os.O_RDWR)
    os.close(fd)


def _interrupt(signal_number: int, _frame: object) -> None:
    raise Interrupted(signal_number)


def _list_commands(pack: Pack) -> int | None:
    """The exit code, if the pack has several commands and none has been picked."""
    package, words = pack.package, sys.argv[1:]
    if not package or pack.has_default():
        return None
    names = [native(name) for name in package["commands"]]
    if launch.called_as(pack.name) in names or (words and words[0] in names):
        return None
    listing = f"usage: {os.path.basename(pack.path)} COMMAND [ARGUMENTS]\n\ncommands:"
    for name in names:
        listing += f"\n  {name}"
    if not words or words[0] in ("-h", "--help"):
        show(listing)
        return 0
    say(pack.name, f'there is no command "{words[0]}".\n{listing}')
    return USAGE


def _start(pack: Pack, layout: Layout, is_ephemeral: bool) -> int:
    choice = choose_python(pack, layout)
    conductor = Conductor(pack, layout, choice)
    if is_ephemeral:
        from .ephemeral import run_ephemeral

        status = run_ephemeral(conductor)
        if status < 0 and sys.platform != "win32":
            return die_of(-status)
        return status

    if pack.metadata["desktop"]:
        from .actions.download import open_download

        plan = open_download(conductor, is_asked=False)
    else:
        plan = conductor.ensure(check_everything=False)
    choice.leave_pointer(layout)
    if read_variable(LINKED):
        from .actions.link import mend_commands

        mend_commands(pack, layout, plan)
    progress.finish()
    args = launch.arguments(plan) or []
    debug(f"starting {plan['venv'] or sys.executable} {args}")
    if signal.getsignal(signal.SIGTERM) is _interrupt:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
    launch.start(plan, pack.path, sys.executable, args, conductor.launch_fd)


def _refuse_sudo(pack: Pack) -> None:
    """Through a user's command, root would act on its own installs, and not on the one that is meant."""
    is_root = sys.platform != "win32" and os.geteuid() == 0
    if base_that_stores(pack.path) and is_root and os.stat(pack.path).st_uid != 0:
        raise Failure("this program is installed for another user. Run the same command without sudo.")


def _stay_in_folder(action: str, layout: Layout) -> None:
    """A portable program writes nothing outside its folder."""
    if action in ("link", "update", "rollback"):
        raise Failure(
            f'this file is portable, as {layout.base} lies beside it, so it has no "{action}". '
            "To change the version, put another download in this file's place."
        )
    if sys.platform == "win32":
        from .system.trash import keep_trash_in

        keep_trash_in(layout.base)


def _run(pack: Pack) -> int:
    action = read_variable("PYEMPAQ_ACTION").strip().lower()
    if action == "check":
        os.environ["PYEMPAQ_GUI"] = "0"  # A program reads the answer, and a failure too.
    own_base = base_that_stores(pack.path)
    if action and own_base:  # A linked program that starts its pack may not have the variables that it was linked with.
        os.environ.setdefault("PYEMPAQ_UNPACK_BASE_PATH", own_base)
    base, install_name = warm.locate()
    debug(f"{pack.path} under {sys.executable}; installs are in {base}")
    if action == "?" and sys.argv[1:2] and sys.argv[1] in ACTIONS:
        raise Failure(f'write --pyempaq-action={sys.argv[1]}, with "=" and no space.', UNKNOWN_ACTION)
    if action and action not in ACTIONS:
        raise Failure(f'unknown PYEMPAQ_ACTION "{action}". Use one of: {", ".join(ACTIONS)}.', UNKNOWN_ACTION)
    is_ephemeral = switch("PYEMPAQ_EPHEMERAL") and not action
    if is_ephemeral:
        from .ephemeral import usable_base

        base = usable_base(base)
    check_base(base)
    layout = Layout(base, pack.name, install_name)
    if layout.is_portable:
        _stay_in_folder(action, layout)
    if action:
        _refuse_sudo(pack)
    if pack.metadata["publish"] and action not in ("info", "check"):
        from .install.publisher import refuse_namesake

        refuse_namesake(pack, layout)
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, _interrupt)
    if action:
        from .actions.run import run_action

        return run_action(action, pack, layout)
    exit_code = _list_commands(pack)
    if exit_code is not None:
        return exit_code
    return _start(pack, layout, is_ephemeral)
