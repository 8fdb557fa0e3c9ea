"""Serve each folder on the loopback port that is its name, for as long as a command runs.

A network namespace has a loopback of its own, so the servers must start inside it, with their client.
"""

import functools
import subprocess
import sys
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Handler(SimpleHTTPRequestHandler):
    def send_head(self):
        if Path(self.directory, "down").exists():
            self.send_error(503)
            return None
        return super().send_head()

    def log_message(self, *args):
        pass


class Server(ThreadingHTTPServer):
    # Installers open many connections at once.
    request_queue_size = 128

    def server_bind(self):
        # HTTPServer's own would ask the name service who we are.
        self.socket.bind(self.server_address)

    def handle_error(self, request, client_address):
        """A client may hang up as soon as it has read enough."""


root, *command = sys.argv[1:]
for folder in Path(root).iterdir():
    server = Server(("127.0.0.1", int(folder.name)), functools.partial(Handler, directory=str(folder)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
sys.exit(subprocess.call(command))
