"""Turn `exec` into the interpreter's arguments. What Python cannot start by itself gets a small script."""

from __future__ import annotations

import keyword
import os
import py_compile
import sys
from typing import TYPE_CHECKING

from ..launch import OPTIONS_WITH_VALUE
from ..system.files import native, write_atomically
from .context import Install
from .layout import DIRECT_START, LAUNCH_CODE, LINKED_START, PROJECT_FOLDER, REPORT_START, START_FOLDER

if TYPE_CHECKING:
    from ..metadata import Exec, Identity

# Python puts a script's folder, or the current one, first on sys.path. There a stray file could shadow the project's.
DROP_OWN_FOLDER = """import os, sys
here = os.path.dirname(os.path.abspath(__file__))
if os.path.realpath(sys.path[0]) == os.path.realpath(here):
    del sys.path[0]
"""
PUT_PROJECT_FIRST = f"""project = os.path.join(os.path.dirname(os.path.dirname(here)), {PROJECT_FOLDER!a})
sys.path.insert(0, project)
"""
# The same for -c, where "" stands for the current folder.
RUN_CODE = "import sys; sys.path[:] = {folders!a} + (sys.path[1:] if sys.path[0] == '' else sys.path); exec({code!a})"
# runpy would set sys.argv[0] to the module's file, by which the program could not start itself again.
RUN_MODULE = """import importlib.util
if __name__ == "__main__":
    spec = importlib.util.find_spec({module!a})
    if spec and spec.submodule_search_locations is not None:
        spec = importlib.util.find_spec({module!a} + ".__main__")
    if not spec:
        sys.exit("No module named " + {module!a})
    main = sys.modules["__main__"] = importlib.util.module_from_spec(spec)
    main.__name__ = "__main__"
    if "__annotations__" in globals():
        main.__annotations__ = {{}}
    exec(spec.loader.get_code(spec.name), vars(main))
"""
CALL_LAUNCH_CODE = """import os, sys
here = os.path.dirname(__file__)
if os.path.realpath(sys.path[0]) != os.path.realpath(here):
    sys.path.insert(0, here)
import {module}
del sys.path[0]
{module}.{call}
"""


def call_function(function: str) -> str:
    """The body of a script that calls `module:function` and exits with its result."""
    module, _, attribute = function.partition(":")
    first = attribute.split(".")[0]
    if all(part.isidentifier() and not keyword.iskeyword(part) for part in module.split(".")):
        load = f"from {module} import {first}"
    else:
        load = f"import importlib\n{first} = importlib.import_module({module!a}).{first}"
    return f"""import sys
{load}
if __name__ == "__main__":
    if sys.argv[0].endswith(".exe"):
        sys.argv[0] = sys.argv[0][:-4]
    sys.exit({attribute}())
"""


def _write_start_script(install: Install, name: str, body: str) -> str:
    start = DROP_OWN_FOLDER
    if not install.pack.metadata["package"]:  # A package lies in site-packages.
        start += PUT_PROJECT_FIRST
    path = os.path.join(install.folder, START_FOLDER, "program", name)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    write_atomically(path, (start + body).encode())
    install.watched.append(path)
    return path


def _write_module_script(install: Install, module: str) -> str:
    """It is named like the module's file, which usage messages show."""
    module_file = os.path.join(install.project, *native(module).split(".")) + ".py"
    name = os.path.basename(module_file) if os.path.isfile(module_file) else "__main__.py"
    return _write_start_script(install, name, RUN_MODULE.format(module=module))


def _exec_words(run: Exec) -> list[str]:
    if "script" in run:
        script = run["script"]
        return ["./" + script] if script.startswith("-") else [script]  # Or it would pass for a flag.
    if "module" in run:
        return ["-m", run["module"]]
    return run.get("entrypoint", [])


def _from_any_folder(install: Install, words: list[str]) -> list[str]:
    """The arguments, changed so that the script or module is found in the project whatever the current folder."""
    arguments = [native(word) for word in words]
    for index, word in enumerate(arguments):
        before, after = arguments[:index], arguments[index + 1 :]
        if word == "-m" and after:
            return [*before, _write_module_script(install, words[index + 1]), *after[1:]]
        if word == "-c" and after:
            folders = [] if install.pack.metadata["package"] else [install.project]
            return [*before, "-c", RUN_CODE.format(folders=folders, code=words[index + 1]), *after[1:]]
        is_value_of_option = index > 0 and before[-1] in OPTIONS_WITH_VALUE
        if not word.startswith("-") and not is_value_of_option:
            return [*before, os.path.normpath(os.path.join(install.project, word)), *after]
    return arguments


def interpreter_arguments(install: Install, run: Exec) -> list[str] | None:
    """What follows `python`, before the user's own arguments. None if `exec` names nothing."""
    if "function" in run:
        return [_write_start_script(install, install.pack.name, call_function(run["function"]))]
    words = _exec_words(run)
    if not words:
        return None
    if run["cwd"] == "project":
        return [native(word) for word in words]
    return _from_any_folder(install, words)


def _script_that_calls(call: str, module: str = "_pyempaq_launch") -> bytes:
    return CALL_LAUNCH_CODE.format(module=module, call=call).encode()


def copy_launch_code(install: Install, identity: Identity) -> None:
    """Give the install the compiled copy of launch.py by which later starts go, and the scripts that lead into it."""
    modules = {
        LAUNCH_CODE: install.pack.archive.read("_pyempaq/launch.py"),
        "_pyempaq_in_process.py": install.pack.archive.read("_pyempaq/in_process.py"),
        "_pyempaq_variables.py": install.pack.archive.read("_pyempaq/variables.py"),
    }
    scripts = {
        LINKED_START: _script_that_calls("start_linked()"),
        "as_command.py": _script_that_calls(f"start_as_command({identity!a})"),
    }
    if identity["id"]:
        modules["_pyempaq_desktop.py"] = install.pack.archive.read("_pyempaq/ui/desktop_process.py")
    if sys.platform == "win32":
        scripts[DIRECT_START] = _script_that_calls("start_directly()")
        if identity["has_window"]:
            scripts[REPORT_START] = _script_that_calls(f"report_failure({identity!a})", "_pyempaq_desktop")
    folder = os.path.join(install.folder, START_FOLDER)
    os.makedirs(folder, exist_ok=True)
    for name, code in {**modules, **scripts}.items():
        path = os.path.join(folder, name)
        write_atomically(path, code)
        install.watched.append(path)
    for name in modules:
        py_compile.compile(os.path.join(folder, name))
