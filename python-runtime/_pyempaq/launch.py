"""Start an install that is in order.

Each install has a copy of this file and of variables.py, for which Python can keep bytecode. Beyond those, a usual
start imports only what the interpreter has loaded already.
"""

import marshal
import os
import sys

if __name__ == "_pyempaq.launch":
    from . import variables
else:  # This is an install's copy.
    import _pyempaq_variables as variables  # type: ignore[import-not-found, no-redef]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

    from .metadata import LaunchPlan, Stamp

FLAGS = {
    "debug": "d", "optimize": "O", "dont_write_bytecode": "B", "no_user_site": "s", "no_site": "S", "inspect": "i",
    "ignore_environment": "E", "verbose": "v", "bytes_warning": "b", "quiet": "q", "isolated": "I", "safe_path": "P",
}  # fmt: skip
# An interpreter that is running already would not heed these.
READ_AT_START = ("PYTHON", "LD_", "DYLD_", "LC_", "LANG", "TZ")
# What the interpreter may give a main module. It differs between versions.
GIVEN_TO_MAIN = ("__annotations__", "__builtins__", "__cached__")
COLD_PATH_VARIABLES = ("PYEMPAQ_ACTION", "PYEMPAQ_DEBUG", "PYEMPAQ_EPHEMERAL")  # As in __main__.py.
FIRST_CLAIM_BYTE = 2**30  # As in system/file_locks.py.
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


def called_as(name: str) -> str:
    """The command that a link or a renamed copy asks for. The pack's own file name asks for none."""
    called = variables.read_variable(variables.COMMAND) or os.path.basename(sys.argv[0])
    if called.endswith(".pyz") and called != name + ".pyz":
        return called[: -len(".pyz")]
    return called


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


def prepare(plan: "LaunchPlan", pyz: str, python: str, args: "list[str]") -> "list[str]":
    """Enter the program's environment, and return its command."""
    enter(plan, pyz)
    lasting = _lasting_command(plan, pyz, args[0]) if args else None
    if lasting:
        args = [os.path.join(plan["folder"], "start", "as_command.py"), lasting, *args]
    return [plan["venv"] or python, *interpreter_flags(plan["withheld_flags"]), *args]


def start(plan: "LaunchPlan", pyz: str, python: str, args: "list[str]") -> "NoReturn":
    is_unseen = bool(variables.read_variable(variables.UNSEEN)) and not plan["terminal"]
    if sys.platform != "win32" and not is_unseen:
        command = prepare(plan, pyz, python, args)
        os.execv(command[0], command)
    sys.path.append(pyz)
    from _pyempaq.ui.child import leave_own_console, run_as_child

    if not plan["terminal"] and not is_unseen:
        leave_own_console(pyz)
    command = prepare(plan, pyz, python, args)
    sys.exit(run_as_child(command, plan, is_unseen))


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
            start(plan, pyz, python, args)
        os.close(fd)


def _run_in_this_process(args: "list[str]", lasting_command: "str | None") -> None:
    """What `python ARGS` would do, for a script or for -m."""
    module_type = type(sys)
    start_script = sys.modules["__main__"]
    main = module_type("__main__")
    vars(main).update({name: value for name, value in vars(start_script).items() if name in GIVEN_TO_MAIN})
    sys.modules["__main__"] = main
    sys.argv[:] = [lasting_command or args[0], *args[1:]]
    if sys.version_info >= (3, 10):
        shown_args = args if sys.platform == "win32" else sys.argv
        sys.orig_argv[1:] = interpreter_flags() + shown_args

    script = os.path.abspath(args[0])
    if args[0] == "-m":
        del sys.argv[1]
        sys.path.insert(0, os.getcwd())
        import runpy

        # The interpreter calls this too. The public run_module takes the module away before atexit runs.
        runpy._run_module_as_main(args[1])  # type: ignore[attr-defined]
    elif os.path.isdir(script) or script.endswith(".exe"):  # pip's wrapper for a command ends in a zip.
        sys.path.insert(0, script)
        del sys.modules["__main__"]  # Or the search would find this one.
        import importlib.util

        spec: Any = importlib.util.find_spec("__main__")
        sys.modules["__main__"] = main
        vars(main).update(__spec__=spec, __file__=spec.origin, __loader__=spec.loader, __package__="")
        exec(spec.loader.get_code("__main__"), vars(main))
    else:
        sys.path.insert(0, os.path.dirname(os.path.realpath(script)))
        from _frozen_importlib_external import SourceFileLoader  # Loaded already, unlike importlib.machinery.

        vars(main).update(__file__=script, __loader__=SourceFileLoader("__main__", script))
        with open(script, "rb") as file:
            code = compile(file.read(), script, "exec")
        exec(code, vars(main))


def start_as_command() -> None:
    """The arguments are a lasting command, the script that it stands for, and the user's own."""
    lasting_command, *args = sys.argv[1:]
    _run_in_this_process(args, lasting_command)


def _is_usual_start() -> bool:
    has_action_flag = len(sys.argv) > 1 and sys.argv[1].startswith("--pyempaq-action=")
    return not has_action_flag and not any(os.environ.get(name) for name in COLD_PATH_VARIABLES)


def _needs_new_interpreter(plan: "LaunchPlan", args: "list[str]") -> bool:
    has_flags = args[0].startswith("-") and args[0] != "-m"
    return has_flags or "PYTHONHOME" in os.environ or any(name.startswith(READ_AT_START) for name in plan["env"])


def start_linked() -> None:
    """A linked command starts here, under the program's own interpreter, so that no second one is needed."""
    folder = os.path.dirname(os.path.dirname(sys.argv[0]))
    python, pyz, command_name = sys.argv[1:4]
    del sys.argv[1:4]
    os.environ[variables.COMMAND] = command_name
    claimed = claim_install(folder) if _is_usual_start() else None
    if claimed:
        fd, plan = claimed
        args = arguments(plan)
        python_fits = plan["checked"] is None or sys.version in plan["checked"]
        if args and python_fits:
            if _needs_new_interpreter(plan, args):
                start(plan, pyz, sys.executable, args)
            enter(plan, pyz)
            _run_in_this_process(args, _lasting_command(plan, pyz, args[0]))
            return
        os.close(fd)
    _start_stored_pack(python, pyz, base=os.path.dirname(folder))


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
