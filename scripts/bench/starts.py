"""The two waits that end users feel."""

from __future__ import annotations

import shutil
import zipfile
from pathlib import Path

from .measure import Contender, print_race, race, run
from .workshop import PINS, SCRIPT, Workshop

USES_REQUESTS = "import importlib.util\nassert importlib.util.find_spec('requests')\n" + SCRIPT


def later_runs(shop: Workshop) -> None:
    small, large = shop.project("small"), shop.project("large", 20_000)
    floor = shop.folder / "floor.pyz"
    with zipfile.ZipFile(floor, "w") as archive:
        code = f"import os, sys\nos.execv(sys.executable, [sys.executable, {str(small / 'app.py')!r}])\n"
        archive.writestr("__main__.py", code)
    packs = {
        "a zipapp that only execs the script": floor,
        "**ours**": shop.ours(small),
        "**ours**, 20,000 files": shop.ours(large),
        "**ours**, with `requests`": shop.ours(shop.project("needy", dependencies=PINS)),
        **{peer: shop.peer(peer, small) for peer in ("zipapps", "shiv", "pyempaq", "pex")},
        "pyempaq, 20,000 files": shop.peer("pyempaq", large),
    }
    print_race("Later runs", race({name: Contender([[shop.python, pyz]]) for name, pyz in packs.items()}, 100))


def without_bytecode(shop: Workshop) -> None:
    wheels = shop.download("rich", ["requests", "rich"])
    env = {"PYTHONDONTWRITEBYTECODE": "1", "PIP_FIND_LINKS": str(wheels)}
    project = shop.project("unwritten", 0, "import requests, rich.console\n", dependencies=["requests", "rich"])
    pyz, by_pip = shop.ours(project, env), shop.state / "by-pip/bin/python"
    run([shop.python, "-m", "venv", "--without-pip", shop.state / "by-pip"])
    run([shop.tools / "pip", "--python", by_pip, "install", "requests", "rich"], env)
    run([shop.python, pyz, "--pyempaq-action=link"], {**env, "PYEMPAQ_BIN_DIR": str(shop.state / "bin")})
    contenders = {
        "after `pip install`": Contender([[by_pip, project / "app.py"]], env),
        "**ours**, `python app.pyz`": Contender([[shop.python, pyz]], env),
        "**ours**, linked": Contender([[shop.state / "bin/unwritten"]], env),
    }
    print_race("Later runs with `PYTHONDONTWRITEBYTECODE=1`", race(contenders, 40))


def linked_commands(shop: Workshop) -> None:
    project = shop.project("linked")
    (project / "pyempaq.yaml").unlink()
    (project / "pyproject.toml").write_text('[project]\nname = "linked"\nversion = "1"\nscripts.linked = "app:main"\n')
    pyz, bins = shop.ours(project), {name: shop.state / f"{name}-bin" for name in ("ours", "pipx", "uv")}
    run([shop.python, pyz, "--pyempaq-action=link"], {"PYEMPAQ_BIN_DIR": str(bins["ours"])})
    run([shop.tools / "pip", "wheel", "--wheel-dir", shop.wheels, project])
    wheel = next(shop.wheels.glob("linked-*.whl"))
    of_pipx = {
        "PIPX_HOME": str(shop.state / "pipx"),
        "PIPX_BIN_DIR": str(bins["pipx"]),
        "PIPX_MAN_DIR": str(shop.state),
    }
    run([shop.tools / "pipx", "install", "--python", shop.python, wheel], of_pipx)
    of_uv = {"UV_TOOL_DIR": str(shop.state / "tools"), "UV_TOOL_BIN_DIR": str(bins["uv"])}
    run([shop.tools / "uv", "tool", "install", "--no-config", "--no-index", "--python", shop.python, wheel], of_uv)
    for version in ("1", "2"):
        keeping = shop.project("keeping", version=version, keep=["notes.txt"])
        run([shop.python, shop.ours(keeping), "--pyempaq-action=link"], {"PYEMPAQ_BIN_DIR": str(bins["ours"])})
    contenders = {
        "the bare script": Contender([[shop.python, project / "app.py"]]),
        "**ours**, linked": Contender([[bins["ours"] / "linked"]]),
        "**ours**, linked, with `keep` and an earlier version": Contender([[bins["ours"] / "keeping"]]),
        "**ours**, `python app.pyz`": Contender([[shop.python, pyz]]),
        "pipx": Contender([[bins["pipx"] / "linked"]]),
        "`uv tool`": Contender([[bins["uv"] / "linked"]]),
    }
    print_race("A command on PATH", race(contenders, 100))


def update_notice(shop: Workshop) -> None:
    folder = shop.state / "bin"
    env = {"PYEMPAQ_BIN_DIR": str(folder), "CI": ""}
    for name, has_notice in (("silent", False), ("telling", True)):
        settings = {"version": "1", "publish": "http://127.0.0.1:1", "python": False, "update-notice": has_notice}
        run([shop.python, shop.ours(shop.project(name, 0, SCRIPT, **settings)), "--pyempaq-action=link"], env)
    usual = {
        "without the notice": Contender([[folder / "silent"]], env, is_in_terminal=True),
        "with the notice": Contender([[folder / "telling"]], env, is_in_terminal=True),
    }
    print_race("A linked command in a terminal", race(usual, 500))
    (turn,) = shop.state.rglob("turn")
    daily = Contender([[folder / "telling"]], env, turn.unlink, is_in_terminal=True)
    print_race(
        "The notice's turn, once a day", race({"a usual start": usual["without the notice"], "that start": daily}, 20)
    )


def first_runs(shop: Workshop) -> None:
    project = shop.project("first", script=USES_REQUESTS, dependencies=["requests"])
    ours, venv = shop.ours(project), shop.state / "venv"

    def first_run(pyz: Path, env: dict[str, str] | None = None, python: Path = shop.python) -> Contender:
        return Contender([[python, pyz]], env or {}, shop.forget_installs)

    by_hand = Contender([[shop.python, "-m", "venv", venv], [venv / "bin/pip", "install", "requests"]])
    by_hand.before_each = shop.forget_installs
    contenders = {
        "`python -m venv`, `pip install`": by_hand,
        "**ours**, pip": first_run(ours),
        "**ours**, pip from ensurepip's wheel": first_run(ours, python=shop.python_without_pip),
        "**ours**, uv": first_run(ours, shop.uv_on_path),
        **{peer: first_run(shop.peer(peer, project, ["requests"])) for peer in ("pex", "pyempaq")},
    }
    print_race("First run, with `requests`", race(contenders, 5))


def new_versions(shop: Workshop) -> None:
    def upgrade(old: Path, new: Path) -> Contender:
        def install_old() -> None:
            shop.forget_installs()
            run([shop.python, old])

        return Contender([[shop.python, new]], before_each=install_old)

    versions: dict[str, list[Path]] = {"pyempaq": [], "**ours**": []}
    for number in (1, 2):
        project = shop.project("versioned", script=f"{USES_REQUESTS}# {number}\n", dependencies=PINS)
        for name, pyz in zip(versions, (shop.peer("pyempaq", project), shop.ours(project))):
            versions[name].append(Path(shutil.copy(pyz, pyz.with_name(f"version{number}.pyz"))))
    contenders = {name: upgrade(*packs) for name, packs in versions.items()}
    print_race("First run of a new version, same pins", race(contenders, 5))
