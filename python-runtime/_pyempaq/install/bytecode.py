"""Compile an install's modules, where Python will not keep their bytecode by itself, and place what came compiled."""

from __future__ import annotations

import contextlib
import marshal
import os
import struct
import sys
import warnings
import zipfile
from importlib.util import MAGIC_NUMBER, cache_from_source, source_hash

from ..launch import compiled_mark
from ..pyz import Pack
from ..system.files import files_below, long_path, native, path_of, read_json, remove, write_atomically
from ..ui import progress
from ..ui.console import switch
from .context import Install
from .layout import SHIPPED_FILE

# Python checks such bytecode by its source's hash (PEP 552). A date would not survive every copy into an image.
CHECKED_HASH = b"\3\0\0\0"
BY_DATE = struct.Struct("<III")  # No flag, and the source's date and size.
HEADER_SIZE = 16
HASH_SIZE = 8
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


def _write(cache: str, content: bytes) -> None:
    os.makedirs(os.path.dirname(cache), exist_ok=True)
    partial = cache + ".pyc"  # If a kill leaves it, it does not pass for the program's work.
    with open(partial, "wb") as file:
        file.write(content)
    os.replace(partial, cache)


def _compile(path: str, cache: str, level: int) -> None:
    with open(path, "rb") as file:
        source = file.read()
    header = MAGIC_NUMBER + CHECKED_HASH + source_hash(source)
    if not is_loadable(cache, header):
        code = compile(source, path, "exec", dont_inherit=True, optimize=level)
        _write(cache, header + marshal.dumps(code))


def _place(bytecode: bytes, path: str) -> None:
    """Only if it was made from this very source. It gets the source's date, which Python checks fastest."""
    with open(long_path(path), "rb") as file:
        status = os.fstat(file.fileno())
        is_its_source = bytecode[HEADER_SIZE - HASH_SIZE : HEADER_SIZE] == source_hash(file.read())
    if is_its_source and bytecode.startswith(MAGIC_NUMBER):
        header = MAGIC_NUMBER + BY_DATE.pack(0, int(status.st_mtime) & 0xFFFFFFFF, status.st_size)
        _write(long_path(cache_from_source(path, optimization="")), header + bytecode[HEADER_SIZE:])


def place_carried_bytecode(pack: Pack, packages: str) -> None:
    carried = pack.open_bytecode()
    if carried:
        with zipfile.ZipFile(carried) as archive:
            for name in archive.namelist():
                with contextlib.suppress(FileNotFoundError):  # It is omitted.
                    _place(archive.read(name), path_of(packages, native(name)))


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
