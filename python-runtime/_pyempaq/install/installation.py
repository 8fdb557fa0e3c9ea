"""What an install's folder says of it, whichever release has made it."""

from __future__ import annotations

import os

from ..system.files import read_json
from .layout import EPHEMERAL_FILE, INSTALLATION_FILE, PROJECT_FOLDER, START_FOLDER, UNFINISHED_FILE


def is_from_pyempaq(install: str) -> bool:
    """PyEmpaq keeps its own code and libraries beside the project, and the virtualenv under another name."""
    return any(os.path.exists(os.path.join(install, name)) for name in ("complete.flag", "unpacking.json"))


def _record_file(install: str) -> str:
    return os.path.join(install, "unpacking.json" if is_from_pyempaq(install) else INSTALLATION_FILE)


def installation_of(install: str) -> dict[str, str]:
    return read_json(_record_file(install))


def setup_time(install: str) -> float:
    path = _record_file(install)
    return os.path.getmtime(path) if os.path.exists(path) else 0


def project_of(install: str) -> str:
    """The project folder, also of files that were set aside. A package's is its virtualenv's site-packages."""
    return os.path.join(install, installation_of(install).get("project", PROJECT_FOLDER))


def has_been_set_up(install: str) -> bool:
    return os.path.isdir(project_of(install)) and not os.path.exists(os.path.join(install, UNFINISHED_FILE))


def is_ephemeral(install: str) -> bool:
    """Whether an ephemeral run has made it, and no other kind of start has used it since."""
    return os.path.exists(os.path.join(install, START_FOLDER, EPHEMERAL_FILE))
