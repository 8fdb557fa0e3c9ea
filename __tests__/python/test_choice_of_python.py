"""Which Python fits a pack, which is good for it, and when another is looked for. docs/runtime.md has the rules."""

import sys
import unittest

from _pyempaq.launch import RUNS_ITSELF
from _pyempaq.pythons.choose import Choice
from _pyempaq.pythons.find import Candidate
from _pyempaq.pythons.flaws import Traits, flaws_of
from _pyempaq.pythons.rules import Search, Start, binding_problems, least_flawed, may_look_at_installed, search_due
from _pyempaq.restrictions import unmet_by_version

BY_HAND = Start(is_by_script=False, is_named_by_user=False, is_handed_over=False)
BY_SCRIPT = BY_HAND._replace(is_by_script=True)
FINDS = {"find": True, "download": {}}
ONLY_DOWNLOADS = {"find": False, "download": {}}


class ChoiceOfPython(unittest.TestCase):
    def test_which_versions_fit(self):
        needs = {"minimum-python": [3, 10, 2], "maximum-python": [3, 13], "excluded-pythons": [[3, 11], [3, 12, 1]]}
        table = [
            ([3, 10, 1], ["minimum-python-version"]),
            ([3, 10, 2], []),
            ([3, 11, 9], ["maximum-python-version"]),
            ([3, 12, 1], ["maximum-python-version"]),
            ([3, 12, 2], []),
            ([3, 13, 99], []),
            ([3, 14, 0], ["maximum-python-version"]),
        ]
        for version, unmet in table:
            self.assertEqual(list(unmet_by_version(needs, version)), unmet, version)

    def test_with_no_restriction_the_oldest_is_3_7(self):
        needs = {"minimum-python": [], "maximum-python": [], "excluded-pythons": []}
        too_old = {"minimum-python-version": "needs Python 3.7 or later; this is 3.6.15."}
        self.assertEqual([unmet_by_version(needs, version) for version in ([3, 6, 15], [3, 7, 0])], [too_old, {}])

    def test_any_restriction_but_the_own_wheel_can_be_ignored(self):
        problems = {"minimum-python-version": "too old", "modules": "no Tk", "wheel": "no build"}
        self.assertEqual(binding_problems(problems, ["modules", "wheel"]), ["too old", "no build"])

    def test_when_another_is_looked_for(self):
        table = [
            (BY_HAND, None, True, Search.NONE),
            (BY_HAND, None, False, Search.NONE),
            (BY_HAND, FINDS, True, Search.FOR_WHEELS),
            (BY_HAND, FINDS, False, Search.FOR_BEST),
            (BY_HAND, ONLY_DOWNLOADS, False, Search.FOR_BEST),
            (BY_HAND._replace(is_handed_over=True), FINDS, False, Search.NONE),
            (BY_SCRIPT, None, True, Search.FOR_BEST),
            (BY_SCRIPT._replace(is_handed_over=True), FINDS, True, Search.NONE),
            (BY_SCRIPT._replace(is_named_by_user=True), FINDS, False, Search.NONE),
        ]
        for start, options, fits, search in table:
            self.assertEqual(search_due(start, options, fits), search, (start, options, fits))

    def test_who_may_look_at_the_installed_ones(self):
        table = [
            (BY_SCRIPT, None, True),
            (BY_SCRIPT, ONLY_DOWNLOADS, True),
            (BY_HAND, FINDS, True),
            (BY_HAND, ONLY_DOWNLOADS, False),
        ]
        for start, options, may in table:
            self.assertEqual(may_look_at_installed(start, options), may, (start, options))

    def test_flaws(self):
        metadata = {"tested-pythons": {"oldest": [3, 10], "newest": [3, 14]}, "desktop": None}
        good = Traits([3, 10], missing_modules=[], lacking_wheels=[], is_from_store=False)
        table = [
            ({}, {}),
            ({"version": [3, 14]}, {}),
            ({"version": [3, 9]}, {"too-old": "the program was not tested with so old a version"}),
            ({"version": [3, 15]}, {"too-new": "the program was not tested with so new a version"}),
            ({"missing_modules": ["ssl", "tkinter"]}, {"modules": "it lacks ssl and tkinter with Tk 8.6"}),
            ({"lacking_wheels": ["dep"]}, {"wheels": "it must build dep from source"}),
        ]
        for traits, flaws in table:
            self.assertEqual(flaws_of(good._replace(**traits), metadata), flaws)
        from_store = good._replace(is_from_store=True)
        self.assertNotIn("Start Menu", flaws_of(from_store, metadata)["store"])
        self.assertIn("Start Menu", flaws_of(from_store, {**metadata, "desktop": {"name": "app"}})["store"])

    def test_one_flaw_outweighs_all_lesser_ones(self):
        worst_first = ["modules", "wheels", "too-old", "too-new", "store"]
        for place, kind in enumerate(worst_first):
            with_that = Candidate("that", {kind: ""})
            with_all_lesser = Candidate("lesser", dict.fromkeys(worst_first[place + 1 :], ""))
            self.assertIs(least_flawed([with_that, with_all_lesser]), with_all_lesser, kind)

    def test_of_equally_flawed_ones_the_first_is_taken(self):
        first, second = Candidate("first", {"too-old": ""}), Candidate("second", {"too-old": ""})
        self.assertEqual([least_flawed([first, second]), least_flawed([])], [first, None])

    def test_what_later_starts_remember(self):
        self.assertEqual(Choice().checked_versions(), {sys.version: RUNS_ITSELF})
        self.assertEqual(Choice(fits=False).checked_versions(), {})
        self.assertEqual(
            Choice(gave_way_version="2.7").checked_versions(), {"2.7": sys.executable, sys.version: RUNS_ITSELF}
        )
        # Another build of the same version, which lacked a module.
        self.assertEqual(Choice(gave_way_version=sys.version).checked_versions(), {sys.version: RUNS_ITSELF})
