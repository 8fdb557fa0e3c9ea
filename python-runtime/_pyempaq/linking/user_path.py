"""Put the folder of the linked commands on the user's PATH for good, and take it off again."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
from typing import NamedTuple

from .. import warm
from ..system.files import find_program, remove, write_atomically
from ..ui.console import show

if sys.platform == "win32":
    from ..system.registry import edit_user_path

REGISTRY = "your user's Path variable"
SH_LINE = 'case ":$PATH:" in *:{0}:*) ;; *) export PATH={0}:"$PATH" ;; esac # Added by a pyempaq installer.\n'
FISH_LINE = "contains {0} $PATH; or set -gx PATH {0} $PATH # Added by a pyempaq installer.\n"


def is_on_path(folder: str) -> bool:
    return os.path.normcase(folder) in [os.path.normcase(os.path.normpath(entry)) for entry in os.get_exec_path()]


def _zsh_folder(home: str) -> str:
    """.zshenv often sets ZDOTDIR without exporting it, so zsh itself is asked."""
    if os.environ.get("ZDOTDIR"):
        return os.environ["ZDOTDIR"]
    zsh = find_program("zsh")
    if not zsh:
        return home
    command = [zsh, "-c", 'printf "\\n%s" "$ZDOTDIR"']
    try:
        result = subprocess.run(command, env={**os.environ, "HOME": home}, input=b"", capture_output=True, timeout=10)
    except (OSError, subprocess.TimeoutExpired):
        return home
    last_line = result.stdout.split(b"\n")[-1]  # .zshenv may print lines too.
    return os.fsdecode(last_line) or home


def profiles() -> list[str]:
    """.profile, the files of bash and zsh that exist, and the one of the user's own shell."""
    if sys.platform == "win32":
        return [REGISTRY]
    home = warm.home_folder()
    shell = os.path.basename(os.environ.get("SHELL", ""))
    files = [f"{home}/.profile"]
    files += [path for path in (f"{home}/.bash_profile", f"{home}/.bash_login") if os.path.isfile(path)]
    bashrc = f"{home}/.bashrc"
    if shell == "bash" or os.path.isfile(bashrc):
        files.append(bashrc)
    zshrc = os.path.join(_zsh_folder(home), ".zshrc")
    if shell == "zsh" or os.path.isfile(zshrc):
        files.append(zshrc)
    fish = os.path.join(os.environ.get("XDG_CONFIG_HOME") or f"{home}/.config", "fish")
    if shell == "fish" or os.path.isdir(fish):
        files.append(f"{fish}/conf.d/pyempaq.fish")
    return files


def _line(profile: str, folder: str) -> bytes:
    template = FISH_LINE if profile.endswith(".fish") else SH_LINE
    return os.fsencode(template.format(shlex.quote(folder)))


def _lines_in(profile: str) -> list[bytes]:
    """Only a whole line counts as ours. One that was commented out or indented has become the user's."""
    try:
        with open(profile, "rb") as file:
            return file.readlines()
    except FileNotFoundError:
        return []


def _append(profile: str, line: bytes) -> bool:
    """False if the line was there already."""
    lines = _lines_in(profile)
    if line in lines:
        return False
    os.makedirs(os.path.dirname(profile), exist_ok=True)
    with open(profile, "ab") as file:
        if lines and not lines[-1].endswith(b"\n"):
            file.write(b"\n")
        file.write(line)
    return True


class PathEdits(NamedTuple):
    changed: list[str]  # Profiles, or the registry.
    lines_to_add: dict[str, str]  # What the user has to add to each place that cannot be written.


def add_to_path(folder: str) -> PathEdits:
    changed: list[str] = []
    lines_to_add: dict[str, str] = {}
    for place in profiles():
        try:
            if sys.platform == "win32":
                has_changed = edit_user_path(folder, is_wanted=True)
            else:
                has_changed = _append(place, _line(place, folder))
        except OSError:
            lines_to_add[place] = folder if place == REGISTRY else os.fsdecode(_line(place, folder)).strip()
            continue
        if has_changed:
            changed.append(place)
    return PathEdits(changed, lines_to_add)


def _take_out(profile: str, line: bytes) -> None:
    lines = _lines_in(profile)
    if line in lines:
        rest = b"".join(other for other in lines if other != line)
        real = os.path.realpath(profile)  # A profile that is a link stays one.
        write_atomically(real, rest, os.stat(real).st_mode & 0o777)
        if not rest and not os.path.islink(profile):
            remove(profile)


def remove_from_path(folder: str, places: list[str]) -> None:
    for place in places:
        try:
            if sys.platform == "win32":
                edit_user_path(folder, is_wanted=False)
            else:
                _take_out(place, _line(place, folder))
        except OSError:
            show(f"{place} cannot be changed, so it still names {folder}")
