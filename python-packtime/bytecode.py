"""Compiles what a standalone file's first start will import. The file's own version of Python runs this.

It follows the imports that a module makes while it loads. What it misses is compiled on the user's machine.
"""

from __future__ import annotations

import ast
import functools
import gzip
import importlib.machinery
import importlib.util
import io
import json
import marshal
import os
import posixpath
import re
import sys
import tarfile
import warnings
import zipfile
from typing import Any, Iterator, NamedTuple

RUNTIME = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "python-runtime")
# What a first start loads of the runtime, and what that and Python itself load by name.
FIRST_START = (
    "_pyempaq.cold", "_pyempaq.standalone", "_pyempaq.dependencies.ensure", "_pyempaq.dependencies.wheels.direct",
    "_pyempaq.dependencies.wheels.markers", "encodings.cp437", "encodings.utf_8", "sysconfig", "venv",
)  # fmt: skip
IN_STANDARD_LIBRARY = re.compile(r"python/(?:Lib|lib/python3\.\d+t?)/(?!site-packages/)(.+\.py)")
# Python takes such bytecode without a look at its source (PEP 552). A date would differ on every machine.
UNCHECKED_HASH = b"\1\0\0\0"
NOT_AT_IMPORT = re.compile(r"(\w+\.)?TYPE_CHECKING|__name__ == '__main__'|False")
NEVER_FROM_A_FILE = ("", "__main__", "importlib._bootstrap", "importlib._bootstrap_external")
FIXED_DATE = (1980, 1, 1, 0, 0, 0)
FIXED_TIME = 946_684_800  # The year 2000, which every kind of disk can store.


class Module(NamedTuple):
    origin: str  # "standard", "packages" or "runtime".
    path: str  # As its archive names it.
    source: bytes


class Compiled(NamedTuple):
    bytecode: bytes
    imports: list[ast.Import | ast.ImportFrom]


def imports_at_load(statements: list[Any]) -> Iterator[ast.Import | ast.ImportFrom]:
    for statement in statements:
        if isinstance(statement, (ast.Import, ast.ImportFrom)):
            yield statement
        elif isinstance(statement, ast.If) and NOT_AT_IMPORT.fullmatch(ast.unparse(statement.test)):
            yield from imports_at_load(statement.orelse)
        elif not isinstance(statement, (ast.FunctionDef, ast.AsyncFunctionDef)):
            for part in ("body", "orelse", "finalbody"):
                yield from imports_at_load(getattr(statement, part, []))


@functools.lru_cache(maxsize=None)  # The platforms share most of their modules.
def compiled(source: bytes) -> Compiled | None:
    try:
        tree = ast.parse(source)
        code = compile(tree, "<module>", "exec", dont_inherit=True)  # Its import gives it its real path.
    except (SyntaxError, ValueError, RecursionError):
        return None
    header = importlib.util.MAGIC_NUMBER + UNCHECKED_HASH + importlib.util.source_hash(source)
    return Compiled(header + marshal.dumps(code), list(imports_at_load(tree.body)))


def names_imported_by(statement: ast.Import | ast.ImportFrom, package: str) -> list[str]:
    """Some of them may be no modules."""
    names = [alias.name for alias in statement.names]
    if isinstance(statement, ast.Import):
        return names
    parents = package.split(".")
    start = parents[: len(parents) - statement.level + 1] if statement.level else []
    module = ".".join([*start, *filter(None, [statement.module])])
    return [module, *(f"{module}.{name}" for name in names)]


def module_name(path: str) -> str:
    return re.sub(r"(/__init__)?\.py$", "", path).replace("/", ".")


def cache_name(path: str) -> str:
    return importlib.util.cache_from_source(path).replace(os.sep, "/")


def modules_in(request: dict[str, Any]) -> tuple[dict[str, Module], set[str]]:
    """With all the names in the Python's archive."""
    modules = {}
    for file in request["wheels"]:
        with zipfile.ZipFile(file) as wheel:
            for path in wheel.namelist():
                if path.endswith(".py"):
                    modules[module_name(path)] = Module("packages", path, wheel.read(path))
    with tarfile.open(request["python"], "r|*") as tar:
        for member in tar:
            match = IN_STANDARD_LIBRARY.search(member.name)
            content = tar.extractfile(member) if match and member.isfile() else None
            if match and content:
                modules[module_name(match[1])] = Module("standard", match[0], content.read())
        in_archive = {posixpath.normpath(name) for name in tar.getnames()}
    for folder, _, names in os.walk(RUNTIME):
        for name in names:
            if name.endswith(".py"):
                path = os.path.relpath(os.path.join(folder, name), RUNTIME).replace(os.sep, "/")
                with open(os.path.join(folder, name), "rb") as source:
                    modules[module_name(path)] = Module("runtime", path, source.read())
    return modules, in_archive


def loaded_modules(first: list[str], modules: dict[str, Module]) -> Iterator[tuple[Module, bytes]]:
    """Each with its bytecode."""
    waiting, seen = list(first), set(NEVER_FROM_A_FILE)
    while waiting:
        name = waiting.pop()
        if name in seen:
            continue
        seen.add(name)
        parent = name.rpartition(".")[0]
        waiting.append(parent)
        module = modules.get(name)
        result = compiled(module.source) if module else None
        if module and result:
            if not importlib.machinery.FrozenImporter.find_spec(name):  # Or Python has it built in.
                yield module, result.bytecode
            package = name if module.path.endswith("/__init__.py") else parent
            for statement in result.imports:
                waiting += names_imported_by(statement, package)


def write_tar(file: str, bytecode: dict[str, bytes]) -> None:
    with open(file, "wb") as raw, gzip.GzipFile("", "wb", fileobj=raw, mtime=0) as packed:
        with tarfile.open(fileobj=packed, mode="w") as tar:
            for path, content in sorted(bytecode.items()):
                member = tarfile.TarInfo(cache_name(path))
                member.size, member.mtime = len(content), FIXED_TIME
                tar.addfile(member, io.BytesIO(content))


def write_zip(file: str, bytecode: dict[str, bytes]) -> None:
    """Each member has the name of its source."""
    with zipfile.ZipFile(file, "w") as archive:
        for path, content in sorted(bytecode.items()):
            member = zipfile.ZipInfo(path, FIXED_DATE)
            member.create_system = 0  # Or it would differ between Windows and other systems.
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)


def compile_for(request: dict[str, Any]) -> None:
    modules, in_archive = modules_in(request)
    found = list(loaded_modules([*FIRST_START, *request["imports"]], modules))
    standard = {module.path: code for module, code in found if module.origin == "standard"}
    # The two archives are unpacked side by side, so they must share no file.
    write_tar(
        request["standard"], {path: code for path, code in standard.items() if cache_name(path) not in in_archive}
    )
    write_zip(request["packages"], {module.path: code for module, code in found if module.origin == "packages"})


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for one_file in json.loads(sys.stdin.buffer.read()):
        compile_for(one_file)
