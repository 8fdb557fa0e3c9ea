"""The program's icon, in the forms that Windows takes."""

from __future__ import annotations

import struct

from ..pyz import Pack

ICO_HEADER = struct.Struct("<2xHH")  # Its kind, and the number of images.
# An image's width, height, colours, planes and depth, and then its length and offset.
ICO_ENTRY = struct.Struct("<8sII")


def size_of_png(png: bytes) -> tuple[int, int]:
    width, height = struct.unpack_from(">II", png, offset=16)
    return width, height


def png_as_ico(png: bytes) -> bytes:
    width, height = (side if side < 256 else 0 for side in size_of_png(png))  # 0 stands for 256 or more.
    icon_kind, images, planes, bits_per_pixel = 1, 1, 1, 32
    shape = struct.pack("<BB2xHH", width, height, planes, bits_per_pixel)
    return ICO_HEADER.pack(icon_kind, images) + ICO_ENTRY.pack(shape, len(png), ICO_HEADER.size + ICO_ENTRY.size) + png


def ico_of(pack: Pack) -> bytes | None:
    names = pack.archive.namelist()
    if "icon.ico" in names:
        return pack.archive.read("icon.ico")
    return png_as_ico(pack.archive.read("icon.png")) if "icon.png" in names else None


def as_resources(ico: bytes) -> tuple[bytes, list[bytes]]:
    """The directory, and the images. In a program, the directory names them by numbers from 1 on."""
    _kind, count = ICO_HEADER.unpack_from(ico)
    directory, images = ico[: ICO_HEADER.size], []
    for index in range(count):
        shape, length, offset = ICO_ENTRY.unpack_from(ico, ICO_HEADER.size + index * ICO_ENTRY.size)
        images.append(ico[offset : offset + length])
        directory += struct.pack("<8sIH", shape, length, index + 1)
    return directory, images
