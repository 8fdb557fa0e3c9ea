"""Find this pack's install, and let the copy of launch.py that lies there start it.

Python keeps no bytecode for a zip, so this file is compiled at every start: keep it short.
"""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Mapping

    from . import launch

PYZ = os.path.dirname(os.path.dirname(__file__))
# A launcher has only reached this Python, so it has a pointer of its own, to the install under the picked one.
PICKED = "_picked"
# As in variables.py, which would cost each start a millisecond to import.
LAUNCHED = "_PYEMPAQ_LAUNCHED"


def home_folder() -> str:
    home = os.path.expanduser("~")
    # Under sudo, root must not leave folders of its own in the user's home.
    is_borrowed = sys.platform != "win32" and os.geteuid() == 0 and os.path.isdir(home) and os.stat(home).st_uid
    return os.path.expanduser("~root") if is_borrowed else home


def data_folder(platform: str, environ: "Mapping[str, str]") -> str:
    home = home_folder()
    if platform == "win32":
        return environ.get("LOCALAPPDATA") or home + "\\AppData\\Local"
    if platform == "darwin":
        return home + "/Library/Application Support"
    folder = environ.get("XDG_DATA_HOME", "")
    return folder if folder[:1] == "/" and home == os.path.expanduser("~") else home + "/.local/share"


def locate() -> "tuple[str, str]":
    """The base folder, and the name of this pack's install for this Python."""
    import _imp

    metadata = globals()["__loader__"].get_data(PYZ + "/metadata.json")
    abi = _imp.extension_suffixes()[0]
    if sys.platform != "win32":
        abi += os.uname().machine
    tag = int.from_bytes(abi.encode(), "big") % 4294967291
    python = f"{sys.implementation.name}.{sys.version_info[0]}.{sys.version_info[1]}.{tag:08x}"
    name = os.fsdecode(metadata.split(b'"', 6)[5]) + "-" + python
    base = os.environ.get("PYEMPAQ_UNPACK_BASE_PATH")
    if base:
        # Absolute from here on, for a payload that starts its own pack from another folder.
        base = os.environ["PYEMPAQ_UNPACK_BASE_PATH"] = os.path.abspath(base)
    return base or os.path.join(data_folder(sys.platform, os.environ), "pyempaq"), name


def start_installed() -> None:
    """Returns only if the cold path has to take over."""
    try:
        base, name = locate()
        if os.environ.get(LAUNCHED) and not os.environ.get("PYEMPAQ_USE_PYTHON"):
            name += PICKED
        folder = os.path.join(base, name)
        if not os.path.isdir(folder):
            with open(os.path.join(base, ".shared", name), "rb") as pointer:
                folder = os.path.join(base, os.fsdecode(pointer.read()))
        if sys.platform != "win32" and os.stat(folder).st_uid != os.geteuid():
            return
        sys.path.insert(0, os.path.join(folder, "start"))
        try:
            start: launch.Start = __import__("_pyempaq_launch").start_if_in_order
        finally:
            del sys.path[0]
    except Exception:
        return  # The cold path finds the cause, and mends or reports it.
    start(folder, PYZ)
