"""Which copy of the kept files is the newest. docs/architecture.md has the rules."""

import itertools
import random
import unittest

from _pyempaq.keep.copy import Copy
from _pyempaq.keep.newest import Facts, find_newest, may_be_ahead


def copy(name, history, is_stopgap=False, is_linked=False, changed_at=0, content=None):
    """Its files are like no other's, unless `content` says so."""
    made = Copy(name, identity=name, own_patterns=["notes"])
    made.history = history
    made.is_stopgap = is_stopgap
    made.facts = Facts(is_linked, changed_at, {"notes": [name]} if content is None else content)
    return made


def verdict(own, *others):
    """The newest copy's name and the losers', or None."""
    found = find_newest(own, [*others, own], lambda each: each.facts)
    return found and (found.newest.folder, [loser.folder for loser in found.losers])


class Newest(unittest.TestCase):
    def test_a_copy_that_has_taken_in_every_change_stays(self):
        self.assertIsNone(verdict(copy("own", {})))
        self.assertIsNone(verdict(copy("own", {"a": 1}), copy("a", {"a": 1}, changed_at=9)))
        self.assertIsNone(verdict(copy("own", {"a": 1, "own": 2}), copy("a", {"a": 1}, is_linked=True, changed_at=9)))

    def test_a_copy_that_is_only_behind_loses_nothing_whatever_its_date(self):
        own = copy("own", {"own": 1}, is_linked=True, changed_at=9)
        self.assertEqual(verdict(own, copy("a", {"own": 1, "a": 2})), ("a", []))

    def test_the_end_of_a_chain_wins(self):
        chain = [copy("a", {"a": 1}, changed_at=9), copy("b", {"a": 1, "b": 2}), copy("c", {"a": 1, "b": 2, "c": 3})]
        for others in itertools.permutations(chain):
            self.assertEqual(verdict(copy("own", {}), *others), ("c", []))

    def test_of_two_that_have_both_changed(self):
        table = [
            ("the later wins", {"changed_at": 1}, {"changed_at": 2}, "other"),
            ("the later wins", {"changed_at": 2}, {"changed_at": 1}, "own"),
            ("on a tie the own wins", {}, {}, "own"),
            ("the linked beats the later", {"changed_at": 2}, {"is_linked": True}, "other"),
            (
                "a stopgap loses, though linked and later",
                {"is_stopgap": True, "is_linked": True, "changed_at": 2},
                {},
                "other",
            ),
        ]
        for rule, of_own, of_other, winner in table:
            with self.subTest(rule):
                loser = "own" if winner == "other" else "other"
                found = verdict(copy("own", {"own": 1}, **of_own), copy("other", {"other": 2}, **of_other))
                self.assertEqual(found, (winner, [loser]))

    def test_a_rival_with_no_files_or_the_same_files_is_no_loser(self):
        winner = copy("other", {"other": 2}, changed_at=2, content={"notes": [1]})
        for content in ({}, {"notes": [1]}):
            self.assertEqual(verdict(copy("own", {"own": 1}, content=content), winner), ("other", []))

    def test_no_change_is_dropped_unless_the_newest_has_it_or_a_loser_is_saved_with_it(self):
        chance = random.Random(2026)
        for _ in range(500):
            histories = [{name: chance.randrange(3) for name in "xyz"} for _ in range(4)]
            copies = [copy(str(index), history, changed_at=chance.random()) for index, history in enumerate(histories)]
            found = find_newest(copies[0], copies, lambda each: each.facts)
            survivors = [found.newest, *found.losers] if found else [copies[0]]
            for each in copies:
                self.assertTrue(any(survivor.includes(each) for survivor in survivors), histories)

    def test_whether_an_open_program_may_be_ahead(self):
        own = copy("own", {"a": 1, "own": 2})
        table = [
            ("that has never been seen", None, own, True),
            ("that was level at its start", copy("a", {"a": 1, "own": 2}), own, True),
            ("that was behind at its start", copy("a", {"a": 1}), own, False),
            ("that is a stopgap with nothing new", copy("a", {"a": 1, "own": 2}, is_stopgap=True), own, False),
            ("that is a stopgap with a change", copy("a", {"a": 3}, is_stopgap=True), own, True),
            ("beside a stopgap", copy("a", {"a": 1}), copy("own", {"a": 1, "own": 2}, is_stopgap=True), True),
        ]
        for which, other, starting, expected in table:
            with self.subTest(which):
                self.assertEqual(may_be_ahead(other, starting), expected)
