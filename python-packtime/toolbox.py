"""Answers the packer's questions about Python's own tools: JSON in, JSON out.

It borrows the runtime's code, so that pip's settings mean the same when packing and when installing.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
from typing import Any

sys.path.insert(0, os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "python-runtime"))

from _pyempaq.dependencies.find_pip import pip_commands, pip_places
from _pyempaq.dependencies.pip_settings import pip_environment, read_settings, uv_equivalent
from _pyempaq.errors import Failure
from _pyempaq.system.files import find_program


def import_from_pip(module: str) -> Any:
    if not pip_places():
        raise Failure("it has no pip. On Debian or Ubuntu, install python3-venv.")
    sys.path[:0] = pip_places()[:1]
    return importlib.import_module(f"pip.{module}")


def default_index(_request: object) -> str:
    return str(import_from_pip("_internal.models.index").PyPI.simple_url)


def describe_tools(_request: object) -> dict[str, Any]:
    settings = read_settings()
    uv_options, uv_env = uv_equivalent(settings)
    return {
        "python": sys.executable,
        "pip": next(iter(pip_commands(sys.executable)), None),
        "pipEnv": pip_environment(settings),
        "uv": find_program("uv"),
        "uvOptions": uv_options,
        "uvEnv": uv_env,
        "findLinks": settings.get("find-links", "").split(),
    }


def evaluate_markers(request: dict[str, Any]) -> list[list[bool]]:
    """For each environment, which of the markers hold. pip would answer only for this machine."""
    marker = import_from_pip("_vendor.packaging.markers").Marker
    return [
        [not text or marker(text).evaluate(environment) for text in request["markers"]]
        for environment in request["environments"]
    ]


if __name__ == "__main__":
    questions = {"describe-tools": describe_tools, "default-index": default_index, "evaluate-markers": evaluate_markers}
    try:
        json.dump(questions[sys.argv[1]](json.load(sys.stdin)), sys.stdout)
    except Failure as error:
        sys.exit(str(error))
