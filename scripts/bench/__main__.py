"""npm run bench [-- SCENARIO...]: prints the tables of docs/performance.md. Linux, with access to PyPI."""

from __future__ import annotations

import os
import platform
import sys
import tempfile
from pathlib import Path

from .kept import many_kept_files
from .locked import locked_first_runs
from .measure import run
from .packing import large_project, memory, overhead, small_project
from .standalone import qt_window, standalone_files
from .starts import first_runs, later_runs, linked_commands, new_versions, update_notice, without_bytecode
from .updates import changed_pin
from .workshop import Workshop

ALL = [
    later_runs,
    without_bytecode,
    linked_commands,
    update_notice,
    first_runs,
    locked_first_runs,
    new_versions,
    changed_pin,
    many_kept_files,
    standalone_files,
    qt_window,
    small_project,
    large_project,
    memory,
    overhead,
]
SCENARIOS = {scenario.__name__: scenario for scenario in ALL}

if set(sys.argv[1:]) - set(SCENARIOS):
    sys.exit(f"The scenarios are: {', '.join(SCENARIOS)}")
with tempfile.TemporaryDirectory() as folder:
    shop = Workshop(Path(folder))
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, Node {run([shop.node, '-v']).strip()}")
    for name in sys.argv[1:] or SCENARIOS:
        SCENARIOS[name](shop)
