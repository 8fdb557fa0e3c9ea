"""Go on under the running Python, under another one, or not at all."""

from __future__ import annotations

import contextlib
import json
import os
import sys
from typing import NamedTuple

from ..errors import RESTRICTION_NOT_MET, Failure
from ..install.layout import INSTALLATION_FILE, Layout, make_project_folder
from ..launch import RUNS_ITSELF, interpreter_flags
from ..pyz import Pack
from ..restrictions import OWN_WHEEL, unmet
from ..system.files import write_atomically
from ..system.host import python_version
from ..ui import progress
from ..ui.console import debug, say
from ..ui.python_names import GET_PYTHON, describe_good
from ..variables import HANDED_OVER, IGNORED, LAUNCHED, STANDALONE, SWITCH, read_variable
from ..warm import PICKED
from .rules import MODULES, WHEELS, Search, Start, binding_problems, may_look_at_installed, search_due


class Choice(NamedTuple):
    """The running Python is taken."""

    fits: bool = True  # False if it is taken only because the user ignores a restriction.
    gave_way_version: str = ""  # The sys.version of a Python whose later starts are to come straight to this one.
    pointer: str = ""  # The name under which a later start like this one looks for the install, if not under its own.
    is_picked: bool = False  # As in the launch plan.

    def checked_versions(self) -> dict[str, str]:
        """What the launch plan is to remember under "checked"."""
        checked = {}
        if self.gave_way_version:
            checked[self.gave_way_version] = sys.executable
        if self.fits:
            checked[sys.version] = RUNS_ITSELF
        return checked

    def leave_pointer(self, layout: Layout) -> None:
        """With it, the Python that gave way starts the program directly next time."""
        if self.pointer and self.pointer != layout.install_name:
            # Another first run may just have written it, or the disk may be read-only.
            with contextlib.suppress(OSError):
                make_project_folder(layout.shared)
                write_atomically(os.path.join(layout.shared_root, self.pointer), os.fsencode(layout.install_name))


class GaveWay(NamedTuple):
    """The Python that has started the pack again under the running one."""

    install_name: str
    version: str


def _ignored(layout: Layout) -> list[str]:
    """The restrictions that the user ignores.

    The program does not inherit the user's variable. For its restarts it gets a copy that only this version heeds.
    """
    names = read_variable("PYEMPAQ_IGNORE_RESTRICTIONS")
    meant_for, _, inherited = read_variable(IGNORED).partition("/")
    if not names and meant_for == layout.version_name:
        names = inherited
    if names:
        os.environ[IGNORED] = f"{layout.version_name}/{names}"
    return [name.strip() for name in names.lower().split(",")]


def _is_started_by_script(layout: Layout) -> bool:
    caller = read_variable(SWITCH)
    if caller == "update":
        from ..linking.versions import Versions

        return not Versions(layout).keeps_python and not os.environ.get("PYEMPAQ_USE_PYTHON")
    return caller == "install" or bool(read_variable(LAUNCHED))


def _switch_to(python: str, pack: Pack, layout: Layout) -> None:
    """Returns only if that is the running Python."""
    from .hand_over import hand_over

    if python != sys.executable:
        debug(f"handing over to {python}")
        progress.finish()
        hand_over([python, *interpreter_flags(), pack.path], layout.install_name)


def _switch_to_best(pack: Pack, layout: Layout, may_search: bool) -> None:
    from .pick import pick_python

    best = pick_python(pack, layout, may_search)
    if best:
        _switch_to(best.executable, pack, layout)


def _switch_for_wheels(pack: Pack, layout: Layout, may_search: bool) -> None:
    """Only to a Python that has the wheels which this one lacks, and never away from an install that works."""
    if not pack.metadata["locked"] or os.path.exists(os.path.join(layout.install, INSTALLATION_FILE)):
        return
    from .flaws import lacking_wheels

    if lacking_wheels(pack):
        from .pick import pick_python

        best = pick_python(pack, layout, may_search)
        if best and WHEELS not in best.flaws:
            _switch_to(best.executable, pack, layout)


def _take_picked(pack: Pack, layout: Layout, gave_way: GaveWay | None) -> Choice:
    from .flaws import flaws_of_this_python

    flaws = flaws_of_this_python(pack)
    if flaws:
        progress.finish()
        say(
            pack.name,
            f"warning: going on with Python {python_version()} ({sys.executable}), "
            f"though {', and '.join(flaws.values())}. "
            f"If the program fails, get {describe_good(pack)} at {GET_PYTHON} and try again.",
        )
    # A launcher remembers its pick, unless the program is likely to fail on it and the user to get a better one.
    is_lasting = read_variable(LAUNCHED) and not os.environ.get("PYEMPAQ_USE_PYTHON")
    if not is_lasting or MODULES in flaws:
        return Choice(is_picked=True)
    first = gave_way.install_name if gave_way else layout.install_name
    return Choice(pointer=first + PICKED, is_picked=True)


def _take_given(gave_way: GaveWay | None) -> Choice:
    if gave_way:
        return Choice(gave_way_version=gave_way.version, pointer=gave_way.install_name)
    return Choice()


def _who_gave_way(layout: Layout) -> GaveWay | None:
    """A released pack may pass its own hand-over on to the packs that its program starts."""
    if not read_variable(HANDED_OVER):
        return None
    gave_way = GaveWay(*json.loads(read_variable(HANDED_OVER)))
    is_of_this_pack = not gave_way.install_name or layout.is_this_version(gave_way.install_name)
    return gave_way if is_of_this_pack else None


def choose_python(pack: Pack, layout: Layout) -> Choice:
    """Returns only if the running Python is to be used."""
    gave_way = _who_gave_way(layout)
    is_by_script = _is_started_by_script(layout)
    is_named_by_user = is_by_script and bool(os.environ.get("PYEMPAQ_USE_PYTHON"))
    start = Start(is_by_script, is_named_by_user, is_handed_over=gave_way is not None)
    options = pack.metadata["python"]
    problems = unmet(pack.metadata)
    binding = binding_problems(problems, _ignored(layout)) if problems else []
    if problems and not binding:
        for name, problem in problems.items():
            say(pack.name, f"warning: {problem} Going on, as {name} is ignored.")
        return Choice(fits=False)
    if read_variable(STANDALONE) and not problems:
        return Choice(is_picked=True)

    search = search_due(start, options, fits=not binding)
    if search is Search.FOR_BEST:
        _switch_to_best(pack, layout, may_look_at_installed(start, options))
    elif search is Search.FOR_WHEELS:
        _switch_for_wheels(pack, layout, may_look_at_installed(start, options))
    if OWN_WHEEL in problems:
        raise Failure(problems[OWN_WHEEL], RESTRICTION_NOT_MET)
    if binding:
        # The newest Python, which that page offers first, may lack the wheels.
        what = describe_good(pack) if pack.metadata["pythons-with-wheels"] else "it"
        raise Failure(f"{binding[0]} Get {what} at {GET_PYTHON}", RESTRICTION_NOT_MET)
    if is_by_script:
        return _take_picked(pack, layout, gave_way)
    return _take_given(gave_way)
