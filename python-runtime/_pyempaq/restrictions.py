"""Whether the running Python fits a pack. It may be 2.7, so this file keeps to the old syntax."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .metadata import Needs

OLDEST = [3, 7]
OWN_WHEEL = "wheel"


def dotted(version):  # type: (list[int]) -> str
    return ".".join(map(str, version))


def _can_import(module):  # type: (str) -> bool
    try:
        __import__(module)
    except ImportError:
        return False
    return True


def describe(needs):  # type: (Needs) -> str
    """As in "Python 3.10 to 3.12, but not 3.11.2"."""
    first = dotted(max(OLDEST, needs["minimum-python"]))
    last = dotted(needs["maximum-python"])
    if not last:
        text = "Python %s or later" % first
    elif first == last:
        text = "Python %s" % first
    else:
        text = "Python %s to %s" % (first, last)
    if needs["excluded-pythons"]:
        text += ", but not " + " or ".join(map(dotted, needs["excluded-pythons"]))
    return text


def unmet_by_version(needs, version):  # type: (Needs, list[int]) -> dict[str, str]
    maximum = needs["maximum-python"]
    # A bound counts only as far as it is spelled out: 3.12.4 is within 3.12.
    is_too_new = version[: len(maximum)] > maximum
    is_excluded = any(version[: len(excluded)] == excluded for excluded in needs["excluded-pythons"])
    wrong_version = "needs %s; this is %s." % (describe(needs), dotted(version))
    if version < max(OLDEST, needs["minimum-python"]):
        return {"minimum-python-version": wrong_version}
    if is_too_new or is_excluded:
        return {"maximum-python-version": wrong_version}
    return {}


def unmet(needs):  # type: (Needs) -> dict[str, str]
    """What is wrong with this Python, by the restriction's name."""
    version = list(sys.version_info[:3])  # type: list[int]
    problems = unmet_by_version(needs, version)
    missing = [module for module in needs["modules"] if not _can_import(module)]
    if missing:
        problems["modules"] = "needs a Python that has %s, and %s lacks it." % (" and ".join(missing), sys.executable)
    if needs["own-wheels"] and version >= OLDEST:
        from .own_wheels import choose_wheel, why_no_wheel

        if not choose_wheel(needs["own-wheels"]):
            problems[OWN_WHEEL] = why_no_wheel(needs["own-wheels"])
    return problems
