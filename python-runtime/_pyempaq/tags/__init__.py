"""Which wheels fit this Python, in the order in which pip prefers them."""

from __future__ import annotations

import functools
import importlib.util
import itertools
import os
import re
import sys
from typing import Collection, Iterable, NamedTuple

from ..errors import Doubt
from ..system.host import glibc_minor, this_platform

OLD_MANYLINUX = {17: "manylinux2014", 12: "manylinux2010", 5: "manylinux1"}
# Every later macOS gives this version to a Python that was built for older systems.
HIDDEN_MACOS = (10, 16)
PURE_WHEEL = r"-py[\w.]+-none-any\.whl$"
PLATFORM_TAGS = {
    "linux-x64": r"linux\w*_x86_64",
    "linux-arm64": r"linux\w*_aarch64",
    "macos-x64": r"macosx\w*_(x86_64|intel|universal)",
    "macos-arm64": r"macosx\w*_(arm64|universal2)",
    "windows-x64": r"win_amd64",
    "windows-arm64": r"win_(arm64|amd64)",
}


def is_for_this_system(wheel: str) -> bool:
    """Whether it is compiled for this kind of machine, under whichever Python."""
    pattern = PLATFORM_TAGS.get(this_platform())
    last_part = wheel.split("-")[-1]
    return bool(pattern and re.search(pattern, last_part))


def linux_platforms(glibc: int, machine: str) -> list[str]:
    """`glibc` is the second number of its version."""
    oldest = 5 if machine in ("x86_64", "i686") else 17
    names = []
    for minor in range(glibc, oldest - 1, -1):
        names.append(f"manylinux_2_{minor}")
        if minor in OLD_MANYLINUX:
            names.append(OLD_MANYLINUX[minor])
    return [f"{name}_{machine}" for name in (*names, "linux")]


def macos_version(text: str) -> tuple[int, int]:
    major, minor, *_ = f"{text}.0".split(".")  # The text may have only one number.
    return int(major), int(minor)


def macos_platforms(major: int, minor: int, machine: str) -> list[str]:
    """Before macOS 11 the second number counted the releases, from 10.4 to 10.16, and there was no arm64."""
    if machine == "arm64":
        kinds = [machine, "universal2"]
    else:
        kinds = [machine, "intel", "fat64", "fat32", "universal2", "universal"]
    names = []
    for release in range(major, 10, -1):
        names += [f"macosx_{release}_0_{kind}" for kind in kinds]
    newest_of_10 = 16 if major > 10 else minor
    for release in range(newest_of_10, 3, -1):
        names += [f"macosx_10_{release}_{kind}" for kind in kinds if kind != "arm64"]
    return names


def _platforms() -> list[str]:
    """Empty where we cannot tell, as with musl or PyPy."""
    is_debug_build = hasattr(sys, "gettotalrefcount")
    if sys.implementation.name != "cpython" or is_debug_build:
        return []
    if sys.platform == "win32":
        if "ARM64" in sys.version:
            return ["win_arm64"]
        return ["win_amd64"] if sys.maxsize > 2**32 else ["win32"]
    machine = os.uname().machine
    if sys.maxsize <= 2**32 or machine not in ("x86_64", "aarch64", "arm64"):
        return []
    if sys.platform == "darwin":
        import platform

        major, minor = macos_version(platform.mac_ver()[0])
        return [] if (major, minor) == HIDDEN_MACOS else macos_platforms(major, minor, machine)
    glibc = glibc_minor()
    # With this module, a Linux distribution makes its own rules for which wheels fit.
    if not glibc or importlib.util.find_spec("_manylinux"):
        return []
    return linux_platforms(glibc, machine)


def ordered_tags(minor: int, abi_flags: str, platforms: list[str]) -> list[str]:
    """The tags of CPython 3.`minor`, the best first."""
    own = f"cp3{minor}"
    stable_abi = "abi3t" if "t" in abi_flags else "abi3"
    for_cpython = [f"{own}-{own}{abi_flags}", f"{own}-{stable_abi}", f"{own}-none"]
    for_cpython += [f"cp3{older}-{stable_abi}" for older in reversed(range(2, minor))]
    for_any_python = [f"py3{minor}-none", "py3-none"]
    for_any_python += [f"py3{older}-none" for older in reversed(range(minor))]
    tags = [f"{start}-{platform}" for start in for_cpython + for_any_python for platform in platforms]
    if platforms:
        tags.append(f"{own}-none-any")
    return tags + [f"{start}-any" for start in for_any_python]


def abi_flags() -> str:
    flags: str = getattr(sys, "abiflags", "")
    if flags:
        return flags
    # Windows states none.
    if "free-threading" in sys.version:
        return "t"
    return "m" if sys.version_info < (3, 8) else ""


def ranks_of(tags: list[str]) -> dict[str, int]:
    return {tag: rank for rank, tag in enumerate(tags)}


class _Ranking(NamedTuple):
    ranks: dict[str, int]  # Each tag's place.
    is_platform_known: bool


@functools.lru_cache(None)
def _ranking() -> _Ranking:
    platforms = _platforms()
    tags = ordered_tags(sys.version_info.minor, abi_flags(), platforms)
    return _Ranking(ranks_of(tags), is_platform_known=bool(platforms))


def _tags_of(wheel: str) -> list[str]:
    """Each of a name's last three parts may list several values."""
    parts = wheel[: -len(".whl")].split("-")
    choices = [part.split(".") for part in parts[-3:]]
    return ["-".join(tag) for tag in itertools.product(*choices)]


def _build_number(wheel: str) -> int:
    """From NAME-VERSION-BUILD-PYTHON-ABI-PLATFORM. -1 if the name has none."""
    parts = wheel.split("-")
    build = re.match(r"\d+", parts[2]) if len(parts) == 6 else None
    return int(build[0]) if build else -1


def in_order_of(ranks: dict[str, int], wheels: Iterable[str]) -> list[str]:
    """Those of the names that have one of these tags, the best first. On a tie the higher build wins."""
    fitting = []
    for name in wheels:
        places = [ranks[tag] for tag in _tags_of(name) if tag in ranks]
        if places:
            fitting.append((min(places), -_build_number(name), name))
    return [name for _, _, name in sorted(fitting)]


def best_first(wheels: Collection[str]) -> list[str]:
    """Those of the names that fit this Python."""
    ranks, is_platform_known = _ranking()
    for name in wheels:
        if not is_platform_known and not re.search(PURE_WHEEL, name):
            raise Doubt(f"cannot tell whether {name} fits this Python")
    return in_order_of(ranks, wheels)
