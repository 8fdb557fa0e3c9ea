"""Put the folder of the linked commands on the user's PATH for good, and take it off again."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys

from .. import warm
from ..system.files import find_program, remove, write_atomically
from ..ui.console import show

if sys.platform == "win32":
    from ..system.windows import edit_user_path

REGISTRY = "your user's Path variable"
SH_LINE = 'case ":$PATH:" in *:{0}:*) ;; *) export PATH={0}:"$PATH" ;; esac # Added by a pyempaq installer.\n'
FISH_LINE = "contains {0} $PATH; or set -gx PATH {0} $PATH # Added by a pyempaq installer.\n"


def is_on_path(folder: str) -> bool:
    return os.path.normcase(folder) in [os.path.normcase(os.path.normpath(entry)) for entry in os.get_exec_path()]


def _zsh_folder(home: str) -> str:
    """.zshenv often sets ZDOTDIR without exporting it, so zsh itself is asked."""
    zsh = find_program("zsh")
    if zsh and not os.environ.get("ZDOTDIR"):
        try:
            command = [zsh, "-c", 'printf "\\n%s" "$ZDOTDIR"']
            answer = subprocess.run(
                command, env={**os.environ, "HOME": home}, input=b"", capture_output=True, timeout=10
            ).stdout
            return os.fsdecode(answer.rpartition(b"\n")[2]) or home
        except (OSError, subprocess.TimeoutExpired):
            pass
    return os.environ.get("ZDOTDIR") or home


def profiles() -> list[str]:
    """.profile, the files of bash and zsh that exist, and the one of the user's own shell."""
    if sys.platform == "win32":
        return [REGISTRY]
    home, shell = warm.home_folder(), os.path.basename(os.environ.get("SHELL", ""))
    fish = os.path.join(os.environ.get("XDG_CONFIG_HOME") or f"{home}/.config", "fish")
    zshrc = os.path.join(_zsh_folder(home), ".zshrc")
    own = {"bash": f"{home}/.bashrc", "zsh": zshrc}
    others = [f"{home}/.bash_profile", f"{home}/.bash_login", *own.values()]
    files = [f"{home}/.profile", *(path for path in others if os.path.isfile(path) or path == own.get(shell))]
    return files + ([f"{fish}/conf.d/pyempaq.fish"] if shell == "fish" or os.path.isdir(fish) else [])


def _line(profile: str, folder: str) -> bytes:
    return os.fsencode((FISH_LINE if profile.endswith(".fish") else SH_LINE).format(shlex.quote(folder)))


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


def add_to_path(folder: str) -> tuple[list[str], dict[str, str]]:
    """Return the places that have changed, and the line that the user has to add to each that cannot be written."""
    changed: list[str] = []
    lines_to_add: dict[str, str] = {}
    for place in profiles():
        try:
            if sys.platform == "win32":
                has_changed = edit_user_path(folder, True)
            else:
                has_changed = _append(place, _line(place, folder))
        except OSError:
            lines_to_add[place] = folder if place == REGISTRY else os.fsdecode(_line(place, folder)).strip()
            continue
        if has_changed:
            changed.append(place)
    return changed, lines_to_add


def _take_out(profile: str, line: bytes) -> None:
    lines = _lines_in(profile)
    if line in lines:
        rest, real = b"".join(other for other in lines if other != line), os.path.realpath(profile)
        write_atomically(real, rest, os.stat(real).st_mode & 0o777)
        if not rest and not os.path.islink(profile):
            remove(profile)


def remove_from_path(folder: str, places: list[str]) -> None:
    for place in places:
        try:
            if sys.platform == "win32":
                edit_user_path(folder, False)
            else:
                _take_out(place, _line(place, folder))
        except OSError:
            show(f"{place} cannot be changed, so it still names {folder}")
