"""Put the folder of the linked commands on the user's PATH for good, and take it off again."""

from __future__ import annotations

import os
import shlex
import sys

from .. import warm
from ..system.files import remove, write_atomically

if sys.platform == "win32":
    from ..system.windows import edit_user_path

REGISTRY = "your user's Path variable"
SH_LINE = 'case ":$PATH:" in *:{0}:*) ;; *) export PATH={0}:"$PATH" ;; esac # Added by a pyempaq installer.\n'
FISH_LINE = "contains {0} $PATH; or set -gx PATH {0} $PATH # Added by a pyempaq installer.\n"


def is_on_path(folder: str) -> bool:
    return os.path.normcase(folder) in [os.path.normcase(os.path.normpath(entry)) for entry in os.get_exec_path()]


def _profiles() -> list[str]:
    """.profile, the files of bash and zsh that exist, and the one of the user's own shell."""
    home, shell = warm.home_folder(), os.path.basename(os.environ.get("SHELL", ""))
    fish = os.path.join(os.environ.get("XDG_CONFIG_HOME") or f"{home}/.config", "fish")
    zshrc = os.path.join(os.environ.get("ZDOTDIR") or home, ".zshrc")
    own = {"bash": f"{home}/.bashrc", "zsh": zshrc}
    others = [f"{home}/.bash_profile", f"{home}/.bash_login", *own.values()]
    files = [f"{home}/.profile", *(path for path in others if os.path.isfile(path) or path == own.get(shell))]
    return files + ([f"{fish}/conf.d/pyempaq.fish"] if shell == "fish" or os.path.isdir(fish) else [])


def _line(profile: str, folder: str) -> bytes:
    return os.fsencode((FISH_LINE if profile.endswith(".fish") else SH_LINE).format(shlex.quote(folder)))


def _content(profile: str) -> bytes:
    try:
        with open(profile, "rb") as file:
            return file.read()
    except FileNotFoundError:
        return b""


def add_to_path(folder: str) -> list[str]:
    """Return the places that have changed. A profile that cannot be written is left alone."""
    if sys.platform == "win32":
        return [REGISTRY] * edit_user_path(folder, True)
    else:
        changed = []
        for profile in _profiles():
            try:
                content = _content(profile)
                if _line(profile, folder) not in content:
                    os.makedirs(os.path.dirname(profile), exist_ok=True)
                    with open(profile, "ab") as file:
                        file.write(b"\n" * (content[-1:] not in (b"", b"\n")) + _line(profile, folder))
                    changed.append(profile)
            except OSError:
                pass
        return changed


def remove_from_path(folder: str, places: list[str]) -> None:
    for place in places:
        if sys.platform == "win32":
            edit_user_path(folder, False)
        elif _line(place, folder) in _content(place):
            rest, real = _content(place).replace(_line(place, folder), b""), os.path.realpath(place)
            write_atomically(real, rest, os.stat(real).st_mode & 0o777)
            if not rest and not os.path.islink(place):
                remove(place)
