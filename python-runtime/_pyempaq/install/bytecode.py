"""Compile an install's modules, where Python will not keep their bytecode by itself."""

from __future__ import annotations

import contextlib
import marshal
import os
import sys
import warnings
from importlib.util import MAGIC_NUMBER, cache_from_source, source_hash

from ..launch import compiled_mark
from ..system.files import files_below, native, path_of, read_json, remove, write_atomically
from ..ui import progress
from ..ui.console import switch
from .context import Install
from .layout import SHIPPED_FILE

# Python checks such bytecode by its source's hash (PEP 552). A date would not survive every copy into an image.
CHECKED_HASH = b"\3\0\0\0"
HEADER_SIZE = 16
HIGHEST_LEVEL = 2  # Of -O, as far as `compile` goes.


def is_loadable(path: str, header: bytes = MAGIC_NUMBER) -> bool:
    """Python dies of bytecode that is cut short."""
    try:
        with open(path, "rb") as file:
            content = file.read()
        if not content.startswith(header):
            return False
        code = marshal.loads(content[HEADER_SIZE:])
    except Exception:
        return False
    return bool(code)


def _compile(path: str, cache: str, level: int) -> None:
    with open(path, "rb") as file:
        source = file.read()
    header = MAGIC_NUMBER + CHECKED_HASH + source_hash(source)
    if not is_loadable(cache, header):
        code = compile(source, path, "exec", dont_inherit=True, optimize=level)
        os.makedirs(os.path.dirname(cache), exist_ok=True)
        partial = cache + ".pyc"  # If a kill leaves it, it does not pass for the program's work.
        with open(partial, "wb") as file:
            file.write(header + marshal.dumps(code))
        os.replace(partial, cache)


def _is_wanted(install: Install) -> bool:
    if install.is_asked:
        return True  # Such an install may be used from a read-only disk.
    if switch("PYEMPAQ_EPHEMERAL"):
        return False
    run = install.pack.settings["exec"]
    is_forbidden_by_pack = "-B" in run.get("entrypoint", ()) or bool(run["env"].get("PYTHONDONTWRITEBYTECODE"))
    return sys.dont_write_bytecode or is_forbidden_by_pack


def _optimization_level(install: Install) -> int:
    variable = install.pack.settings["exec"]["env"].get("PYTHONOPTIMIZE") or "0"
    level = int(variable) if variable.isdecimal() else 1  # As Python reads it.
    return max(sys.flags.optimize, level)


def _modules(install: Install, packages: str | None) -> list[str]:
    shipped = read_json(os.path.join(install.folder, SHIPPED_FILE))
    script = install.pack.settings["exec"].get("script")  # Python keeps no bytecode for the script that it starts.
    paths = [path_of(install.project, native(name)) for name in shipped if name.endswith(".py") and name != script]
    if packages:
        paths += [path_of(packages, name) for name in files_below(packages) if name.endswith(".py")]
    return list(dict.fromkeys(paths))  # A package's modules are among both.


def ensure_bytecode(install: Install, packages: str | None) -> None:
    mark = compiled_mark(install.folder)
    if not _is_wanted(install):
        remove(os.path.dirname(mark))  # This setup may have brought modules that have no bytecode.
        return
    level = _optimization_level(install)
    paths = _modules(install, packages)
    checks_all = install.is_asked or not os.path.exists(mark)
    for done, path in enumerate(paths):
        cache = cache_from_source(path, optimization=level or "")  # 0 would give a name that Python never looks for.
        if checks_all or not os.path.exists(cache):
            progress.step(f"compiling: {100 * done // len(paths)}%")
            # What cannot be compiled is left to its import.
            with contextlib.suppress(Exception), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                _compile(path, cache, min(level, HIGHEST_LEVEL))
    os.makedirs(os.path.dirname(mark), exist_ok=True)
    write_atomically(mark, b"")
