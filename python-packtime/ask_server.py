"""Ask one port for one page, for the smoke test: JSON in, JSON out."""

from __future__ import annotations

import contextlib
import http.client
import json
import socket
import struct
import sys
import time
from typing import Any

LARGEST_BODY = 1024 * 1024
BODY_SECONDS = 3
# Turned on, with no time to linger. Windows has two shorts where others have two ints.
RESET_AT_CLOSE = struct.pack("HH" if sys.platform == "win32" else "ii", 1, 0)


def read_body(response: http.client.HTTPResponse) -> bytes:
    """As much as comes in time, since a page may be a stream that never ends."""
    body = b""
    deadline = time.monotonic() + BODY_SECONDS
    with contextlib.suppress(OSError, http.client.HTTPException):
        for piece in iter(response.read1, b""):
            body += piece
            if len(body) > LARGEST_BODY or time.monotonic() > deadline:
                break
    return body


def ask(request: dict[str, Any]) -> dict[str, Any]:
    """As `Answer` in src/smoke/watch/server.ts."""
    connection = http.client.HTTPConnection(request["host"], request["port"], timeout=request["seconds"])
    try:
        connection.connect()
        # After an orderly close, many servers cannot have their port again for a minute, and the next start would fail.
        connection.sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, RESET_AT_CLOSE)
        connection.request("GET", request["path"], headers={"Connection": "close", "Accept": "text/html, */*"})
        response = connection.getresponse()
    except (OSError, http.client.HTTPException):
        return {}
    return {"status": response.status, "body": read_body(response).decode("utf-8", "replace")}


if __name__ == "__main__":
    json.dump(ask(json.load(sys.stdin.buffer)), sys.stdout)
