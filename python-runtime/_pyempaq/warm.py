"""Start an install that is in order.

It is compiled at every start: keep it short, and import only what the interpreter has loaded already.
"""

import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Mapping

    from .metadata import LaunchPlan, Stamp

PYZ = os.path.dirname(os.path.dirname(__file__))


def data_folder(platform: str, environ: "Mapping[str, str]") -> str:
    if platform == "win32":
        return environ.get("LOCALAPPDATA") or os.path.expanduser("~\\AppData\\Local")
    if platform == "darwin":
        return os.path.expanduser("~/Library/Application Support")
    folder = environ.get("XDG_DATA_HOME", "")
    return folder if folder[:1] == "/" else os.path.expanduser("~/.local/share")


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
        return base, name
    return os.path.join(data_folder(sys.platform, os.environ), "pyempaq"), name


def stamp(path: str) -> "Stamp":
    status = os.stat(path)
    return status.st_mode, status.st_size, status.st_mtime_ns


def claim(fd: int) -> None:
    """Mark the install as in use. lockf has no shared mode, so each instance locks a byte of its own."""
    os.lseek(fd, 2**30 + int.from_bytes(os.urandom(3), "big"), 0)
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(fd, msvcrt.LK_NBLCK, 1)
    else:
        os.lockf(fd, os.F_TLOCK, 1)
        os.set_inheritable(fd, True)
    os.lseek(fd, 0, 0)


def read_plan(fd: int, folder: str) -> "LaunchPlan | None":
    """The plan in a launch file, if it still holds."""
    plan: LaunchPlan = marshal.loads(os.read(fd, os.fstat(fd).st_size))
    if (
        plan["folder"] == folder
        and os.path.isdir(plan["project"])
        and plan["searched"] in (None, os.environ.get("PATH"))
        and all(stamp(path) == known for path, known in plan["stamps"])
    ):
        return plan
    return None


def prepare(plan: "LaunchPlan", python: str) -> "list[str]":
    """Give this process the program's environment and folder, and return its command."""
    environ = os.environ
    environ["PYEMPAQ_PYZ_PATH"] = os.path.abspath(PYZ)
    try:
        environ["PYEMPAQ_CALLER_DIR"] = os.getcwd()
    except OSError:
        environ["PYEMPAQ_CALLER_DIR"] = environ.get("PWD", "")
    for name in plan["unset"]:
        environ.pop(name, None)
    environ.update(plan["env"])
    if plan["path"]:
        environ["PATH"] = plan["path"] + (environ.get("PATH") or os.defpath)
    if plan["cwd"]:
        os.chdir(plan["cwd"])
    return list((plan["venv"] or python,) + plan["args"]) + (sys.argv[1:] or plan["defaults"])


def start(plan: "LaunchPlan", python: str) -> None:
    if sys.platform == "win32":
        from .system.windows import run_payload

        sys.exit(run_payload(prepare(plan, python), plan["terminal"]))
    command = prepare(plan, python)
    os.execv(command[0], command)


def start_installed() -> None:
    """Returns only if the cold path has to take over."""
    fd = plan = None
    try:
        base, name = locate()
        folder = os.path.join(base, name)
        own = os.path.isdir(folder)
        if not own:
            with open(os.path.join(base, ".shared", name), "rb") as pointer:
                folder = os.path.join(base, os.fsdecode(pointer.read()))
        writable = os.access(folder + "/launch", os.W_OK)
        fd = os.open(folder + "/launch", (os.O_RDWR if writable else 0) | getattr(os, "O_BINARY", 0))
        if writable:  # Nothing can be removed from a read-only disk.
            claim(fd)
        if sys.platform == "win32" or (fd > 2 and os.fstat(fd).st_uid == os.geteuid()):
            plan = read_plan(fd, folder)
    except Exception:
        pass  # The cold path finds the cause, and mends or reports it.
    if plan and not (own and sys.version_info < plan["minimum"]):
        start(plan, sys.executable if own else plan["python"])
    if fd is not None:
        os.close(fd)
