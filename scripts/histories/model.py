"""What a user may expect of their data. It knows only what they have saved and what they have been told."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from .machine import words_in


class Broken(Exception):
    pass


def require(condition: object, rule: str) -> None:
    if not condition:
        raise Broken(rule)


class Model:
    def __init__(self) -> None:
        self.saved: set[str] = set()
        # What the next start has to find, and what it must not.
        self.expected: set[str] = set()
        self.overruled: set[str] = set()
        # The words that open programs have saved, with their installs.
        self.in_open_programs: dict[str, str] = {}
        # What each version had when it last ran, where that is certain.
        self.left: dict[int, set[str]] = {}
        self.rolled_back_to: int | None = None
        self.may_have_diverged = False
        # The released pack keeps only notes.txt, and copies it whenever it likes.
        self.has_run_released = False

    def hear(self, told: str) -> None:
        for folder in re.findall(r"changed in two places\. .* lie in (.*)", told):
            require(self.may_have_diverged, "rule 3: a conflict is reported, though there was only one line of changes")
            require(words_in(Path(folder)), "rule 3: the other copy is not where the user was told")
            self.expected -= words_in(Path(folder))
            self.overruled = set()
            self.left = {}

    def see_start(self, version: int, found: dict[str, Any], told: str) -> None:
        self.hear(told)
        words = set(found["notes"])
        if not self.has_run_released:
            require(words == set(found["saves"]) == set(found["rows"]), "rule 2: the files are not one set")
            elsewhere = {word for word, install in self.in_open_programs.items() if install != found["install"]}
            require(not words & elsewhere, "rule 2: files were taken from a program that is open")
        if "is still open" in told:
            require(self.in_open_programs, "rule 2: a program is said to be open, and none is")
            self.may_have_diverged = True
            self.left.pop(version, None)
            return
        if version == self.rolled_back_to:
            require(words == self.left.get(version, words), "rule 1: a rollback does not find what was left")
            self.may_have_diverged = True
        else:
            require(self.expected <= words, f"rule 1: {sorted(self.expected - words)} are missing, without a word")
            require(self.has_run_released or not words & self.overruled, "rule 3: what was set aside has come back")
            self.expected, self.overruled = set(words), self.saved - words
        self.left[version] = words

    def save(self, version: int, word: str) -> None:
        self.saved.add(word)
        self.expected.add(word)
        if version in self.left:
            self.left[version] = self.left[version] | {word}
