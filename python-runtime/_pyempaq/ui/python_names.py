"""How messages speak of the Pythons that a user could get."""

from __future__ import annotations

from ..pyz import Pack
from ..restrictions import dotted
from ..system.host import this_platform

GET_PYTHON = "https://www.python.org/downloads/"


def describe_good(pack: Pack) -> str:
    """Those that are tested and have the lock's wheels, as far as any are both, as in "Python 3.10 to 3.14"."""
    ends = pack.metadata["tested-pythons"]
    tested = [[3, minor] for minor in range(ends["oldest"][1], ends["newest"][1] + 1)]
    with_wheels = pack.metadata["pythons-with-wheels"].get(this_platform(), [])
    versions = [version for version in tested if version in with_wheels] or with_wheels or tested
    has_no_gap = len(versions) == versions[-1][1] - versions[0][1] + 1
    if has_no_gap and len(versions) > 1:
        return f"Python {dotted(versions[0])} to {dotted(versions[-1])}"
    return "Python " + " or ".join(map(dotted, versions))
