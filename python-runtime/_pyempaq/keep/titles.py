"""How a message names an install."""

from __future__ import annotations

import os
import re

from ..install.installation import installation_of
from ..install.layout import AFTER_NAME


def title_of(install: str) -> str:
    """As in "version 1.2 on Python 3.12"."""
    record = installation_of(install)
    name = re.search(AFTER_NAME, os.path.basename(install))
    if not record or not name:
        return "an earlier install"
    version = f"version {record['version']}" if record.get("version") else f"the version from {record.get('pyz_path')}"
    return f"{version} on Python {name['python_version']}"
