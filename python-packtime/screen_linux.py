"""Look at an X display for the smoke test.

With no argument, print the visible windows as JSON. With a window's id, print its picture as a PNG in base64.
"""

from __future__ import annotations

import base64
import ctypes
import json
import struct
import sys
import zlib
from ctypes import POINTER, byref, c_char_p, c_int, c_long, c_uint, c_ulong, c_void_p

IS_VIEWABLE = 2
INPUT_OUTPUT = 1
Z_PIXMAP = 2
LSB_FIRST = 0
ALL_PLANES = 0xFFFFFF
LONGEST_PROPERTY = 64  # In units of four bytes.
# A window manager wraps a program's window in frames.
MOST_FRAMES = 3


class Attributes(ctypes.Structure):
    _fields_ = [
        *[(name, c_int) for name in ("x", "y", "width", "height", "border_width", "depth")],
        ("visual", c_void_p),
        ("root", c_ulong),
        *[(name, c_int) for name in ("kind", "bit_gravity", "win_gravity", "backing_store")],
        ("backing_planes", c_ulong),
        ("backing_pixel", c_ulong),
        ("save_under", c_int),
        ("colormap", c_ulong),
        ("map_installed", c_int),
        ("map_state", c_int),
        ("unused", c_long * 5),
    ]


class Image(ctypes.Structure):
    """The start of an XImage."""

    _fields_ = [
        *[(name, c_int) for name in ("width", "height", "xoffset", "format")],
        ("data", c_void_p),
        *[(name, c_int) for name in ("byte_order", "bitmap_unit", "bitmap_bit_order", "bitmap_pad", "depth")],
        ("bytes_per_line", c_int),
        ("bits_per_pixel", c_int),
    ]


@ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)  # type: ignore[untyped-decorator]
def ignore_error(display: int, event: int) -> int:
    """A window may close between two questions, and Xlib would then end this process."""
    return 0


class Display:
    def __init__(self) -> None:
        self.xlib = ctypes.CDLL("libX11.so.6")
        self.xlib.XOpenDisplay.restype = c_void_p
        self.xlib.XDefaultRootWindow.restype = c_ulong
        self.xlib.XInternAtom.restype = c_ulong
        self.xlib.XGetImage.restype = POINTER(Image)
        self.xlib.XSetErrorHandler(ignore_error)
        self.handle = c_void_p(self.xlib.XOpenDisplay(None))
        if not self.handle:
            sys.exit("there is no display")
        self.root: int = self.xlib.XDefaultRootWindow(self.handle)

    def attributes(self, window: int) -> Attributes:
        attributes = Attributes()
        self.xlib.XGetWindowAttributes(self.handle, c_ulong(window), byref(attributes))
        return attributes

    def visible_children(self, window: int) -> list[int]:
        root, parent, children, count = c_ulong(), c_ulong(), POINTER(c_ulong)(), c_uint()
        self.xlib.XQueryTree(self.handle, c_ulong(window), byref(root), byref(parent), byref(children), byref(count))
        found = {child: self.attributes(child) for child in children[: count.value]}
        return [child for child, item in found.items() if item.map_state == IS_VIEWABLE and item.kind == INPUT_OUTPUT]

    def property(self, window: int, name: bytes) -> c_void_p:
        """The start of the property's value, or a null pointer."""
        atom = c_ulong(self.xlib.XInternAtom(self.handle, c_char_p(name), 0))
        offset, length, delete, any_type = c_long(0), c_long(LONGEST_PROPERTY), c_int(0), c_ulong(0)
        kind, bits, count, left, value = c_ulong(), c_int(), c_ulong(), c_ulong(), c_void_p()
        answers = [byref(item) for item in (kind, bits, count, left, value)]
        self.xlib.XGetWindowProperty(self.handle, c_ulong(window), atom, offset, length, delete, any_type, *answers)
        return value

    def inside_frames(self, outermost: int) -> int:
        """The program's own window, which a window manager marks with WM_STATE."""
        level = [outermost]
        for _ in range(MOST_FRAMES + 1):
            for window in level:
                if self.property(window, b"WM_STATE"):
                    return window
            level = [child for window in level for child in self.visible_children(window)]
        return outermost

    def owners(self, window: int) -> list[int]:
        """Empty for a toolkit that names no process, as Tk does not."""
        value = self.property(window, b"_NET_WM_PID")
        return [c_ulong.from_address(value.value).value] if value.value else []

    def title(self, window: int) -> str:
        value = self.property(window, b"_NET_WM_NAME") or self.property(window, b"WM_NAME")
        return ctypes.string_at(value).decode("utf-8", "replace") if value else ""

    def image(self, window: int) -> Image:
        """The part that is on the screen, since X refuses to give any other."""
        size, screen = self.attributes(window), self.attributes(self.root)
        x, y, child = c_int(), c_int(), c_ulong()
        source, target = c_ulong(window), c_ulong(self.root)
        self.xlib.XTranslateCoordinates(self.handle, source, target, 0, 0, byref(x), byref(y), byref(child))
        left, top = max(0, -x.value), max(0, -y.value)
        width = min(size.width, screen.width - x.value) - left
        height = min(size.height, screen.height - y.value) - top
        pointer = self.xlib.XGetImage(self.handle, source, left, top, width, height, c_ulong(ALL_PLANES), Z_PIXMAP)
        if not pointer:
            sys.exit("the window is not on the screen")
        image: Image = pointer.contents
        return image


def list_windows(display: Display) -> list[dict[str, object]]:
    windows = []
    for outermost in display.visible_children(display.root):
        window = display.inside_frames(outermost)
        size = display.attributes(window)
        owners, title = display.owners(window), display.title(window)
        windows.append({"id": window, "owners": owners, "title": title, "width": size.width, "height": size.height})
    return windows


def png_chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


def as_png(image: Image) -> bytes:
    if image.bits_per_pixel != 32 or image.byte_order != LSB_FIRST:
        sys.exit("the display does not have 24-bit colour")
    lines = []
    for y in range(image.height):
        bgrx = ctypes.string_at(image.data + y * image.bytes_per_line, image.width * 4)
        rgb = bytearray(image.width * 3)
        rgb[0::3] = bgrx[2::4]  # Red.
        rgb[1::3] = bgrx[1::4]  # Green.
        rgb[2::3] = bgrx[0::4]  # Blue.
        lines.append(b"\0" + rgb)  # Each line starts with its filter, which is none.
    bits_per_colour, true_colour = 8, 2
    header = struct.pack(">IIBB3x", image.width, image.height, bits_per_colour, true_colour)
    pixels = zlib.compress(b"".join(lines))
    return b"\x89PNG\r\n\x1a\n" + png_chunk(b"IHDR", header) + png_chunk(b"IDAT", pixels) + png_chunk(b"IEND", b"")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        picture = Display().image(window=int(sys.argv[1]))
        print(base64.b64encode(as_png(picture)).decode())
    else:
        print(json.dumps(list_windows(Display())))
