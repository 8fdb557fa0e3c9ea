"""Find this pack's install, and let the copy of launch.py that lies there start it.

Python keeps no bytecode for a zip, so this file is compiled at every start: keep it short.
"""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Mapping

PYZ = os.path.dirname(os.path.dirname(__file__))
# Ends the name of a launcher's pointer, which leads to the install under the Python that was picked for it.
PICKED = "_picked"
# As in variables.py, which would cost each start a millisecond to import.
LAUNCHED = "_PYEMPAQ_LAUNCHED"
LARGEST_32_BIT_PRIME = 4294967291


def home_folder() -> str:
    home = os.path.expanduser("~")
    # Under sudo, root must not leave folders of its own in the user's home.
    is_root = sys.platform != "win32" and os.geteuid() == 0
    if is_root and os.path.isdir(home) and os.stat(home).st_uid != 0:
        return os.path.expanduser("~root")
    return home


def data_folder(platform: str, environ: "Mapping[str, str]") -> str:
    home = home_folder()
    if platform == "win32":
        return environ.get("LOCALAPPDATA") or home + "\\AppData\\Local"
    if platform == "darwin":
        return home + "/Library/Application Support"
    folder = environ.get("XDG_DATA_HOME", "")
    is_under_sudo = home != os.path.expanduser("~")
    if folder.startswith("/") and not is_under_sudo:
        return folder
    return home + "/.local/share"


def _version_name() -> str:
    """The value of "install", which is the last string on the metadata's first line. json is too slow to import."""
    zip_importer = globals()["__loader__"]
    first_line = zip_importer.get_data(PYZ + "/metadata.json").partition(b"\n")[0]
    *_, last_string, _comma = first_line.split(b'"')
    return os.fsdecode(last_string)


def _python_tag() -> str:
    """Differs between Pythons that cannot share compiled modules."""
    import _imp

    abi = _imp.extension_suffixes()[0]
    if sys.platform != "win32":
        abi += os.uname().machine
    checksum = int.from_bytes(abi.encode(), "big") % LARGEST_32_BIT_PRIME  # Needs no import, unlike a hash.
    return f"{sys.implementation.name}.{sys.version_info[0]}.{sys.version_info[1]}.{checksum:08x}"


def _portable_folder(version_name: str) -> str:
    """NAME-data, if a standalone file has put this Python there, or if this is the virtualenv of an install there."""
    project = version_name.rpartition("-")[0]
    folder = f"{os.sep}{project}-data"
    for inside in (os.path.join(".shared", project, ""), f"{version_name}-"):
        parent, is_found, _ = sys.executable.rpartition(folder + os.sep + inside)
        if is_found:
            return parent + folder
    return ""


def locate() -> "tuple[str, str]":
    """The base folder, and the name of this pack's install for this Python."""
    version_name = _version_name()
    base = os.environ.get("PYEMPAQ_UNPACK_BASE_PATH")
    if base:
        base = os.path.abspath(base)
        os.environ["PYEMPAQ_UNPACK_BASE_PATH"] = base  # The program may start its own pack from another folder.
    else:
        base = _portable_folder(version_name) or os.path.join(data_folder(sys.platform, os.environ), "pyempaq")
    return base, f"{version_name}-{_python_tag()}"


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
            # By name from both, so that a copy which has been emptied fails here.
            from _pyempaq_launch import start_if_in_order  # type: ignore[import-not-found]
            from _pyempaq_variables import read_variable  # type: ignore[import-not-found]  # noqa: F401
        finally:
            del sys.path[0]
    except Exception:
        return  # The cold path finds the cause, and mends or reports it.
    start_if_in_order(folder, PYZ)
