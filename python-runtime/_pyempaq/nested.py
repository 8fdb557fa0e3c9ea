"""Import from modules.zip, where a pack keeps most of this package: compressed as one, it is a third smaller."""

from __future__ import annotations

import io
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any
from zipfile import ZipFile


class NestedModules:
    def __init__(self, archive: ZipFile) -> None:
        self.sources = {f"_pyempaq.{name[:-3]}": archive.read(name) for name in archive.namelist()}

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if name in self.sources else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        exec(compile(self.sources[module.__name__], module.__name__, "exec"), vars(module))


def attach(pyz: str) -> None:
    with ZipFile(pyz) as pack:
        sys.meta_path.insert(0, NestedModules(ZipFile(io.BytesIO(pack.read("_pyempaq/modules.zip")))))
