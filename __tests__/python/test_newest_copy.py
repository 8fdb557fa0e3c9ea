"""Which copy of the kept files is the newest. docs/architecture.md has the rules."""

import itertools
import random
import unittest

from _pyempaq.install.fingerprints import DELETED, FOLDER, Fingerprint
from _pyempaq.keep.copy import Change, Copy
from _pyempaq.keep.newest import Facts, find_newest, lives_on_in, may_be_ahead


def copy(name, history, files=None, is_stopgap=False, is_rolled_back_to=False, is_linked=False, changed_at=0):
    """`files` has the content of each, and the number of its change. Without it, they are like no other copy's."""
    if files is None:
        files = {"notes": (name, max(history.values(), default=0))}
    made = Copy(name, identity=name, own_patterns=["notes"])
    made.history = history
    made.is_stopgap = is_stopgap
    made.files = {file: Fingerprint(content) for file, (content, _) in files.items()}
    places = {number: place for place, number in history.items()}
    made.changed_in = {file: Change(places.get(number, ""), number) for file, (_, number) in files.items()}
    made.facts = Facts(is_rolled_back_to, is_linked, changed_at, made.files)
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
                "after a rollback the newer wins",
                {"is_rolled_back_to": True, "is_linked": True, "changed_at": 2},
                {},
                "other",
            ),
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

    def test_work_outweighs_a_look_whatever_else_speaks_for_that(self):
        shared = {"notes": ("old", 1), "sample": ("old", 1), "date": ("old", 1)}
        look = {**shared, "date": ("looked", 3)}
        table = [
            ("a changed file", {**shared, "date": ("worked", 2), "notes": ("new", 2)}, "work"),
            ("a new file", {**shared, "date": ("worked", 2), "more": ("new", 2)}, "work"),
            ("a deleted file", {"date": ("worked", 2), "notes": ("old", 1)}, "work"),
            ("a deleted default", {**shared, "date": ("worked", 2), "default": (DELETED, 2)}, "work"),
            ("the same file is a tie", {**shared, "date": ("worked", 2)}, "look"),
            ("so is another file in its place", {**shared, "notes": ("new", 2)}, "look"),
            ("a bare folder is no work", {**shared, "date": ("worked", 2), "cache": (FOLDER, 2)}, "look"),
        ]
        for which, files, winner in table:
            with self.subTest(which):
                work = copy("work", {"first": 1, "work": 2}, files, is_stopgap=True, is_rolled_back_to=True)
                looked = copy("look", {"first": 1, "look": 3}, look, is_linked=True, changed_at=9)
                self.assertEqual(verdict(looked, work)[0], winner)

    def test_a_second_look_does_not_count_the_work_that_overruled_the_first_as_its_own(self):
        work = copy("work", {"first": 1, "work": 2, "look": 3}, {"notes": ("new", 2), "date": ("worked", 2)})
        looked = copy("look", {"first": 1, "look": 4}, {"date": ("looked", 4)}, is_linked=True)
        self.assertEqual(verdict(looked, work), ("work", ["look"]))

    def test_a_stopgap_that_began_with_nothing_does_not_win_by_the_files_that_it_made(self):
        fresh = copy("fresh", {"fresh": 1}, {"notes": ("empty", 1), "settings": ("usual", 1)}, is_stopgap=True)
        self.assertEqual(verdict(fresh, copy("old", {"old": 2})), ("old", ["fresh"]))

    def test_a_rival_with_no_files_or_the_same_files_is_no_loser(self):
        winner = copy("other", {"other": 2}, {"notes": ("same", 2)}, changed_at=2)
        for files in ({}, {"notes": ("same", 1)}):
            self.assertEqual(verdict(copy("own", {"own": 1}, files), winner), ("other", []))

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
            ("that had gone its own way", copy("a", {"a": 3}), own, False),
            ("that is a stopgap with nothing new", copy("a", {"a": 1, "own": 2}, is_stopgap=True), own, False),
            ("that is a stopgap with a change", copy("a", {"a": 3, "own": 2}, is_stopgap=True), own, True),
            ("that is a stopgap on its own way", copy("a", {"a": 3}, is_stopgap=True), own, False),
            ("beside a stopgap", copy("a", {"a": 1}), copy("own", {"a": 1, "own": 2}, is_stopgap=True), True),
        ]
        for which, other, starting, expected in table:
            with self.subTest(which):
                self.assertEqual(may_be_ahead(other, starting), expected)


class LivesOn(unittest.TestCase):
    def test_a_copy_may_go_only_if_each_file_has_reached_its_successor(self):
        later, old = {"a": 1, "b": 2}, {"notes": ("old", 1)}
        table = [
            ("the same file is there", old, set(), copy("b", later, old), True),
            ("it was copied on and then changed", old, {"notes"}, copy("b", later), True),
            ("it was copied on and then deleted", old, {"notes"}, copy("b", later, {}), True),
            ("it is not known to have been copied", old, set(), copy("b", later), False),
            ("the successor does not keep it", {"more": ("old", 1)}, {"more"}, copy("b", later), False),
            ("the other has missed a change", old, {"notes"}, copy("b", {"b": 2}, old), False),
        ]
        for which, files, duplicated, successor, expected in table:
            with self.subTest(which):
                leaving = copy("a", {"a": 1}, files)
                leaving.duplicated = duplicated
                self.assertEqual(lives_on_in(leaving, successor), expected)
