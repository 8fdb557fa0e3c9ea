"""This machine, in the names that metadata.json uses."""

from __future__ import annotations

import os
import sys


def system_name(platform: str = sys.platform) -> str:
    return {"win32": "windows", "darwin": "macos"}.get(platform, "linux")


def platform_name(platform: str, machine: str) -> str:
    """A name such as linux-x64."""
    machine = machine.lower()
    known = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
    return f"{system_name(platform)}-{known.get(machine, machine)}"


def this_platform() -> str:
    if sys.platform == "win32":
        machine = os.environ.get("PROCESSOR_ARCHITEW6432") or os.environ.get("PROCESSOR_ARCHITECTURE", "")
    else:
        machine = os.uname().machine
    return platform_name(sys.platform, machine)


def python_version() -> str:
    """The running Python, as in 3.12."""
    return f"{sys.version_info[0]}.{sys.version_info[1]}"


def glibc_minor() -> int | None:
    """36 for glibc 2.36. None with any other C library."""
    try:
        if sys.platform == "linux":
            version = os.confstr("CS_GNU_LIBC_VERSION") or ""  # As in "glibc 2.36".
            _, minor, *_ = version.split(".")
            return int(minor)
    except (OSError, ValueError):
        pass
    return None


def folders_in_venv(platform: str, implementation: str, version: str, abi_flags: str) -> tuple[str, str]:
    """The scripts folder and site-packages, relative to the virtualenv."""
    if platform == "win32":
        return "Scripts", "Lib\\site-packages"
    if implementation == "pypy":
        return "bin", "site-packages" if version == "3.7" else f"lib/pypy{version}/site-packages"
    free_threaded = "t" if "t" in abi_flags else ""
    return "bin", f"lib/python{version}{free_threaded}/site-packages"


def own_folders_in_venv() -> tuple[str, str]:
    """The same, for the running Python."""
    return folders_in_venv(sys.platform, sys.implementation.name, python_version(), getattr(sys, "abiflags", ""))
