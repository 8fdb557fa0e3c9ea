"""An update of a program whose user has many small kept files."""

from __future__ import annotations

import functools
import shutil
from pathlib import Path

from .measure import Command, Contender, peak_megabytes, print_race, race, run
from .workshop import Workshop

FILES = 20_000
# With an argument it writes that many files.
PROGRAM = """import os, sys
for index in range(int(sys.argv[1]) if sys.argv[1:] else 0):
    os.makedirs(f"d/{index // 100}", exist_ok=True)
    with open(f"d/{index // 100}/{index}", "w") as file:
        file.write(f"{index}\\n" * 20)
"""


def many_kept_files(shop: Workshop) -> None:
    """An update is timed from its `link` on, since the download is the same with any number of files."""
    starts: list[Command] = []
    for version in "123":
        pyz = shop.ours(shop.project("kept", 0, PROGRAM, version=version, keep=["d/**"]))
        starts.append([shop.python, Path(shutil.copy(pyz, pyz.with_name(f"kept{version}.pyz")))])
    links: list[Command] = [[*start, "--pyempaq-action=link"] for start in starts]
    env = {"PYEMPAQ_BIN_DIR": str(shop.state / "bin"), "_PYEMPAQ_SWITCH": "update"}
    linking = {"PYEMPAQ_BIN_DIR": env["PYEMPAQ_BIN_DIR"]}

    def have_version(version: int, files: int) -> None:
        shop.forget_installs()
        run(links[0], linking)
        run([*starts[0], str(files)])
        for link in links[1:version]:
            run(link, env)
        run(["sync"])

    def update(to: int, files: int) -> Contender:
        return Contender([links[to - 1]], env, functools.partial(have_version, to - 1, files))

    copy = f'cp -a "{shop.state}"/kept-*/orig/d "{shop.state}/copy"'
    times = race(
        {
            "`cp -a`": Contender([["sh", "-c", copy]], {}, functools.partial(have_version, 1, FILES)),
            "An update with no files": update(2, 0),
            "The first update": update(2, FILES),
            "A later update, which also removes a version": update(3, FILES),
            "The first update, with four times the files": update(2, 4 * FILES),
        },
        3,
    )
    print_race(f"An update with {FILES:,} small kept files", times)
    for files in (FILES, 4 * FILES):
        have_version(2, files)
        print(
            f"\nPeak memory of a later update with {files:,} files: {peak_megabytes(shop.python, links[2], env):.0f} MB"
        )

    def have_started_once() -> None:
        have_version(3, FILES)
        run(starts[2])

    usual, next_one = have_started_once, functools.partial(have_version, 3, FILES)
    contenders = {"A usual start": Contender([starts[2]], {}, usual), "The next": Contender([starts[2]], {}, next_one)}
    print_race("The start after that update", race(contenders, 3))
