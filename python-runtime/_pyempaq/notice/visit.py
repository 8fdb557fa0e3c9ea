"""One turn of the update notice: start a look if one is due, and tell of what an earlier one has found."""

from __future__ import annotations

import json
import os
import shlex
import subprocess
import sys
import time
from typing import TYPE_CHECKING

from ..install.layout import Layout, base_that_stores
from ..linking.versions import Versions
from ..own_pack import with_cargo
from ..pyz import Pack
from ..releases.release import Release
from ..system.apart import call_in_pack, start_apart
from ..system.files import find_program, is_inside, with_ending
from .memory import remembering
from .question import Choice, ask, can_ask

if TYPE_CHECKING:
    from ..metadata import NoticeAnswer

UPDATE = "--pyempaq-action=update"


def _as_typed(words: list[str]) -> str:
    return subprocess.list2cmdline(words) if sys.platform == "win32" else " ".join(map(shlex.quote, words))


def _name_of_command(path: str) -> str:
    name = os.path.basename(path)
    return with_ending(name, "") if sys.platform == "win32" else name


def _way_to_start(pack: Pack, layout: Layout, typed: str) -> list[str]:
    """A stored pack: by the command that the user has typed, or else by another, or else by its Python."""
    commands = [path for path in Versions(layout).commands if os.path.exists(path)]
    if not commands:
        return [sys.executable, pack.path]
    command = next((path for path in commands if _name_of_command(path) == typed), commands[0])
    on_path = find_program(_name_of_command(command))
    return [_name_of_command(command) if on_path and os.path.samefile(on_path, command) else command]


def _headline(release: Release, pack: Pack) -> str:
    own = pack.metadata["version"]
    if release.version and own and release.version != own:
        return f"version {release.version} is out, and you have {own}."
    return "a new version is out."


def _line(release: Release, pack: Pack, layout: Layout, typed: str) -> str:
    if is_inside(pack.path, layout.app):
        step = f"To update, run: {_as_typed([*_way_to_start(pack, layout, typed), UPDATE])}"
    else:
        step = f"Download it in place of this file: {release.download_in_place_of(pack)}"
    return f"{_headline(release, pack)} {step}"


def _ask_in_window(release: Release, pack: Pack, layout: Layout) -> bool:
    """Whether to update now. An update would not change a download, so that one gets its successor."""
    can_update = is_inside(pack.path, layout.app)
    choice = ask(pack.title(), _headline(release, pack), "Update now" if can_update else "Download")
    if choice is Choice.SKIP:
        with remembering(layout) as memory:
            memory.decline(release.version, release.sha256)
    elif choice is Choice.TAKE and not can_update:
        opener = "import sys, webbrowser; webbrowser.open(sys.argv[1])"
        start_apart([sys.executable, "-I", "-c", opener, release.download_in_place_of(pack)])
    return choice is Choice.TAKE and can_update


def _take_turn(pack: Pack, layout: Layout, now: float) -> Release | None:
    """Return what to tell of. The memory is saved first, so a disk that takes nothing leads to no request."""
    with remembering(layout) as memory:
        is_look_due = memory.is_look_due(now)
        if is_look_due:
            memory.looked_at = now
        news = memory.news_for(pack.metadata["install"], now)
        if news:
            memory.told_at = now
    if is_look_due:
        start_apart(call_in_pack(sys.executable, pack.path, "notice.look:look", [layout.install]))
    return news


def visit(pyz: str, install: str, where: str, typed: str) -> None:
    """Print the answer for ui/notice_turn.py. `where` is "window" or "terminal", and `typed` a command's name or ""."""
    pack = with_cargo(Pack(pyz))
    pack.close()
    layout = Layout.of_install(install, pack.name)
    is_another_users = base_that_stores(pyz) and not is_inside(pyz, layout.app)  # As under sudo.
    can_tell = not is_another_users and (where == "terminal" or can_ask())
    news = _take_turn(pack, layout, time.time()) if can_tell else None
    answer: NoticeAnswer = {"line": "", "after_update": ""}
    if news and where == "terminal":
        answer["line"] = _line(news, pack, layout, typed)
    elif news and _ask_in_window(news, pack, layout):
        answer["after_update"] = layout.menu_start()
    print(json.dumps(answer))
