"""Make a wheel again from a package that is installed, so that it can be installed elsewhere with no index."""

from __future__ import annotations

import csv
import hashlib
import io
import os
import re
import zipfile

from ..install.records import as_in_record, read_record
from ..system.files import is_inside, long_path, remove

WRITTEN_BY_PIP = ("RECORD", "INSTALLER", "REQUESTED")


def _text_of(dist_info: str, name: str) -> str:
    try:
        with open(os.path.join(dist_info, name), encoding="utf-8", errors="replace") as file:
            return file.read()
    except FileNotFoundError:
        return ""


def _name_and_version(dist_info: str) -> str:
    return os.path.basename(dist_info)[: -len(".dist-info")]


def _file_name(dist_info: str) -> str | None:
    tags = re.findall(r"(?m)^Tag: *(\w+)-(\w+)-(\w+)", _text_of(dist_info, "WHEEL"))
    if not tags:
        return None
    pythons, abis, platforms = (".".join(sorted(set(column))) for column in zip(*tags))
    return f"{_name_and_version(dist_info)}-{pythons}-{abis}-{platforms}.whl"


def _members(dist_info: str, venv: str) -> dict[str, str]:
    """Each file's path, by its name in the wheel. pip makes entry points and bytecode anew."""
    packages = os.path.dirname(dist_info)
    data = f"{_name_and_version(dist_info)}.data"
    entry_points = re.findall(r"(?m)^\s*([^=\s]+)\s*=", _text_of(dist_info, "entry_points.txt"))
    members = {}
    for path in read_record(dist_info):
        folder, name = os.path.split(path)
        if "__pycache__" in path.split(os.sep) or (folder == dist_info and name in WRITTEN_BY_PIP):
            continue
        if is_inside(path, packages):
            members[os.path.relpath(path, packages)] = path
        elif folder in (os.path.join(venv, "bin"), os.path.join(venv, "Scripts")):
            if re.sub(r"\.exe$", "", name) not in entry_points:
                members[f"{data}/scripts/{name}"] = path
        elif is_inside(path, venv):
            members[f"{data}/data/{os.path.relpath(path, venv)}"] = path
    return {name.replace(os.sep, "/"): path for name, path in members.items()}


def _write_wheel(wheel: str, dist_info: str, venv: str) -> None:
    members = _members(dist_info, venv)
    record = f"{os.path.basename(dist_info)}/RECORD"
    rows = [[record, "", ""]]
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, path in members.items():
            with open(long_path(path), "rb") as file:
                content = file.read()
            if ".data/scripts/" in name:
                content = re.sub(rb"\A#!.*python.*", b"#!python", content)
            member = zipfile.ZipInfo(name)
            member.external_attr = os.stat(long_path(path)).st_mode << 16  # Where a zip keeps it.
            archive.writestr(member, content)
            rows.append([name, as_in_record(hashlib.sha256(content).hexdigest()), str(len(content))])
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        archive.writestr(record, text.getvalue())


def repack(dist_info: str, venv: str, folder: str) -> None:
    """Write the wheel into `folder`, unless the package has not come from a wheel or has lost files."""
    name = _file_name(dist_info) if dist_info.endswith(".dist-info") else None
    if name:
        try:
            _write_wheel(os.path.join(folder, name), dist_info, venv)
        except (FileNotFoundError, csv.Error):
            remove(os.path.join(folder, name))
