"""Start a pack, ask for one page, and stop it. The arguments are the pack and the page's URL."""

import os
import signal
import subprocess
import sys
import time
import urllib.request

pack, url = sys.argv[1:]
server = subprocess.Popen([sys.executable, pack], stdout=sys.stderr, start_new_session=True)
try:
    while server.poll() is None:
        try:
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url).read()
            break
        except OSError:
            time.sleep(0.2)
finally:
    os.killpg(server.pid, signal.SIGKILL)
    server.wait()
