"""Play seeded random histories, and check the rules for a user's files after each step."""

from __future__ import annotations

import argparse
import functools
import os
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

from .built import BuiltMachine, served
from .history import History
from .machine import ROOT, Machine, pack_releases
from .model import Broken

sys.path.append(str(ROOT / "python-runtime"))


def another_python() -> list[str]:
    """The system's own or PyPy, since one of them usually gets an install of its own."""
    return [path for path in ("/usr/bin/pypy3", "/usr/bin/python3") if os.path.exists(path)][:1]


def holds(machine: Machine, seed: int, steps: int) -> bool:
    history = History(machine, seed)
    try:
        history.play(steps)
    except (Broken, OSError) as broken:
        print(*history.log, f"seed {seed}: {broken}\n", sep="\n")
        return False
    return True


def holds_in_process(work: Path, packs: Path, steps: int, seed: int) -> bool:
    from .in_process import InProcessMachine

    home = work / f"home-{seed}"
    machine = InProcessMachine(home, packs)
    with machine.pretending():
        has_held = holds(machine, seed, steps)
    shutil.rmtree(home)
    return has_held


def play_in_process(work: Path, packs: Path, seeds: range, steps: int) -> list[bool]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(functools.partial(holds_in_process, work, packs, steps), seeds))


def play_built(work: Path, packs: Path, seeds: range, steps: int, pythons: list[str]) -> list[bool]:
    with served(packs) as url, ThreadPoolExecutor(os.cpu_count()) as pool:
        machines = [BuiltMachine(work / f"home-{seed}", packs, url, pythons) for seed in seeds]
        return list(pool.map(functools.partial(holds, steps=steps), machines, seeds))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=12)
    parser.add_argument("--steps", type=int, default=50)
    parser.add_argument("--seed", type=int, default=2026, help="that of the first history")
    parser.add_argument("--in-process", action="store_true", help="call the runtime's code, and start no pack")
    parser.add_argument("--python", action="append", help="a Python to use besides the running one")
    parser.add_argument("--packs", type=Path, help="a folder for the packs; those that are there already are used")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.histories)

    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        packs = options.packs or work
        if not os.listdir(packs):
            pack_releases(packs)
        if options.in_process:
            results = play_in_process(work, packs, seeds, options.steps)
        else:
            pythons = [sys.executable, *(options.python or another_python())]
            results = play_built(work, packs, seeds, options.steps, pythons)
    print(f"histories: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
