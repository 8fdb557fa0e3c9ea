"""The shapes of metadata.json and of the launch plan. docs/format.md says what they mean.

Only type checkers import this file, since Python 3.7 has no TypedDict.
"""

from __future__ import annotations

from typing import Literal, TypedDict


class _Digest(TypedDict):
    sha256: str


class Download(_Digest, total=False):
    """Has either `url` or `member`, the name of a file in the pack."""

    url: str
    member: str
    bin: str


class _Target(TypedDict, total=False):
    """What runs. Exactly one of these is given."""

    script: str
    module: str
    entrypoint: list[str]
    function: str


_Start = TypedDict("_Start", {"default-args": list[str], "cwd": Literal["project", "caller"], "env": dict[str, str]})


class Exec(_Target, _Start):
    pass


SystemSettings = TypedDict(
    "SystemSettings",
    {
        "exec": Exec,
        "requirements": list[str],
        "dependencies": list[str],
        "venv-key": str | None,
        "installer-options": bool,
    },
)


class Package(TypedDict):
    command: str
    scripts: dict[str, str]
    data: str | None


class Bundle(TypedDict):
    targets: dict[str, list[str]]


class Desktop(TypedDict):
    name: str
    comment: str
    terminal: bool
    icon: str | None


class OtherPython(TypedDict):
    find: bool
    download: dict[str, Download]


Tool = TypedDict(
    "Tool",
    {
        "command": str,
        "minimum-version": list[int],
        "version-args": list[str],
        "version-pattern": str | None,
        "hint": str,
        "download": dict[str, Download],
    },
)

Metadata = TypedDict(
    "Metadata",
    {
        "install": str,
        "name": str,
        "minimum-python": list[int],
        "systems": dict[str, SystemSettings],
        "package": Package | None,
        "locked": bool,
        "bundle": Bundle | None,
        "desktop": Desktop | None,
        "python": OtherPython | None,
        "tools": list[Tool],
        "digests": dict[str, str],
    },
)

Stamp = tuple[int, int, int]


class LaunchPlan(TypedDict):
    """All that a later start needs to know, as the install's launch file holds it."""

    # The plan holds while these four are as they were.
    folder: str
    project: str
    stamps: list[tuple[str, Stamp]]
    searched: str | None  # The PATH on which tools were looked for.

    minimum: tuple[int, ...]
    python: str
    venv: str | None  # The virtualenv's interpreter.
    args: tuple[str, ...]
    defaults: list[str]
    env: dict[str, str]
    unset: list[str]
    path: str  # Goes in front of the user's PATH.
    cwd: str | None
    terminal: bool
