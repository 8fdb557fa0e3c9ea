"""The user's pip settings: which ones are kept, and what they are called in uv.

pip and uv get the kept settings and no configuration file. An allow list also shuts out
options that a later pip may add.
"""

from __future__ import annotations

import codecs
import configparser
import locale
import os
import pathlib
import shutil
import sys
from typing import Mapping

from ..errors import Failure

USUAL_BUILD_TOOLS = {"CC": "cc", "CXX": "c++", "AR": "ar"}
# Kept settings that uv can do without.
ADVISORY = ("cache-dir", "retries", "resume-retries", "timeout", "no-cache-dir")
# Kept settings that only pip can honour.
PIP_ONLY = (
    "keyring-provider", "use-feature", "use-deprecated", "only-binary", "no-binary", "prefer-binary",
    "build-constraint", "uploaded-prior-to",
)  # fmt: skip
UV_VARIABLES = {
    "index-url": ["UV_DEFAULT_INDEX"],
    "extra-index-url": ["UV_INDEX"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY", "http_proxy", "https_proxy"],
}
KEPT = {*ADVISORY, *PIP_ONLY, *UV_VARIABLES, "no-index", "find-links", "constraint"}
ALIASES = {"pypi-url": "index-url", "default-timeout": "timeout"}
ONE_PATH = ("cert", "client-cert", "cache-dir")
LIST_OF_PATHS = ("find-links", "constraint", "build-constraint")
DROPPED_VARIABLES = (
    "PIP_", "UV_", "PYTHON", "__PYVENV", "VIRTUAL_ENV", "CONDA_PREFIX", "DIST_EXTRA_CONFIG",
    "SSLKEYLOGFILE",  # pip fails if a virus scanner holds that file.
)  # fmt: skip
KEPT_VARIABLES = ("UV_CACHE_DIR", "UV_NO_CACHE")


def config_files(platform: str, environ: Mapping[str, str], home: str, prefix: str) -> list[str]:
    """Where pip looks, weakest first."""
    chosen = environ.get("PIP_CONFIG_FILE")
    if chosen == os.devnull:
        return []
    name = "pip.ini" if platform == "win32" else "pip.conf"
    if platform == "win32":
        system = [environ.get("PROGRAMDATA", "C:/ProgramData") + "/pip"]
        user = [f"{home}/pip", environ.get("APPDATA", f"{home}/AppData/Roaming") + "/pip"]
    elif platform == "darwin":
        system = ["/opt/homebrew/share/pip"] if prefix.startswith("/opt/homebrew") else []
        system.append("/Library/Application Support/pip")
        library = f"{home}/Library/Application Support/pip"
        user = [f"{home}/.pip", library if os.path.isdir(library) else f"{home}/.config/pip"]
    else:
        system = [f"{folder}/pip" for folder in (environ.get("XDG_CONFIG_DIRS") or "/etc/xdg").split(":")]
        system.append("/etc")
        user = [f"{home}/.pip", (environ.get("XDG_CONFIG_HOME") or f"{home}/.config") + "/pip"]
    if chosen and os.path.exists(chosen):
        user = []
    files = [f"{folder}/{name}" for folder in (*system, *user, prefix)]
    return [*files, chosen] if chosen else files


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        # This is how pip reads and writes the file. On Windows it is the code page.
        return data.decode(locale.getpreferredencoding(False), "surrogateescape")


def _read_config(path: str) -> configparser.RawConfigParser:
    parser = configparser.RawConfigParser(strict=False)
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as file:
            data = file.read()
        try:
            parser.read_string(_decoded(data))
        except (configparser.Error, UnicodeError):
            # Going on without it could swap a private index for the public one.
            raise Failure(f"pip's configuration in {path} cannot be read. Mend or remove it.") from None
    return parser


def _absolute(word: str) -> str:
    """pip and uv run in another folder than the user did."""
    word = os.path.expanduser(word)
    return os.path.abspath(word) if os.path.exists(word) else word


def as_list_item(path: str) -> str:
    """pip splits a list at spaces, so a path with one has to be a URL."""
    has_space = len(path.split()) > 1
    return pathlib.Path(path).as_uri() if has_space and os.path.isabs(path) else path


def _all_settings() -> list[tuple[str, str]]:
    """Names and values as the user wrote them, weakest first."""
    paths = config_files(sys.platform, os.environ, os.path.expanduser("~"), sys.prefix)
    parsers = [_read_config(path) for path in paths]
    items: list[tuple[str, str]] = []
    for section in ("global", "install"):
        for parser in parsers:
            if parser.has_section(section):
                items += parser.items(section)
    for name, value in os.environ.items():
        if name.startswith("PIP_"):
            items.append((name[len("PIP_") :], value))
    return items


def _tidied(key: str, value: str) -> str:
    if key in ONE_PATH:
        return _absolute(value)
    if key in LIST_OF_PATHS:
        return " ".join(as_list_item(_absolute(word)) for word in value.split())
    if key == "no-cache-dir":  # A switch, despite its name.
        return value
    return " ".join(value.split())


def read_settings() -> dict[str, str]:
    """The kept settings from pip's configuration files and variables, by their long names."""
    settings = {}
    for name, value in _all_settings():
        key = name.lower().replace("_", "-").lstrip("-")
        key = ALIASES.get(key, key)
        if key in KEPT and value:
            settings[key] = _tidied(key, value)
    if settings.get("no-index", "").lower() in ("0", "false", "no", "off", "n", "f"):
        del settings["no-index"]
    return settings


def _build_tools() -> dict[str, str]:
    """A downloaded Python names the tools that it was built with, such as clang, which this machine may lack."""
    import sysconfig

    tools = {}
    for variable, usual in USUAL_BUILD_TOOLS.items():
        program, *options = (sysconfig.get_config_var(variable) or usual).split()
        if not shutil.which(program) and shutil.which(usual):
            tools[variable] = " ".join([usual, *options])
    return tools


def _clean_environment() -> dict[str, str]:
    kept = {
        name: value
        for name, value in os.environ.items()
        if name in KEPT_VARIABLES or not name.startswith(DROPPED_VARIABLES)
    }
    return {**_build_tools(), **kept}


def pip_environment(settings: Mapping[str, str]) -> dict[str, str]:
    """An environment in which pip sees these settings and no others."""
    own = {"config-file": os.devnull, "disable-pip-version-check": "1", "no-input": "1"}
    env = _clean_environment()
    for key, value in {**settings, **own}.items():
        env["PIP_" + key.upper().replace("-", "_")] = value
    return env


def uv_equivalent(settings: Mapping[str, str]) -> tuple[list[str], dict[str, str]]:
    """Arguments and environment. URLs go in the environment, where `ps` does not show them."""
    env = {**_clean_environment(), "UV_PYTHON_DOWNLOADS": "never", "NO_COLOR": "1"}
    bundle = env.get("REQUESTS_CA_BUNDLE") or env.get("CURL_CA_BUNDLE")
    if bundle:
        env["SSL_CERT_FILE"] = bundle
    for key, names in UV_VARIABLES.items():
        if key in settings:
            env.update(dict.fromkeys(names, settings[key]))
    if settings.get("timeout", "").isdigit():
        env["UV_HTTP_TIMEOUT"] = settings["timeout"]
    # pip takes the best version across all its indexes.
    arguments = ["--no-config", "--index-strategy=unsafe-best-match"]
    if "no-index" in settings:
        arguments.append("--no-index")
    if "no-cache-dir" in settings:
        arguments.append("--no-cache")
    for key in ("find-links", "constraint"):
        arguments += [f"--{key}={word}" for word in settings.get(key, "").split()]
    return arguments, env


def uv_can_follow(settings: Mapping[str, str], project_sets_options: bool) -> bool:
    """Whether uv would install what pip would."""
    # An index named in a requirements file beats the user's in pip, and loses to it in uv.
    if project_sets_options and ("index-url" in settings or "extra-index-url" in settings):
        return False
    return not any(key in settings for key in PIP_ONLY)
