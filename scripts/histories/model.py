"""What a user may expect of their data. It knows only what they have saved and what they have been told."""

from __future__ import annotations

import re
from pathlib import Path

from .machine import with_deleted, words_in
from .notes import SAMPLE, Found, notes_in


class Broken(Exception):
    pass


def require(condition: object, rule: str) -> None:
    if not condition:
        raise Broken(rule)


class Model:
    def __init__(self) -> None:
        self.saved: set[str] = set()
        self.drafts: set[str] = set()
        # What the next start has to find, and what it must not.
        self.expected: set[str] = set()
        self.overruled: set[str] = set()
        # The folders that a message has named.
        self.named: set[Path] = set()
        # The words that have lost a conflict since the last start, and those that `restore` would bring.
        self.losers: list[set[str]] = []
        self.restorable: set[str] | None = None
        # The words that open programs have saved, with their installs.
        self.in_open_programs: dict[str, str] = {}
        # What each version had when it last ran, where that is certain.
        self.left: dict[int, set[str]] = {}
        self.rolled_back_to: int | None = None
        self.may_have_diverged = False
        self.has_restored = False
        # The released pack keeps only notes.txt, and copies it whenever it likes.
        self.has_run_released = False

    def hear(self, told: str) -> None:
        self.named.update(Path(folder) for folder in re.findall(r"Set aside in (.*?): ", told))
        self.named.update(Path(project).parent for project in re.findall(r" lie in (.*)", told))
        for project in re.findall(r"changed in two places\. .* lie in (.*)", told):
            require(self.may_have_diverged, "a conflict is reported, though there was only one line of changes")
            require(Path(project).is_dir(), "the other copy is not where the user was told")
            self.restorable = words_in(Path(project))
            self.losers.append(set(notes_in(Path(project))))
            self.expected -= self.restorable
            self.overruled, self.left = set(), {}

    def hear_of_restore(self, told: str) -> set[str] | None:
        """Return what is now in use."""
        [project] = re.findall(r"The others lie in (.*)", told)
        restored, self.restorable = self.restorable, words_in(Path(project))
        self.expected -= self.restorable
        self.overruled, self.left, self.losers = set(), {}, []
        self.has_restored = self.may_have_diverged = True
        return restored

    def _check_one_set(self, found: Found) -> None:
        notes = set(found.notes)
        shipped = set() if f"-{SAMPLE}" in notes else {SAMPLE}
        require(notes == set(found.rows) and notes | shipped == set(found.saves), "the files are not one set")
        elsewhere = {word for word, install in self.in_open_programs.items() if install != found.install}
        require(not notes & elsewhere, "files were taken from a program that is open")

    def see_start(self, version: int, found: Found, told: str, is_lasting: bool) -> None:
        """It is not lasting if its install goes again afterwards."""
        self.hear(told)
        words, losers = with_deleted(found.notes), self.losers
        self.losers = []
        if not self.has_run_released:
            self._check_one_set(found)
        if "is still open" in told:
            require(self.in_open_programs, "a program is said to be open, and none is")
            self.may_have_diverged = True
            self.left.pop(version, None)
            return
        if version == self.rolled_back_to:
            require(words == self.left.get(version, words), "a rollback does not find what was left")
            self.may_have_diverged = True
        else:
            require(self.expected <= words, f"{sorted(self.expected - words)} are missing, without a word")
            if not self.has_run_released:
                require(not words & self.overruled, "what was set aside has come back")
                has_only_looked = any(set(found.notes) < lost for lost in losers)
                require(self.has_restored or not has_only_looked, "a look has outweighed work")
            if is_lasting:
                self.expected, self.overruled = set(words), self.saved - words
        if is_lasting:
            self.left[version] = words

    def save(self, version: int, word: str) -> None:
        words = with_deleted([word])
        self.saved |= words
        self.expected |= words
        self.overruled -= words
        if version in self.left:
            self.left[version] = self.left[version] | words
