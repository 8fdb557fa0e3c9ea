"""Play seeded random histories against the built product, and check the rules for kept files after each step."""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .history import History
from .machine import Machine, releases
from .model import Broken


def another_python() -> list[str]:
    """The system's own or PyPy, since one of them usually gets an install of its own."""
    return [path for path in ("/usr/bin/pypy3", "/usr/bin/python3") if os.path.exists(path)][:1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=12)
    parser.add_argument("--steps", type=int, default=50)
    parser.add_argument("--seed", type=int, default=2026, help="that of the first history")
    parser.add_argument("--python", action="append", help="a Python to use besides the running one")
    options = parser.parse_args()
    pythons = [sys.executable, *(options.python or another_python())]

    with tempfile.TemporaryDirectory() as work, releases(Path(work)) as url:

        def holds(seed: int) -> bool:
            history = History(Machine(Path(work, f"home-{seed}"), Path(work), url), pythons, seed)
            try:
                history.play(options.steps)
            except Broken as broken:
                print(*(line.strip() for line in history.log if line), f"seed {seed}: {broken}\n", sep="\n")
                return False
            return True

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            results = list(pool.map(holds, range(options.seed, options.seed + options.histories)))
    print(f"histories: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
