"""The shapes of metadata.json, pins.json and the launch plan. docs/format.md says what they mean.

Only type checkers import this, since Python 3.7 has no TypedDict. No pack carries it. A test holds it against the
packer's types.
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
    path: str  # The end of a built-in Python's URL, which may also follow a mirror's.


class _Target(TypedDict, total=False):
    """What runs. One of these is given, unless a package has several commands and no default."""

    script: str
    module: str
    entrypoint: list[str]
    function: str


_Start = TypedDict(
    "_Start", {"default-args": list[str], "cwd": Literal["project", "caller"], "env": dict[str, str], "activate": bool}
)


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
        "needs-pip": bool,
    },
)


class Package(TypedDict):
    name: str
    version: str
    command: str
    commands: list[str]
    scripts: dict[str, str]
    gui: list[str]
    programs: list[str]
    data: str | None


class OwnWheel(TypedDict):
    file: str
    python: str  # The Pythons that it serves, in words.
    system: str  # Likewise.
    package: Package | None  # If its commands are not those that all the wheels have.


class Bundle(TypedDict):
    targets: dict[str, list[str]]


class SystemNeeds(TypedDict):
    libraries: dict[str, str]  # What to install for each.
    advice: str  # The words in front of that.


class StandaloneFile(TypedDict):
    platform: str
    file: str
    python: str
    needs: SystemNeeds


class _Measured(_Digest):
    size: int


class CargoContents(TypedDict):
    """contents.json in a standalone file."""

    pack: _Measured
    wheels: dict[str, str]  # Each one's SHA-256, by its name.
    bytecode: str | None  # The SHA-256 of bytecode.zip.


class Desktop(TypedDict):
    name: str
    id: str
    comment: str
    terminal: bool
    icon: str | None
    opens: list[str]


class Publish(TypedDict):
    url: str
    pack: str
    manifest: str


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

Needs = TypedDict(
    "Needs",
    {
        "minimum-python": list[int],
        "maximum-python": list[int],
        "excluded-pythons": list[list[int]],
        "modules": list[str],
        "own-wheels": list[OwnWheel],
    },
)


class TestedPythons(TypedDict):
    oldest: list[int]
    newest: list[int]


_Wishes = TypedDict(
    "_Wishes",
    {
        "tested-pythons": TestedPythons,
        "imported-modules": list[str],
        "pythons-with-wheels": dict[str, list[list[int]]],
        "omitted-files": list[str],
        "update-notice": bool,
    },
)


class Metadata(Needs, _Wishes):
    install: str
    name: str
    version: str | None
    author: str
    systems: dict[str, SystemSettings]
    package: Package | None
    locked: bool
    bundle: Bundle | None
    standalone: list[StandaloneFile]
    keep: list[str]
    publish: Publish | None
    desktop: Desktop | None
    python: OtherPython | None
    tools: list[Tool]
    digests: dict[str, str]


class Marker(TypedDict):
    """Two markers joined by `and` or `or`, or a comparison whose sides are a variable or text in quotes."""

    operator: str
    left: Marker | str
    right: Marker | str


class Pin(TypedDict):
    name: str
    version: str
    marker: Marker | None
    location: str | None  # A URL, or a path in the project.
    indexes: list[str]  # If there are any, it comes from these alone.
    wheels: dict[str, str]  # Each one's SHA-256, by its name.


class Option(TypedDict):
    option: str
    value: str


class PinList(TypedDict):
    options: list[Option]
    pins: list[Pin]


Stamp = tuple[int, int, int]


class Identity(TypedDict):
    """How the program's process shows itself."""

    name: str
    title: str
    id: str  # Empty unless it is a desktop program.
    has_window: bool
    has_own_file: bool  # On Windows, its interpreter is a copy that bears its name.
    puts_own_first: bool  # The folders of PYTHONPATH come after those of its Python and its packages.
    uses_tk: bool
    log: str


class NoticeAnswer(TypedDict):
    """What a start is to do once the update notice has had its turn. Either may be empty."""

    line: str  # For the terminal.
    after_update: str  # The user has chosen to update, and this then starts the program.


class LaunchPlan(TypedDict):
    """All that a later start needs to know, as the install's launch file holds it."""

    # The plan holds while these are as they were.
    folder: str
    folders: list[str]
    stamps: list[tuple[str, Stamp]]
    searched: str | None  # The PATH on which tools were looked for.
    installs: list[str] | None  # With `keep`: the installs there were, since a new one may get newer files.
    # With restrictions: each sys.version that was checked, and the interpreter that it gives way to, or RUNS_ITSELF.
    checked: dict[str, str] | None

    name: str
    identity: Identity
    python: str
    is_picked: bool  # `python` was picked for an installer, a launcher or a repair, or came in a standalone file.
    venv: str | None  # The virtualenv's interpreter.
    stand_ins: dict[str, str]  # On Windows: for each interpreter, the program that is started in its name.
    args: list[str] | None  # None if the first argument picks the command.
    commands: dict[str, list[str]]
    lasting_commands: str | None  # A package's folder of commands that outlive updates.
    defaults: list[str]
    withheld_flags: str
    env: dict[str, str]
    unset: list[str]
    lacking: SystemNeeds | None  # The libraries that this machine lacked at the setup.
    notice_turn: str | None  # With `update-notice`: the file whose date says when the notice last had its turn.
    path: str  # Goes in front of the user's PATH.
    cwd: str | None
