"""The first run of a locked pack's new version, in which one small pin has changed."""

from __future__ import annotations

import functools
import shutil
from pathlib import Path

from .locked import SlowIndex, lock_settings, pins_in, serve_index, user_of, uv_run
from .measure import Command, Contender, print_race, race, run
from .workshop import Workshop

CHANGING = ["idna==3.9", "idna==3.10"]
# It ends with its first output, so that Python's clean-up is not timed.
PROGRAM = 'import os\nimport idna, rich.console, scipy.stats\nprint("ready", flush=True)\nos._exit(0)\n'


def changed_pin(shop: Workshop) -> None:
    wheels = shop.download("scipy", ["scipy", "rich"])
    lasting = pins_in(wheels)
    for pin in CHANGING:
        shop.download("scipy", [pin])
    index, python = serve_index(wheels), shop.python_without_pip
    env = user_of(index)
    for title, program in ("`scipy.stats`", PROGRAM), ("`scipy`", PROGRAM.replace("scipy.stats", "scipy")):
        versions: dict[str, list[Command]] = {"`uv run`": [], "**ours**": []}
        for number, pin in enumerate(CHANGING):
            pins = [*lasting, pin]
            project = shop.project("updated", 0, program, lock=True, **lock_settings(shop, pins))
            pyz = shop.ours(project, {"PIP_FIND_LINKS": str(wheels)})
            versions["**ours**"].append([python, Path(shutil.copy(pyz, pyz.with_name(f"updated{number}.pyz")))])
            versions["`uv run`"].append(uv_run(shop, index, pins, project / "app.py"))

        def run_old_version(command: Command) -> None:
            shop.forget_installs()
            run(command, env)
            SlowIndex.asked.clear()

        contenders = {
            who: Contender([new], env, functools.partial(run_old_version, old)) for who, (old, new) in versions.items()
        }
        print_race(f"One pin has changed; the program imports {title}", race(contenders, 5))
        print(f"\nOur last update fetched: {', '.join(SlowIndex.asked)}")
