"""Time whole processes in turn, so that a drift in the machine's speed hits all of them alike."""

from __future__ import annotations

import os
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Sequence, Union

Command = Sequence[Union[str, Path]]

# Linux carries a parent's peak memory over to its child, so a fresh, small process does the starting.
PEAK_MEMORY = """import os, sys
pid = os.spawnvp(os.P_NOWAIT, sys.argv[1], sys.argv[1:])
print(os.wait4(pid, 0)[2].ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


@dataclass
class Contender:
    commands: list[Command]
    env: dict[str, str] = field(default_factory=dict)
    before_each: Callable[[], object] = lambda: None
    is_in_terminal: bool = False


def run(command: Command, env: dict[str, str] | None = None, cwd: Path | None = None) -> str:
    result = subprocess.run(command, env={**os.environ, **(env or {})}, cwd=cwd, capture_output=True, text=True)
    if result.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def run_in_terminal(command: Command, env: dict[str, str]) -> None:
    """For a command that prints little, since nothing reads the terminal."""
    ours, theirs = os.openpty()
    try:
        subprocess.run(command, env={**os.environ, **env}, stdout=theirs, stderr=theirs, check=True)
    finally:
        os.close(ours)
        os.close(theirs)


def race(contenders: dict[str, Contender], rounds: int) -> dict[str, float]:
    """Median seconds of each, after one round that is not counted."""
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds + 1):
        for name, contender in contenders.items():
            contender.before_each()
            started = time.perf_counter()
            for command in contender.commands:
                if contender.is_in_terminal:
                    run_in_terminal(command, contender.env)
                else:
                    run(command, contender.env)
            times[name].append(time.perf_counter() - started)
    return {name: statistics.median(values[1:]) for name, values in times.items()}


def peak_megabytes(python: Path, command: Command, env: dict[str, str] | None = None) -> float:
    return int(run([python, "-c", PEAK_MEMORY, *command], env).split()[-1]) / 1e6


def print_race(title: str, medians: dict[str, float]) -> None:
    """The first contender is the yardstick."""
    yardstick = next(iter(medians.values()))
    print(f"\n| {title} | median | ratio |\n| --- | ---: | ---: |")
    for name, seconds in medians.items():
        print(f"| {name} | {seconds * 1000:.1f} ms | {seconds / yardstick:.3f} |", flush=True)
