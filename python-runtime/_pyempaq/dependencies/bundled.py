"""Install from the wheels inside the pack."""

from __future__ import annotations

import os
import shutil
import sys
from typing import TYPE_CHECKING

from ..install.context import Install
from ..install.unpack import check_name
from ..system.files import remove
from ..system.host import python_version, this_platform
from ..ui.console import debug
from .installers import Installers

if TYPE_CHECKING:
    from ..metadata import Bundle


def install_bundled(install: Install, bundle: Bundle, installers: Installers) -> bool:
    """False where the wheels do not suit this Python, so that the index must be asked."""
    target = f"{this_platform()} {python_version()}"
    wheels = bundle["targets"].get(target)
    if wheels is None or sys.implementation.name != "cpython":
        debug(f"no bundled wheels for {sys.implementation.name} on {target}; using the index")
        return False
    folder = os.path.join(install.folder, "wheels")
    paths = [os.path.join(folder, check_name(name)) for name in wheels]
    try:
        os.makedirs(folder, exist_ok=True)
        for name, path in zip(wheels, paths):
            with install.pack.archive.open(f"wheels/{name}") as wheel, open(path, "wb") as file:
                shutil.copyfileobj(wheel, file)
        return not paths or installers.run(["--no-deps", *paths], {"no-index": "1"}) is None
    finally:
        remove(folder)
