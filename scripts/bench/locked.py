"""First runs of bundled and locked packs, which install their wheels with no pip or uv in reach."""

from __future__ import annotations

import functools
import hashlib
import threading
import time
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from .measure import Command, Contender, peak_megabytes, print_race, race, run
from .workshop import Workshop

SETS = {"requests": ["requests"], "pandas": ["pandas", "matplotlib", "requests", "rich"]}
LATENCY_SECONDS = 0.05


class SlowIndex(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    asked: list[str] = []

    def parse_request(self) -> bool:
        time.sleep(LATENCY_SECONDS)
        return super().parse_request()

    def do_GET(self) -> None:
        self.asked.append(self.path)
        super().do_GET()

    def log_message(self, *_: object) -> None:
        pass


class IndexServer(ThreadingHTTPServer):
    request_queue_size = 128

    def handle_error(self, *_: object) -> None:
        pass  # uv hangs up once it has read a wheel's metadata.


def serve_index(wheels: Path) -> str:
    """Return its URL."""
    for wheel in list(wheels.glob("*.whl")):
        page = wheels / "simple" / wheel.name.split("-")[0].lower().replace("_", "-") / "index.html"
        page.parent.mkdir(parents=True, exist_ok=True)
        with page.open("a") as file:
            digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
            file.write(f'<a href="/{wheel.name}#sha256={digest}">{wheel.name}</a>')
    server = IndexServer(("127.0.0.1", 0), functools.partial(SlowIndex, directory=str(wheels)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    return f"http://127.0.0.1:{server.server_port}/simple"


def pins_in(wheels: Path) -> list[str]:
    return ["==".join(wheel.name.split("-")[:2]) for wheel in sorted(wheels.glob("*.whl"))]


def _python_version(shop: Workshop) -> str:
    return run([shop.python, "-V"]).split()[1].rsplit(".", 1)[0]


def lock_settings(shop: Workshop, pins: list[str]) -> dict[str, Any]:
    """Only this machine's wheels are at hand, so the other systems get no dependencies."""
    return {
        "platforms": {"linux": {"dependencies": pins}},
        "unpack-restrictions": {"minimum-python-version": _python_version(shop)},
    }


def user_of(index: str) -> dict[str, str]:
    """The variables of a user who has this index, and no installer."""
    return {"PYEMPAQ_INSTALLER": "", "PATH": "", "PIP_NO_INDEX": "", "PIP_FIND_LINKS": "", "PIP_INDEX_URL": index}


def uv_run(shop: Workshop, index: str, pins: list[str], script: Path) -> Command:
    options: Command = ["--no-config", "--no-project", "--python", shop.python_without_pip, "--default-index", index]
    return [shop.tools / "uv", "run", *options, *(f"--with={pin}" for pin in pins), script]


def _race_one_set(shop: Workshop, name: str, packages: list[str]) -> None:
    wheels = shop.download(name, packages)
    pins = pins_in(wheels)
    script = f"import {', '.join(packages)}\n\n\ndef main():\n    pass\n"
    common = lock_settings(shop, pins)
    target = {"platforms": ["linux-x64"], "python-versions": [_python_version(shop)]}
    local = {"PIP_FIND_LINKS": str(wheels)}
    bundled = shop.ours(shop.project(f"bundled-{name}", 0, script, bundle=target, **common), local)
    project = shop.project(f"locked-{name}", 0, script, lock=True, **common)
    locked, shiv, index = shop.ours(project, local), shop.peer("shiv", project, pins, local), serve_index(wheels)

    python, env = shop.python_without_pip, user_of(index)
    races: dict[str, dict[str, Command]] = {
        "bundled": {"shiv": [python, shiv], "**ours**": [python, bundled]},
        "locked": {
            "`uv run`": uv_run(shop, index, pins, project / "app.py"),
            "**ours**": [python, locked],
        },
    }
    for kind, commands in races.items():
        contenders = {who: Contender([command], env, shop.forget_installs) for who, command in commands.items()}
        print_race(f"First run, {kind}: {', '.join(packages)}", race(contenders, 11 if len(packages) == 1 else 5))
        shop.forget_installs()
        setup = [*commands["**ours**"], "--pyempaq-action=install"]
        print(f"\nOur peak memory: {peak_megabytes(python, setup, env):.0f} MB")


def locked_first_runs(shop: Workshop) -> None:
    for name, packages in SETS.items():
        _race_one_set(shop, name, packages)
