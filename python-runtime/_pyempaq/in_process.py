"""Run the program in this very process, under the program's own name. Each install has a copy, beside launch.py's."""

import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .metadata import Identity

# What the interpreter may give a main module. It differs between versions.
GIVEN_TO_MAIN = ("__annotations__", "__builtins__", "__cached__")
END_OF_ZIP = b"PK\5\6"
BYTECODE_HEADER_BYTES = 16


def name_process(name: str) -> None:
    """For `ps` and `top`."""
    if sys.platform == "linux":
        try:
            with open("/proc/self/comm", "wb", buffering=0) as file:
                file.write(os.fsencode(name))
        except OSError:
            pass  # A container may have no /proc.


def put_pythonpath_last() -> None:
    """So a namesake there cannot take the place of a standard module or of a packed package."""
    folders = {os.path.abspath(folder) for folder in os.environ.get("PYTHONPATH", "").split(os.pathsep) if folder}
    sys.path.sort(key=lambda folder: folder in folders)


def _take_identity(identity: "Identity", lasting_command: "str | None") -> None:
    name_process(os.path.basename(lasting_command or identity["name"]))
    if identity["puts_own_first"]:
        put_pythonpath_last()
    if identity["has_own_file"]:
        # venv and multiprocessing take this for a plain Python.
        folder = os.path.dirname(sys._base_executable)  # type: ignore[attr-defined]
        sys._base_executable = os.path.join(folder, os.path.basename(sys.executable))  # type: ignore[attr-defined]
    if identity["id"]:
        sys.path.insert(0, os.path.dirname(__file__))
        from _pyempaq_desktop import join_desktop  # type: ignore[import-not-found]

        del sys.path[0]
        join_desktop(identity)


def _put_first_on_path(folder: str) -> None:
    if not sys.flags.isolated and not getattr(sys.flags, "safe_path", False):
        sys.path.insert(0, folder)


def _run_main_in(folder_or_zip: str, main: "Any") -> None:
    sys.path.insert(0, folder_or_zip)
    del sys.modules["__main__"]  # Or the search would find this one.
    import importlib.util

    spec: Any = importlib.util.find_spec("__main__")
    sys.modules["__main__"] = main
    vars(main).update(__spec__=spec, __file__=spec.origin, __loader__=spec.loader, __package__="")
    exec(spec.loader.get_code("__main__"), vars(main))


def _run_file(script: str, main: "Any") -> None:
    with open(script, "rb") as file:
        content = file.read()
    if END_OF_ZIP in content:  # pip's wrapper for a command on Windows is one too.
        _run_main_in(script, main)
        return
    _put_first_on_path(os.path.dirname(os.path.realpath(script)))
    from _frozen_importlib_external import SourceFileLoader  # Loaded already, unlike importlib.machinery.

    vars(main).update(__file__=script, __loader__=SourceFileLoader("__main__", script))
    if script.endswith(".pyc"):
        exec(marshal.loads(content[BYTECODE_HEADER_BYTES:]), vars(main))
    else:
        exec(compile(content, script, "exec"), vars(main))


def run_in_this_process(
    flags: "list[str]", args: "list[str]", identity: "Identity", lasting_command: "str | None"
) -> None:
    """What `python FLAGS ARGS` would do, for a script, for -m or for -c. This interpreter has those flags already."""
    _take_identity(identity, lasting_command)
    module_type = type(sys)
    start_script = sys.modules["__main__"]
    main = module_type("__main__")
    vars(main).update({name: value for name, value in vars(start_script).items() if name in GIVEN_TO_MAIN})
    sys.modules["__main__"] = main
    sys.argv[:] = [lasting_command or args[0], *args[1:]]
    if sys.version_info >= (3, 10):
        shown_args = args if sys.platform == "win32" else sys.argv
        sys.orig_argv[1:] = flags + shown_args

    if args[0] == "-c":
        del sys.argv[1]
        _put_first_on_path("")
        exec(args[1], vars(main))
    elif args[0] == "-m":
        del sys.argv[1]
        _put_first_on_path(os.getcwd())
        import runpy

        # The interpreter calls this too. The public run_module takes the module away before atexit runs.
        runpy._run_module_as_main(args[1])  # type: ignore[attr-defined]
    elif os.path.isdir(args[0]):
        _run_main_in(os.path.abspath(args[0]), main)
    else:
        _run_file(os.path.abspath(args[0]), main)
