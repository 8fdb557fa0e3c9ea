"""The action `link`. Installers, `update` and `rollback` end in it too, run by the pack that is to become current."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from .. import warm
from ..conductor import Conductor
from ..errors import Failure
from ..install.layout import Layout, make_project_folder
from ..install.locks import setup_lock
from ..install.publisher import record_publisher
from ..linking.commands import bin_folder, command_files, is_taken, our_files, remove_commands, write_command
from ..linking.user_path import add_to_path, is_on_path, profiles, remove_from_path
from ..linking.versions import Versions
from ..menu_entry import write_menu_entry
from ..pyz import Pack
from ..system.files import find_program, is_inside
from ..ui import progress
from ..ui.console import say, show, switch
from ..variables import STARTS_NEXT, SWITCH, read_variable
from .lasting_commands import write_lasting_commands

if TYPE_CHECKING:
    from ..metadata import LaunchPlan

MOVES = ("update", "rollback", "download")


def _free_commands(pack: Pack, layout: Layout, folder: str) -> dict[str, str]:
    files = command_files(pack, folder)
    taken = [path for path in files.values() if is_taken(path, layout)]
    if len(taken) == len(files):
        raise Failure(f"{taken[0]} is another program's command. Remove it, or set PYEMPAQ_BIN_DIR to another folder.")
    for path in taken:
        say(pack.name, f"warning: {path} is another program's command, and stays as it is.")
    return {name: path for name, path in files.items() if path not in taken}


def _write_commands(commands: dict[str, str], pack: Pack, plan: LaunchPlan, versions: Versions) -> None:
    for name, path in commands.items():
        os.makedirs(os.path.dirname(path), exist_ok=True)
        write_command(path, name, pack, plan, versions)
    write_lasting_commands(commands, pack, plan, versions)


def _switch_commands(commands: dict[str, str], pack: Pack, plan: LaunchPlan, versions: Versions) -> None:
    """Each is recorded before it is written, so that after a kill none is forgotten."""
    layout, earlier = versions.layout, versions.commands
    versions.commands = list({*earlier, *commands.values()})
    versions.save()
    _write_commands(commands, pack, plan, versions)
    remove_commands([path for path in earlier if path not in commands.values()], layout)
    versions.commands = sorted(commands.values())
    versions.save()


def _see_to_path(commands: dict[str, str], folder: str, versions: Versions, may_edit: bool) -> None:
    if is_on_path(folder):
        for name, path in commands.items():
            first = find_program(name)
            if first and not os.path.samefile(first, path):
                show(f"{first} comes earlier on your PATH, so typing {name} starts that one.")
        return
    if not may_edit:
        show(f"Add {folder} to your PATH to use it.")
        return
    changed, lines_to_add = add_to_path(folder)
    versions.added_to_path = sorted({*versions.added_to_path, *changed})
    versions.save()
    if changed:
        show(f"Added {folder} to your PATH in {', '.join(changed)}.")
    for profile, line in lines_to_add.items():
        show(f"{profile} cannot be changed. Add this line to it, and open a new terminal:\n{line}")
    if not lines_to_add:
        show("Open a new terminal to use it.")


def _has_moved(command: str, layout: Layout) -> bool:
    """Whether a recorded command has come along with a home folder that was moved or copied."""
    folder = os.path.dirname(command)
    if is_inside(folder, warm.home_folder()):
        return False
    if not os.path.isdir(folder):
        return True
    if not folder.endswith(os.path.join(".local", "bin")):
        return False
    copy = os.path.join(bin_folder(), os.path.basename(command))
    return bool(our_files(copy, layout)) and not os.path.samefile(os.path.dirname(copy), folder)


def _follow_moved_home(layout: Layout) -> None:
    commands = Versions(layout).commands
    if not commands or not _has_moved(commands[0], layout):
        return
    with setup_lock(layout.app):
        versions = Versions(layout)
        if versions.added_to_path:
            remove_from_path(os.path.dirname(commands[0]), profiles())
        versions.commands = [os.path.join(bin_folder(), os.path.basename(path)) for path in commands]
        versions.added_to_path = []
        versions.save()


def _folder_for_commands(earlier_commands: list[str], is_move: bool) -> str:
    is_sent_elsewhere = not is_move and bool(os.environ.get("PYEMPAQ_BIN_DIR"))
    if earlier_commands and not is_sent_elsewhere:
        return os.path.dirname(earlier_commands[0])
    return bin_folder()


def _title(pack: Pack) -> str:
    return f"{pack.name} {pack.metadata['version'] or ''}".strip()


def _switch(conductor: Conductor, plan: LaunchPlan, commands: dict[str, str], folder: str) -> None:
    pack, layout, caller = conductor.pack, conductor.layout, conductor.linked_by
    is_move = caller in MOVES
    make_project_folder(layout.app)
    with setup_lock(layout.app):
        progress.finish()
        versions = Versions(layout)
        if not is_move:
            is_python_named = os.environ.get("PYEMPAQ_USE_PYTHON", "") not in ("", "download")
            versions.keeps_python = is_python_named or not conductor.choice.is_picked
        versions.make_current(pack, is_rollback=caller == "rollback")
        _switch_commands(commands, pack, plan, versions)
        write_menu_entry(pack, layout)
        versions.remove_other_copies()
        if not is_move:
            show(f"Installed {_title(pack)}: {', '.join(commands.values())}")
            may_edit_path = caller == "install" and not switch("PYEMPAQ_NO_MODIFY_PATH")
            _see_to_path(commands, folder, versions, may_edit_path)


def _decline_current(layout: Layout) -> None:
    """The notice is not to press the version that the user is leaving."""
    from ..notice.memory import remembering

    versions = Versions(layout)
    with remembering(layout) as memory:
        memory.decline(versions.current["version"], versions.sha256_of_current())


def switch_to_this_version(conductor: Conductor, caller: str) -> LaunchPlan:
    """Nothing is switched until it is set up."""
    pack, layout = conductor.pack, conductor.layout
    conductor.linked_by = caller
    _follow_moved_home(layout)
    earlier_commands = Versions(layout).commands
    is_move = caller in MOVES
    folder = _folder_for_commands(earlier_commands, is_move)
    record_publisher(pack, layout)
    has_only_menu_entry = is_move and not earlier_commands
    commands = {} if has_only_menu_entry else _free_commands(pack, layout, folder)
    plan = conductor.ensure(check_everything=False)
    if caller == "rollback" and pack.metadata["update-notice"]:
        _decline_current(layout)
    _switch(conductor, plan, commands, folder)
    return plan


def link(conductor: Conductor) -> None:
    pack = conductor.pack
    version = pack.metadata["version"]
    caller = read_variable(SWITCH) or "link"
    before = Versions(conductor.layout)
    if caller == "install" and before.has_newer_than(pack) and before.commands:
        show(f"{pack.name} {before.current['version']} is installed, which is newer than {version}.")
        return
    starts_next = switch(STARTS_NEXT)  # Then only what the user must know holds the program up.
    try:
        switch_to_this_version(conductor, caller)
        if caller in MOVES and not starts_next:
            show(f"You now have {_title(pack)}.")
    finally:
        for removal in conductor.removals:
            if removal.names or not starts_next:
                show(removal.report())


def mend_commands(pack: Pack, layout: Layout, plan: LaunchPlan) -> None:
    """A linked command has needed the cold path, so its Python or its install may have changed."""
    if not os.access(layout.app, os.W_OK):
        return
    with setup_lock(layout.app):
        versions = Versions(layout)
        if versions.commands and versions.is_current():
            files = command_files(pack, os.path.dirname(versions.commands[0]))
            linked = {name: path for name, path in files.items() if path in versions.commands}
            still_ours = {name: path for name, path in linked.items() if not is_taken(path, layout)}
            _write_commands(still_ours, pack, plan, versions)
