"""Lend a virtualenv the packages that `python -m venv` would have installed in it."""

from __future__ import annotations

import os
import sys

from ..system.files import write_atomically
from .find_pip import seed_wheels
from .virtualenv import Virtualenv

# A standard virtualenv has pip and, before 3.12, pkg_resources, and programs rely on that.
# This stand-in loads them on demand from Python's own wheels; a real package outranks it.
BORROWED_MODULE = """import sys
sys.path.insert(0, {wheel!a})
if __name__ == "__main__":
    __import__("runpy").run_module({name!a}, run_name="__main__", alter_sys=True)
else:
    del sys.modules[__name__]
    __import__(__name__)
"""


def lend_standard_packages(venv: Virtualenv) -> None:
    lent = {"pip": "pip"} if sys.version_info >= (3, 12) else {"pip": "pip", "pkg_resources": "setuptools"}
    for name, project in lent.items():
        wheels = seed_wheels(project)
        if wheels and not os.path.exists(os.path.join(venv.packages, name)):
            code = BORROWED_MODULE.format(wheel=wheels[0], name=name)
            write_atomically(os.path.join(venv.packages, f"{name}.py"), code.encode())
            if name == "pip":
                venv.add_script("pip", "__import__('runpy').run_module('pip', run_name='__main__')\n")
