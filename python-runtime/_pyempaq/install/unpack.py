"""Write a zip's members below a folder, and never outside it."""

from __future__ import annotations

import os
import posixpath
import re
import shutil
import stat
import sys
from typing import Callable
from zipfile import ZipFile, ZipInfo

from ..pyz import CHUNK
from ..system.files import PARTIAL_FILE, is_intact, is_real_folder, long_path, native, remove, replace
from ..ui.console import debug

NOT_ON_WINDOWS = (
    r'(?i)[\x00-\x1f<>:"|?*\\]'  # A forbidden character.
    r"|[. ](/|$)"  # A name that ends in a dot or a space.
    r"|(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)"  # A device.
)
# A wheel's libraries and programs.
COMPILED = r"\.(so(\.\d+)*|pyd|dll|dylib)$|\.data/scripts/"


class UnsafeMember(Exception):
    def __init__(self, name: str) -> None:
        super().__init__(f'"{name}" reaches outside its folder')


def can_hold(name: str, platform: str = sys.platform) -> bool:
    """Whether the system allows a file of this name."""
    return platform != "win32" or not re.search(NOT_ON_WINDOWS, name)


def check_name(name: str) -> str:
    """A member's name in its plain form. Raises if it leaves the folder."""
    if name.startswith("/") or ".." in name.split("/"):
        raise UnsafeMember(name)
    return posixpath.normpath(name)


def link_destination(name: str, target: str) -> str:
    """Where a link leads, from the archive's root."""
    destination = posixpath.normpath(posixpath.join(posixpath.dirname(name), target))
    if destination == ".":
        return destination
    leaves_root = destination == ".." or destination.startswith(("/", "../"))
    if leaves_root or not can_hold(destination):
        raise UnsafeMember(name)
    return destination


def unix_mode(member: ZipInfo) -> int:
    return member.external_attr >> 16


def shipped_in(archive: ZipFile) -> dict[str, list[int]]:
    """The size and CRC-32 of each file, by which released packs tell what the program has changed."""
    return {member.filename: [member.file_size, member.CRC] for member in archive.infolist() if not member.is_dir()}


class Unpacker:
    """Checks all of an archive's names first, then writes its members one by one."""

    def __init__(self, archive: ZipFile, root: str) -> None:
        self.archive = archive
        self.members = {check_name(member.filename): member for member in archive.infolist()}
        self.links = {
            name: link_destination(name, archive.read(member).decode("utf-8"))
            for name, member in self.members.items()
            if stat.S_ISLNK(unix_mode(member))
        }
        if self.links:
            self._refuse_members_behind_links()
        os.makedirs(root, exist_ok=True)
        self.root = os.path.abspath(root)
        self.safe_folders = {self.root: True}

    def _refuse_members_behind_links(self) -> None:
        for name in self.members:
            parent = posixpath.dirname(name)
            while parent:
                if parent in self.links:
                    raise UnsafeMember(name)
                parent = posixpath.dirname(parent)

    def path(self, name: str) -> str:
        return os.path.normpath(os.path.join(self.root, native(name)))

    def make_folder(self, folder: str) -> bool:
        """False where the program has put a file or a link in its way: nothing is written through one."""
        if folder not in self.safe_folders:
            path = long_path(folder)
            is_parent_safe = self.make_folder(os.path.dirname(folder))
            if is_parent_safe and not os.path.lexists(path):
                os.mkdir(path)
            self.safe_folders[folder] = is_parent_safe and is_real_folder(path)
        return self.safe_folders[folder]

    def _extract(self, member: ZipInfo, path: str) -> None:
        flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | getattr(os, "O_BINARY", 0)
        mode = 0o755 if unix_mode(member) & stat.S_IXUSR else 0o644
        with self.archive.open(member) as source, open(os.open(path, flags, mode), "wb") as file:
            shutil.copyfileobj(source, file, CHUNK)

    def _restore(self, name: str, member: ZipInfo, path: str) -> None:
        is_code = re.search(rf"\.py$|{COMPILED}", name)
        expected_size = member.file_size if is_code else 0  # A program may well empty a data file of its own.
        if is_intact(path, expected_size):
            return
        # Among files that are in use, a crash must not leave half of one under its real name.
        partial = os.path.join(os.path.dirname(path), PARTIAL_FILE)
        remove(partial)
        self._extract(member, partial)
        replace(partial, path)

    def write(self, name: str, member: ZipInfo, fresh: bool) -> None:
        """Write one file or folder. Unless the tree is `fresh`, an intact file stays."""
        if not can_hold(name):
            debug(f"left out {name}: Windows cannot hold that name")
            return
        path = self.path(name)
        if member.is_dir():
            self.make_folder(path)
            return
        if not self.make_folder(os.path.dirname(path)):
            return
        if fresh:
            self._extract(member, long_path(path))
        else:
            self._restore(name, member, long_path(path))

    def copy(self, name: str, destination: str, through: tuple[str, ...]) -> None:
        """Stand in for a link where links cannot be made. `through` has the links passed so far, to end cycles."""
        for source, member in self.members.items():
            if destination in (".", source) or source.startswith(destination + "/"):
                copy = posixpath.normpath(f"{name}/{posixpath.relpath(source, destination)}")
                if source not in self.links:
                    self.write(copy, member, fresh=False)
                elif source not in through:
                    self.copy(copy, self.links[source], (*through, source))

    def link(self, name: str, destination: str) -> None:
        path = self.path(name)
        if os.path.islink(path) or not can_hold(name):
            return
        if not self.make_folder(os.path.dirname(path)):
            return
        if sys.platform != "win32":  # Links need a privilege there.
            try:
                # The target is spelled anew, so that no ".." in it can pass through another link.
                os.symlink(os.path.relpath(self.path(destination), os.path.dirname(path)), path)
                return
            except OSError:
                pass
        self.copy(name, destination, (name,))


def unpack(archive: ZipFile, root: str, comes_back: Callable[[str], bool] = lambda name: True) -> None:
    """Fill `root`. If it exists, only what is missing is put back, and only the names that `comes_back` takes.

    There, the name of a link to a folder ends in a slash.
    """
    fresh = not os.path.isdir(root)
    partial = root + ".partial"
    remove(partial)
    unpacker = Unpacker(archive, partial if fresh else root)
    for name, member in unpacker.members.items():
        if name == "." or name in unpacker.links:
            continue
        if fresh or comes_back(name):
            unpacker.write(name, member, fresh)
    for name, destination in unpacker.links.items():
        target = unpacker.members.get(destination)
        leads_to_folder = target is not None and target.is_dir()
        if fresh or comes_back(f"{name}/" if leads_to_folder else name):
            unpacker.link(name, destination)
    if fresh:
        remove(root)
        replace(partial, root)
