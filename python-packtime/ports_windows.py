"""Print the listening TCP ports of Windows as JSON, for the smoke test. Each has its process and that one's ancestors.

netstat would say the same, but in the user's language.
"""

from __future__ import annotations

import ctypes
import json
import socket
import struct
import sys

assert sys.platform == "win32"

from ctypes import byref
from ctypes.wintypes import DWORD

from processes_windows import parents_by_pid, with_ancestors

LISTENERS_WITH_OWNER = 3
TABLE_BYTES = 1024 * 1024
# The local address, the port and the process in MIB_TCPROW_OWNER_PID, and in its twin for IPv6.
ROWS = {socket.AF_INET: struct.Struct("<4x4s2s10xI"), socket.AF_INET6: struct.Struct("<16s4x2s30xI")}


def listeners(family: socket.AddressFamily, parents: dict[int, int]) -> list[dict[str, object]]:
    table, size = ctypes.create_string_buffer(TABLE_BYTES), DWORD(TABLE_BYTES)
    has_failed = ctypes.WinDLL("iphlpapi").GetExtendedTcpTable(
        table, byref(size), 0, int(family), LISTENERS_WITH_OWNER, 0
    )
    if has_failed:  # As where IPv6 is turned off.
        return []
    found: list[dict[str, object]] = []
    for index in range(DWORD.from_buffer(table).value):
        address, port, pid = ROWS[family].unpack_from(table, ctypes.sizeof(DWORD) + index * ROWS[family].size)
        host = socket.inet_ntop(family, address)
        found.append({"host": host, "port": int.from_bytes(port, "big"), "owners": with_ancestors(pid, parents)})
    return found


if __name__ == "__main__":
    parents = parents_by_pid()
    print(json.dumps([listener for family in ROWS for listener in listeners(family, parents)]))
