"""Which files `keep` stands for, and what it takes to get from one set of them to another."""

import glob
import os
import random
import sys
import tempfile
import unittest
from pathlib import Path

from _pyempaq.install.fingerprints import AS_SHIPPED, DELETED, FOLDER, LINK, Fingerprint
from _pyempaq.install.patterns import Patterns, behind_inner_links
from _pyempaq.keep.difference import Difference, difference


class KeptNames(unittest.TestCase):
    def test_they_are_those_that_glob_finds_with_all_that_lies_below(self):
        folders = ["", "a/", "b/", ".h/", "a/b/", "a/.h/", "a/b/a/"]
        names = [folder + file for folder in folders for file in ("x.db", "y.txt", ".z.db")]
        parts = ["a", "b", "*", "**", ".h", ".*", "*.db", "?.txt", "[xy].*", "[!x]*"]
        chance = random.Random(2026)
        with tempfile.TemporaryDirectory() as root:
            for name in names:
                Path(root, name).parent.mkdir(parents=True, exist_ok=True)
                Path(root, name).touch()
            for _ in range(300):
                pattern = "/".join(chance.choices(parts, k=chance.randint(1, 3)))
                # Before 3.11, "file/**" matches a file. Such a pattern keeps it here, too.
                spelled = pattern
                while spelled.endswith("/**"):
                    spelled = spelled[: -len("/**")]
                matches = glob.glob(os.path.join(glob.escape(root), spelled), recursive=True)
                found = {Path(root), *map(Path, matches)} if spelled == "**" else set(map(Path, matches))
                expected = [name for name in names if found & {Path(root, name), *Path(root, name).parents}]
                self.assertEqual(list(filter(Patterns([pattern]).cover, names)), expected, pattern)

    def test_a_database_brings_its_side_files(self):
        names = ["a.db", "a.db-wal", "a.db-shm", "a.db-journal", "a.db-old"]
        self.assertEqual(list(filter(Patterns(["a.db"]).cover, names)), names[:-1])

    def test_a_walk_enters_only_the_folders_on_the_way(self):
        folders = ["saves", "saves/1", "saves/1/deep", "other", "saves/.hidden"]
        self.assertEqual(list(filter(Patterns(["saves/*/game"]).lead_through, folders)), folders[:2])

    @unittest.skipIf(sys.platform == "win32", "links need a privilege")
    def test_a_link_that_a_pattern_spells_leads_on_only_within_the_project(self):
        with tempfile.TemporaryDirectory() as project:
            os.makedirs(os.path.join(project, "data/[real]"))
            os.symlink("data/[real]", os.path.join(project, "saves"))
            os.symlink("..", os.path.join(project, "out"))
            patterns = ["saves/*.sav", "out/*", "data/*", "saves", "*/game"]
            self.assertEqual(behind_inner_links(patterns, project), ["data/[[]real]/*.sav"])


class FromOneSetToAnother(unittest.TestCase):
    def test_table(self):
        mine, other, private = Fingerprint("mine", 0o644), Fingerprint("other", 0o644), Fingerprint("mine", 0o600)
        gone, folder, link = Fingerprint(DELETED), Fingerprint(FOLDER, 0o700), Fingerprint(LINK + "x")
        runnable = Fingerprint(AS_SHIPPED, 0o755)
        table = [
            ("the same", {"f": mine}, {"f": mine}, {}),
            ("a new file", {}, {"f": mine}, {"arriving": ["f"]}),
            ("a changed file", {"f": other}, {"f": mine}, {"leaving": ["f"], "arriving": ["f"]}),
            ("a changed mode", {"f": mine}, {"f": private}, {"modes": {"f": 0o600}}),
            ("a file that is no longer the user's", {"f": mine}, {}, {"leaving": ["f"], "returning": ["f"]}),
            ("a deleted default", {}, {"f": gone}, {"leaving": ["f"]}),
            ("a changed default that was then deleted", {"f": mine}, {"f": gone}, {"leaving": ["f"]}),
            ("a default that is back", {"f": gone}, {}, {"leaving": ["f"], "returning": ["f"]}),
            ("a deleted file that this version does not ship", {}, {"g": gone}, {}),
            ("a default's mode", {}, {"f": runnable}, {"modes": {"f": 0o755}}),
            ("a folder", {}, {"e": folder}, {"arriving": ["e"], "modes": {"e": 0o700}}),
            ("a link in the place of a shipped folder", {}, {"d": link}, {"leaving": ["d", "d/f"], "arriving": ["d"]}),
        ]
        for which, present, wanted, expected in table:
            with self.subTest(which):
                nothing = Difference(leaving=[], returning=[], arriving=[], modes={})
                self.assertEqual(difference(present, wanted, ["f", "d", "d/f"]), nothing._replace(**expected))
