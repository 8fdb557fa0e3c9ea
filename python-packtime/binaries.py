"""Tells the packer, as JSON, what the ELF, PE or Mach-O files in some archives link to. None of them is run.

The readers are pyelftools, pefile and macholib. They are in this Python, or in the folder that the request names.
"""

from __future__ import annotations

import importlib.util
import json
import os
import shutil
import sys
import tarfile
import tempfile
import zipfile
from typing import IO, Any, Iterator

READERS = ("elftools", "pefile", "macholib")
MAGIC_BYTES = 4
MACH_O_STARTS = (b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")  # For one processor, and for several.
ELF_MACHINES = {"x64": "EM_X86_64", "arm64": "EM_AARCH64"}
PE_MACHINES = {"x64": 0x8664, "arm64": 0xAA64}
MACH_O_MACHINES = {"x64": 0x01000007, "arm64": 0x0100000C}


def read_elf(path: str, machine: str) -> dict[str, Any] | None:
    from elftools.elf.elffile import ELFFile

    with open(path, "rb") as file:
        elf = ELFFile(file)
        if elf["e_machine"] != ELF_MACHINES[machine]:
            return None
        links = [tag.needed for part in elf.iter_segments("PT_DYNAMIC") for tag in part.iter_tags("DT_NEEDED")]
        versions = [
            version.name
            for section in elf.iter_sections("SHT_GNU_verneed")
            for _library, needed in section.iter_versions()
            for version in needed
        ]
    return {"links": links, "needsSystem": [name[len("GLIBC_") :] for name in versions if name.startswith("GLIBC_2")]}


def read_pe(path: str, machine: str) -> dict[str, Any] | None:
    """A library that is loaded only at its first use does not count."""
    import pefile

    with pefile.PE(path, fast_load=True) as pe:
        if pe.FILE_HEADER.Machine != PE_MACHINES[machine]:
            return None
        imports = pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]
        pe.parse_data_directories([imports], import_dllnames_only=True)
        return {"links": [entry.dll.decode() for entry in getattr(pe, "DIRECTORY_ENTRY_IMPORT", [])], "needsSystem": []}


def read_mach_o(path: str, machine: str) -> dict[str, Any] | None:
    """A weak link does not count, since the file loads without that library."""
    from macholib import MachO, mach_o

    for part in MachO.MachO(path, allow_unknown_load_commands=True).headers:
        if part.header.cputype == MACH_O_MACHINES[machine]:
            links, versions = [], []
            for load, command, text in part.commands:
                if load.cmd in (mach_o.LC_LOAD_DYLIB, mach_o.LC_REEXPORT_DYLIB):
                    links.append(text.partition(b"\0")[0].decode())
                elif load.cmd == mach_o.LC_BUILD_VERSION:
                    versions.append(command.minos)
                elif load.cmd == mach_o.LC_VERSION_MIN_MACOSX:
                    versions.append(command.version)
            # A version has 16 bits for its first number, and 8 for each of the other two.
            return {"links": links, "needsSystem": [f"{bits >> 16}.{bits >> 8 & 0xFF}" for bits in versions]}
    return None


FORMATS = {"linux": ((b"\x7fELF",), read_elf), "windows": ((b"MZ",), read_pe), "macos": (MACH_O_STARTS, read_mach_o)}


def read_binary(stream: IO[bytes], platform: str, scratch: str) -> dict[str, Any] | None:
    """None unless it is a binary for that platform."""
    system, machine = platform.split("-")
    starts, read = FORMATS[system]
    start = stream.read(MAGIC_BYTES)
    if not start.startswith(starts):
        return None
    with open(scratch, "wb") as copy:
        copy.write(start)
        shutil.copyfileobj(stream, copy)
    try:
        return read(scratch, machine)
    except Exception:
        return None  # A Java class and some data files start like a binary too.


def members_of(source: dict[str, str]) -> Iterator[tuple[str, IO[bytes]]]:
    if source["kind"] == "zip":
        with zipfile.ZipFile(source["file"]) as archive:
            for name in archive.namelist():
                with archive.open(name) as member:
                    yield name, member
    elif source["kind"] == "tar":
        with tarfile.open(source["file"], "r|*") as tar:
            for entry in tar:
                content = tar.extractfile(entry) if entry.isfile() else None
                if content:
                    yield entry.name, content
    else:
        with open(source["file"], "rb") as file:
            yield "", file


def read_all(request: dict[str, Any]) -> list[dict[str, Any]]:
    """For each source, its binaries by their names in it."""
    sys.path.insert(0, request["readers"])
    answers = []
    with tempfile.TemporaryDirectory(dir=request["work"]) as folder:
        scratch = os.path.join(folder, "binary")
        for source in request["sources"]:
            found = {name: read_binary(member, request["platform"], scratch) for name, member in members_of(source)}
            answers.append({name: binary for name, binary in found.items() if binary})
    return answers


if __name__ == "__main__":
    if sys.argv[1] == "has-readers":
        json.dump(all(map(importlib.util.find_spec, READERS)), sys.stdout)
    else:
        json.dump(read_all(json.loads(sys.stdin.buffer.read())), sys.stdout)
