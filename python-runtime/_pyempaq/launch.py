"""Start an install that is in order.

Each install has copies of this file, in_process.py and variables.py, for which Python can keep bytecode. Beyond those,
a usual start imports only what the interpreter has loaded already.
"""

import marshal
import os
import sys

if __name__ == "_pyempaq.launch":
    from . import variables
    from .in_process import name_process, run_in_this_process
else:  # This is an install's copy.
    import _pyempaq_variables as variables  # type: ignore[import-not-found, no-redef]
    from _pyempaq_in_process import name_process, run_in_this_process  # type: ignore[import-not-found, no-redef]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from .metadata import Identity, LaunchPlan, Stamp

FLAGS = {
    "debug": "d", "optimize": "O", "dont_write_bytecode": "B", "no_user_site": "s", "no_site": "S", "inspect": "i",
    "ignore_environment": "E", "verbose": "v", "bytes_warning": "b", "quiet": "q", "isolated": "I", "safe_path": "P",
}  # fmt: skip
# An interpreter that is running already would not heed these.
READ_AT_START = ("PYTHON", "LD_", "DYLD_", "LC_", "LANG", "TZ")
COLD_PATH_VARIABLES = ("PYEMPAQ_ACTION", "PYEMPAQ_DEBUG", "PYEMPAQ_EPHEMERAL")  # As in __main__.py.
FIRST_CLAIM_BYTE = 2**30  # As in system/file_locks.py.
TRY_NEXT_WAY = 0x70796571  # An exit code. As in windows-stub/ways.h.
OPTIONS_WITH_VALUE = ("-W", "-X", "--check-hash-based-pycs")
AGAINST_NOTICE = ("PYEMPAQ_NO_UPDATE_NOTICE", "NO_UPDATE_NOTIFIER", "CI")
SECONDS_IN_A_DAY = 24 * 60 * 60
RUNS_ITSELF = ""  # In a plan, for a version that gives way to no other interpreter.


def stamp(path: str) -> "Stamp":
    status = os.stat(path)
    return status.st_mode, status.st_size, status.st_mtime_ns


def claim(fd: int) -> None:
    """Mark the install as in use. lockf has no shared mode, so each instance locks a byte of its own."""
    random_offset = int.from_bytes(os.urandom(3), "big")
    os.lseek(fd, FIRST_CLAIM_BYTE + random_offset, os.SEEK_SET)
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(fd, msvcrt.LK_NBLCK, 1)
    else:
        os.lockf(fd, os.F_TLOCK, 1)
        os.set_inheritable(fd, True)
    os.lseek(fd, 0, os.SEEK_SET)


def installs_beside(folder: str, name: str) -> "list[str]":
    """The folders that may be installs of the same program."""
    return sorted(entry for entry in os.listdir(os.path.dirname(folder)) if entry.startswith(name + "-"))


def compiled_mark(folder: str) -> str:
    """It is there once the setup has compiled all modules for this level of -O."""
    return os.path.join(folder, "start", "compiled", str(sys.flags.optimize))


def _awaits_compiling(folder: str) -> bool:
    """Where Python may write no bytecode, the setup has to."""
    return sys.dont_write_bytecode and not os.path.exists(compiled_mark(folder)) and os.access(folder, os.W_OK)


def read_plan(fd: int, folder: str) -> "LaunchPlan | None":
    """The plan in a launch file, if it still holds."""
    plan: LaunchPlan = marshal.loads(os.read(fd, os.fstat(fd).st_size))
    if plan["folder"] != folder or not all(map(os.path.isdir, plan["folders"])):
        return None
    if plan["searched"] is not None and plan["searched"] != os.environ.get("PATH"):
        return None
    if any(stamp(path) != known for path, known in plan["stamps"]):
        return None
    if plan["installs"] is not None and plan["installs"] != installs_beside(folder, plan["name"]):
        return None
    if _awaits_compiling(folder):
        return None
    return plan


def _warning_options() -> "list[str]":
    """Those of -W, without the ones that Python adds by itself for -X dev and -b."""
    implied = []
    if sys.flags.dev_mode:
        implied.append("default")
    if sys.flags.bytes_warning:
        implied += ["default::BytesWarning", "error::BytesWarning"]
    return [option for option in sys.warnoptions if option not in implied]


def interpreter_flags(left_out: str = "") -> "list[str]":
    """The flags that this Python was started with, for the next one. `left_out` has letters of FLAGS."""
    flags = []
    for name, letter in FLAGS.items():
        count = getattr(sys.flags, name, 0)
        if count and letter not in left_out:
            flags.append("-" + letter * count)  # As in -OO.
    if getattr(sys.__stdout__, "write_through", False):
        flags.append("-u")
    flags += [f"-W{option}" for option in _warning_options()]
    for name, value in sys._xoptions.items():
        flags.append(f"-X{name}" if value is True else f"-X{name}={value}")
    return flags


def _without_endings(file: str) -> str:
    """Those of a pack, and of a standalone file such as app-windows-x64.exe."""
    stem, ending = os.path.splitext(file)
    name = stem if ending in (".pyz", ".exe") else file
    words = name.split("-")
    has_platform = len(words) > 2 and words[-2] in ("linux", "macos", "windows") and words[-1] in ("x64", "arm64")
    return "-".join(words[:-2]) if has_platform else name


def called_as(name: str) -> str:
    """The command that a link or a renamed copy asks for. The name that packing gave the file asks for none."""
    file = os.path.basename(sys.argv[0])
    called = _without_endings(file)
    return variables.read_variable(variables.COMMAND) or (file if called == name else called)


def arguments(plan: "LaunchPlan") -> "list[str] | None":
    """What follows `python` and its flags. None if no command has been picked."""
    words, commands = sys.argv[1:], plan["commands"]
    args = commands.get(called_as(plan["name"]), plan["args"])
    if args is None:
        if words and words[0] in commands:
            return commands[words[0]] + words[1:]
        return None
    if not words and args == plan["args"]:
        return args + plan["defaults"]
    return args + words


def _lasting_folder(plan: "LaunchPlan", pyz: str) -> "str | None":
    """Where a package finds commands of its own that outlive updates. Only the stored pack has such commands."""
    folder = plan["lasting_commands"]
    if folder and pyz.startswith(os.path.dirname(folder) + os.sep) and os.path.isdir(folder):
        return folder
    return None


def _lasting_command(plan: "LaunchPlan", pyz: str, script: str) -> "str | None":
    """What one of the package's scripts is to see in sys.argv[0], in place of its own path."""
    folder = _lasting_folder(plan, pyz)
    names = [name for name, words in plan["commands"].items() if words == [script]]
    if not folder or not names:
        return None
    path = os.path.join(folder, names[0])
    if sys.platform == "win32":
        return path + ".exe" if os.path.exists(path + ".exe") else None
    return os.readlink(path) if os.path.exists(path) else None


def enter(plan: "LaunchPlan", pyz: str) -> None:
    """Give this process the program's environment and folder."""
    environ = os.environ
    environ["PYEMPAQ_PYZ_PATH"] = os.path.abspath(pyz)
    try:
        environ["PYEMPAQ_CALLER_DIR"] = os.getcwd()
    except OSError:
        environ["PYEMPAQ_CALLER_DIR"] = environ.get("PWD", "")
    # Inside another pack's virtualenv, the user's own values are those that that pack has passed on.
    is_inside_a_pack = variables.ACTIVATED in environ and environ[variables.ACTIVATED] == environ.get("VIRTUAL_ENV")
    if not is_inside_a_pack:
        environ["PYEMPAQ_CALLER_PATH"] = environ.get("PATH", "")
        environ["PYEMPAQ_CALLER_VIRTUAL_ENV"] = environ.get("VIRTUAL_ENV", "")
    variables.give_up_claim()
    variables.withhold_from_children()
    for name in plan["unset"]:
        environ.pop(name, None)
    environ.update(plan["env"])
    if plan["path"]:
        environ["PATH"] = plan["path"] + (environ.get("PATH") or os.defpath)
    lasting = _lasting_folder(plan, pyz)
    if lasting and variables.ACTIVATED in plan["env"]:
        environ["PATH"] = lasting + os.pathsep + environ["PATH"]
    if plan["cwd"]:
        os.chdir(plan["cwd"])


def _flag_count(args: "list[str]") -> int:
    """How many of the words after `python` are for the interpreter itself."""
    count = 0
    while count < len(args) and args[count].startswith("-") and args[count] not in ("-m", "-c"):
        count += 2 if args[count] in OPTIONS_WITH_VALUE else 1
    return count


def _goes_by_own_name(identity: "Identity") -> bool:
    """Someone who has typed `python` gets just what that Python would give, unless the desktop needs more."""
    is_by_our_script = any(map(variables.read_variable, (variables.STANDALONE, variables.COMMAND, variables.LAUNCHED)))
    return is_by_our_script or bool(identity["id"]) or identity["has_own_file"]


def prepare(plan: "LaunchPlan", pyz: str, python: str, args: "list[str]") -> "list[str]":
    """Enter the program's environment, and return its command."""
    enter(plan, pyz)
    flag_count = _flag_count(args)
    flags, target = args[:flag_count], args[flag_count:]
    lasting = _lasting_command(plan, pyz, target[0]) if target else None
    if target and (lasting or _goes_by_own_name(plan["identity"])):
        target = [os.path.join(plan["folder"], "start", "as_command.py"), lasting or "", *target]
    return [plan["venv"] or python, *interpreter_flags(plan["withheld_flags"]), *flags, *target]


def _could_show_notice(identity: "Identity") -> bool:
    """In a window, as ui/audience.py has it, or else in a terminal."""
    is_from_explorer = sys.platform == "win32" and sys.stderr is None
    if identity["id"] and (variables.read_variable(variables.UNSEEN) or is_from_explorer):
        return variables.is_on(os.environ.get("PYEMPAQ_GUI", "1"))
    try:
        os.get_terminal_size(1)  # On Windows, isatty is true of NUL too.
        os.get_terminal_size(2)
    except (OSError, ValueError):
        return False
    return True


def _is_notice_due(plan: "LaunchPlan") -> bool:
    """About once a day: the date of one file says when the update notice last had its turn."""
    turn = plan["notice_turn"]
    if not turn or not _could_show_notice(plan["identity"]):
        return False
    import time

    try:
        if abs(time.time() - os.stat(turn).st_mtime) < SECONDS_IN_A_DAY:
            return False
    except OSError:
        pass  # This is the first start, or a look has found a new version.
    is_off = any(variables.is_on(os.environ.get(name, "")) for name in AGAINST_NOTICE)
    return not is_off and os.access(os.path.dirname(turn), os.W_OK)


def start(plan: "LaunchPlan", pyz: str, python: str, args: "list[str]", claim_fd: "int | None") -> "NoReturn":
    variables.give_up_claim()
    if _is_notice_due(plan) and os.path.exists(pyz):
        sys.path.append(pyz)
        from _pyempaq.ui.notice_turn import give_notice_its_turn

        give_notice_its_turn(plan, pyz, claim_fd)
    if sys.platform != "win32" and not plan["identity"]["has_window"] and not plan["lacking"]:
        command = prepare(plan, pyz, python, args)
        os.execv(command[0], command)
    sys.path.append(pyz)
    from _pyempaq.ui.child import become_program

    name_process(plan["name"])  # This one may stay, as the program's parent.
    become_program(plan, pyz, lambda: prepare(plan, pyz, python, args))


def claim_install(folder: str) -> "tuple[int, LaunchPlan] | None":
    """The descriptor that holds the claim, and the plan. None unless the install is in order."""
    fd = None
    try:
        path = folder + "/launch"
        is_writable = os.access(path, os.W_OK)
        access = os.O_RDWR if is_writable else os.O_RDONLY
        fd = os.open(path, access | getattr(os, "O_BINARY", 0))
        if is_writable:  # Nothing can be removed from a read-only disk.
            claim(fd)
        # With a standard stream closed, the program's output would land in this file.
        replaces_a_stream = fd <= 2 and sys.platform != "win32"
        if not replaces_a_stream:
            plan = read_plan(fd, folder)
            if plan:
                return fd, plan
    except Exception:
        pass  # The cold path finds the cause, and mends or reports it.
    if fd is not None:
        os.close(fd)
    return None


def _settled_python(plan: "LaunchPlan") -> "str | None":
    """The interpreter for this start. None if the cold path has to choose one."""
    if os.environ.get(variables.STANDALONE):
        return sys.executable if plan["is_picked"] and plan["python"] == sys.executable else None
    if os.environ.get(variables.LAUNCHED):
        is_another_named = os.environ.get("PYEMPAQ_USE_PYTHON") and plan["python"] != sys.executable
        return plan["python"] if plan["is_picked"] and not is_another_named else None
    if plan["checked"] is None:
        return sys.executable
    if sys.version in plan["checked"]:
        gives_way_to = plan["checked"][sys.version]
        return sys.executable if gives_way_to == RUNS_ITSELF else gives_way_to
    return None


def start_if_in_order(folder: str, pyz: str) -> None:
    """Returns only if the cold path has to take over."""
    if os.environ.get(variables.LINKED):
        return  # The linked command has to be mended.
    claimed = claim_install(folder)
    if claimed:
        fd, plan = claimed
        python = _settled_python(plan)
        args = arguments(plan)
        if python is not None and args is not None:
            start(plan, pyz, python, args, fd)
        os.close(fd)


def start_as_command(identity: "Identity") -> None:
    """The arguments are a lasting command or "", what would follow `python`, and the user's own."""
    lasting_command, *args = sys.argv[1:]
    run_in_this_process(interpreter_flags(), args, identity, lasting_command)


def _is_usual_start() -> bool:
    has_action_flag = len(sys.argv) > 1 and sys.argv[1].partition("=")[0] == "--pyempaq-action"
    return not has_action_flag and not any(os.environ.get(name) for name in COLD_PATH_VARIABLES)


def _needs_new_interpreter(plan: "LaunchPlan", args: "list[str]") -> bool:
    has_flags = _flag_count(args) > 0
    has_variables = os.environ.get("PYTHONHOME") or any(name.startswith(READ_AT_START) for name in plan["env"])
    needs_more_of_ours = plan["lacking"] or _is_notice_due(plan)  # Whose imports the program must not find loaded.
    return bool(has_flags or has_variables or needs_more_of_ours)


def _plan_for_this_interpreter(folder: str) -> "tuple[int, LaunchPlan, list[str]] | None":
    """As from claim_install, and what would follow `python`. None if the cold path is needed."""
    claimed = claim_install(folder) if _is_usual_start() else None
    if claimed:
        fd, plan = claimed
        args = arguments(plan)
        python_fits = plan["checked"] is None or sys.version in plan["checked"]
        if args and python_fits:
            return fd, plan, args
        os.close(fd)
    return None


def _run_plan(plan: "LaunchPlan", pyz: str, args: "list[str]") -> None:
    enter(plan, pyz)
    run_in_this_process(interpreter_flags(), args, plan["identity"], _lasting_command(plan, pyz, args[0]))


def start_linked() -> None:
    """A linked command starts here, under the program's own interpreter, so that no second one is needed."""
    folder = os.path.dirname(os.path.dirname(sys.argv[0]))
    python, pyz, command_name = sys.argv[1:4]
    del sys.argv[1:4]
    os.environ[variables.COMMAND] = command_name
    found = _plan_for_this_interpreter(folder)
    if not found:
        _start_stored_pack(python, pyz, base=os.path.dirname(folder))
    fd, plan, args = found
    if _needs_new_interpreter(plan, args):
        start(plan, pyz, sys.executable, args, fd)
    _run_plan(plan, pyz, args)


def _is_replaced(pyz: str) -> bool:
    """Whether this is the stored pack of a version that is no longer current."""
    if not pyz.endswith(".pyz"):
        return False
    import json

    app, content_id = os.path.split(os.path.dirname(pyz))
    try:
        with open(os.path.join(app, "state.json"), "rb") as file:
            return not json.load(file)["current"]["name"].endswith(content_id)
    except (OSError, ValueError, KeyError):
        return True


def start_directly() -> None:
    """On Windows, a menu entry and a standalone file start here. The first argument is the pack."""
    folder = os.path.dirname(os.path.dirname(sys.argv.pop(0)))
    pyz = sys.argv[0]
    found = None if _is_replaced(pyz) else _plan_for_this_interpreter(folder)
    if not found:
        sys.exit(TRY_NEXT_WAY)
    _fd, plan, args = found
    if _needs_new_interpreter(plan, args):
        sys.exit(TRY_NEXT_WAY)
    _run_plan(plan, pyz, args)


def _start_stored_pack(python: str, pyz: str, base: str) -> "NoReturn":
    """For a linked command that needs the cold path."""
    os.environ["PYEMPAQ_UNPACK_BASE_PATH"] = base
    os.environ[variables.LINKED] = "1"
    if not os.path.exists(python):
        python = sys.executable
    command = [python, pyz, *sys.argv[1:]]
    if sys.platform == "win32":
        sys.path.append(pyz)
        from _pyempaq.system.windows import run_child

        sys.exit(run_child(command))
    os.execv(command[0], command)
