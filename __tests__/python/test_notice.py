"""When the update notice looks and tells, and how it reads a desktop's dialog."""

import os
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from _pyempaq.linking.version_order import is_surely_newer
from _pyempaq.notice import question
from _pyempaq.notice.memory import Memory
from _pyempaq.notice.question import Choice

NOW, DAY = 2e9, 86400


def found(version, sha256="a"):
    return {"version": version, "sha256": sha256, "pack_url": "", "standalone_url": ""}


class Rules(unittest.TestCase):
    def test_once_a_day_by_any_clock(self):
        rows = [(None, True), (NOW, False), (NOW - DAY + 1, False), (NOW - DAY, True), (NOW + 9, False), (4e9, True)]
        for then, is_due in rows:
            memory = Memory({"looked_at": then, "told_at": then, "found": found("2"), "found_for": "own"})
            self.assertEqual([memory.is_look_due(NOW), bool(memory.news_for("own", NOW))], [is_due, is_due], then)

    def test_what_another_version_has_found_is_no_news(self):
        self.assertIsNone(Memory({"found": found("2"), "found_for": "other"}).news_for("own", NOW))

    def test_a_release_is_declined_by_its_version_or_else_by_its_digest(self):
        rows = [
            (found("2"), ("2", "b"), False),
            (found("3"), ("2", "b"), True),
            (found("1.5"), ("2", "b"), True),
            (found("nightly"), ("nightly", "a"), False),
            (found("nightly"), ("nightly", "b"), True),
            (found(""), ("", "b"), True),
        ]
        for release, declined, is_told in rows:
            memory = Memory({"found": release, "found_for": "own"})
            memory.decline(*declined)
            self.assertEqual(bool(memory.news_for("own", NOW)), is_told, (release, declined))

    def test_a_hash_holds_no_version_back(self):
        rows = [("1+build.10", "1+build.9", True), ("1+gf000000", "1+ga000000", False), ("2+ga000000", "1", True)]
        for version, than, expected in rows:
            self.assertEqual(is_surely_newer(version, than), expected, version)


@unittest.skipIf(sys.platform == "win32", "it is for Linux and macOS")
class WithoutTk(unittest.TestCase):
    def test_each_programs_answers(self):
        rows = [
            ("zenity", "exit 0", Choice.TAKE),
            ("zenity", "exit 1", Choice.LATER),
            ("zenity", "echo Skip this version; exit 1", Choice.SKIP),
            ("kdialog", "exit 0", Choice.TAKE),
            ("kdialog", "exit 1", Choice.SKIP),
            ("kdialog", "exit 2", Choice.LATER),
            ("osascript", "echo Update now", Choice.TAKE),
            ("osascript", "echo Later", Choice.LATER),
            ("osascript", "exit 1", Choice.LATER),
            ("other", "", Choice.LATER),
        ]
        for name, script, choice in rows:
            with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, PATH=folder):
                Path(folder, name).write_text(f"#!/bin/sh\n{script}\n")
                Path(folder, name).chmod(0o755)
                with mock.patch.object(question, "has_usable_tk", lambda: False):
                    answers = question.can_ask(), question.ask("App", "news", "Update now")
            self.assertEqual(answers, (name != "other", choice), (name, script))
