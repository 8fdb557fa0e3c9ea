"""One user's random life with the program."""

from __future__ import annotations

import itertools
import json
import random
from typing import Callable, NamedTuple

from .machine import RELEASED, VERSIONS, Machine, Process
from .model import Model, require

# About as long as a start that has to set up, so that kills land all over one.
LONGEST_SECONDS_BEFORE_KILL = 0.45
MOST_OPEN_PROGRAMS = 2


class OpenProgram(NamedTuple):
    process: Process
    version: int
    words: list[str]


class History:
    def __init__(self, machine: Machine, pythons: list[str], seed: int) -> None:
        self.machine, self.pythons = machine, pythons
        self.chance = random.Random(seed)
        self.model = Model()
        self.numbers = itertools.count()
        self.open: list[OpenProgram] = []
        self.latest = VERSIONS[0]
        self.log: list[str] = []
        self.meets_released = seed % 3 == 0

    def _start(self, command: list[str]) -> Process:
        self.log.append(" ".join(command))
        return self.machine.start(command, self.latest)

    def _act(self, command: list[str], action: str) -> None:
        process = self._start([*command, f"--pyempaq-action={action}"])
        require(process.finish() == 0, f"{action} has failed: {process.told()}")
        self.log.append(process.told())
        self.model.hear(process.told())

    def _any_download(self) -> tuple[int, list[str]]:
        version = self.chance.randint(VERSIONS[0], self.latest)
        return version, self.machine.download(version, self.chance.choice(self.pythons))

    def _any_way_in(self) -> list[str]:
        return self._any_download()[1] if self.chance.random() < 0.4 else self.machine.command

    def _run(self, word_count: int) -> None:
        command = self._any_way_in()
        words = [f"w{next(self.numbers)}" for _ in range(word_count)]
        process = self._start([*command, *words])
        line = process.first_line()
        self.log.append(line + process.told())
        require(line and (word_count == 2 or process.finish() == 0), "the program has failed")
        found = json.loads(line)
        version = self.machine.version_of(found["install"])
        if word_count == 2:
            self.open.append(OpenProgram(process, version, words))
        self.model.see_start(version, found, process.told())
        if words:
            self.model.save(version, words[0])
        if word_count == 2:
            self.model.in_open_programs[words[0]] = found["install"]

    def read(self) -> None:
        self._run(0)

    def write(self) -> None:
        self._run(1)

    def keep_open(self) -> None:
        self._run(2)

    def close(self) -> None:
        process, version, words = self.open.pop(self.chance.randrange(len(self.open)))
        del self.model.in_open_programs[words[0]]
        if self.chance.random() < 0.3:
            self.log.append(f"kill the program that saved {words[0]}")
            process.kill()
        else:
            self.log.append(f"close the program that saves {words[1]}")
            require(process.finish() == 0, f"the program has failed: {process.told()}")
            self.model.save(version, words[1])
            self.model.left.pop(version, None)

    def _note_switch(self) -> None:
        """A version that has become current may have been given files that no start has shown."""
        self.model.rolled_back_to = None
        self.model.left.pop(self.machine.linked_version(), None)

    def update(self) -> None:
        before = self.machine.linked_version()
        if before == self.latest or self.chance.random() < 0.3:
            self.latest = min(self.latest + 1, VERSIONS[-1])
        self._act(self.machine.command, "update")
        if self.machine.linked_version() != before:
            self._note_switch()
            self.model.left = {version: words for version, words in self.model.left.items() if version == before}

    def roll_back(self) -> None:
        self._act(self.machine.command, "rollback")
        self.model.rolled_back_to = self.machine.linked_version()

    def change_python(self) -> None:
        self._act(self.machine.download(self.machine.linked_version(), self.chance.choice(self.pythons)), "link")
        self._note_switch()

    def prune(self) -> None:
        self._act(self._any_way_in(), "prune")
        linked = self.machine.linked_version()
        self.model.left = {version: words for version, words in self.model.left.items() if version == linked}

    def kill(self) -> None:
        """A start or an update, at any moment."""
        before = self.machine.linked_version()
        is_update = self.chance.random() < 0.5
        version, command = self._any_download()
        process = self._start([*self.machine.command, "--pyempaq-action=update"] if is_update else command)
        process.kill(self.chance.uniform(0, LONGEST_SECONDS_BEFORE_KILL * (2 if is_update else 1)))
        self.log.append(f"killed {process.told()}")
        self.model.hear(process.told())
        self.model.left.pop(self.latest if is_update else version, None)
        if self.machine.linked_version() != before:
            self.model.rolled_back_to, self.model.left = None, {}

    def write_in_released(self) -> None:
        word = f"r{next(self.numbers)}"
        process = self._start([self.pythons[0], str(RELEASED), f"{word},"])
        require(process.finish() == 0, f"the released pack has failed: {process.told()}")
        self.model.save(1, word)
        self.model.has_run_released = self.model.may_have_diverged = True

    def _next_step(self) -> Callable[[], None]:
        """Only among those that can be taken now."""
        weights = {self.write: 6, self.read: 3, self.update: 3, self.change_python: 1, self.prune: 2, self.kill: 2}
        if len(self.open) < MOST_OPEN_PROGRAMS:
            weights[self.keep_open] = 2
        if self.open:
            weights[self.close] = 5 * len(self.open)
        if self.machine.can_roll_back():
            weights[self.roll_back] = 2
        if self.meets_released:
            weights[self.write_in_released] = 1
        return self.chance.choices(list(weights), list(weights.values()))[0]

    def play(self, steps: int) -> None:
        try:
            self._act(self.machine.download(VERSIONS[0]), "link")
            for _ in range(steps):
                self._next_step()()
                lost = self.model.saved - self.machine.words_on_disk()
                require(not lost, f"rule 3: {sorted(lost)} are lost")
            while self.open:
                self.close()
            self.read()
        finally:
            for program in self.open:
                program.process.kill()
