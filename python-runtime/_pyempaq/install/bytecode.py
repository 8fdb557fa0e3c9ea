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


def is_loadable(path: str, header: bytes = MAGIC_NUMBER) -> bool:
    """Python dies of bytecode that is cut short."""
    with contextlib.suppress(Exception), open(path, "rb") as file:
        content = file.read()
        return content.startswith(header) and bool(marshal.loads(content[HEADER_SIZE:]))
    return False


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


def ensure_bytecode(install: Install, packages: str | None) -> None:
    """An install that is asked for may be used from a read-only disk."""
    run, mark = install.pack.settings["exec"], compiled_mark(install.folder)
    is_forbidden = (
        sys.dont_write_bytecode or "-B" in run.get("entrypoint", ()) or run["env"].get("PYTHONDONTWRITEBYTECODE")
    )
    if not install.is_asked and (not is_forbidden or switch("PYEMPAQ_EPHEMERAL")):
        return remove(os.path.dirname(mark))  # This setup may have brought modules that have none.
    optimize = run["env"].get("PYTHONOPTIMIZE") or "0"
    level = max(sys.flags.optimize, int(optimize) if optimize.isdecimal() else 1)
    # Python keeps no bytecode for the script that it starts.
    shipped = set(read_json(os.path.join(install.folder, SHIPPED_FILE))) - {run.get("script")}
    paths = [path_of(install.project, native(name)) for name in shipped if name.endswith(".py")]
    if packages:
        paths += [path_of(packages, name) for name in files_below(packages) if name.endswith(".py")]
    checks_all = install.is_asked or not os.path.exists(mark)
    for done, path in enumerate(paths):
        cache = cache_from_source(path, optimization=level or "")
        if checks_all or not os.path.exists(cache):
            progress.step(f"compiling: {100 * done // len(paths)}%")
            # What cannot be compiled is left to its import.
            with contextlib.suppress(Exception), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                _compile(path, cache, min(level, 2))
    os.makedirs(os.path.dirname(mark), exist_ok=True)
    write_atomically(mark, b"")
