"""One user's random life with the program."""

from __future__ import annotations

import itertools
import random
from typing import Callable, NamedTuple

from .built import RELEASED_VERSION, BuiltMachine
from .machine import COMMAND, VERSIONS, Machine, Start, Way, with_deleted
from .model import Model, require
from .notes import SAMPLE

MOST_OPEN_PROGRAMS = 2


class OpenProgram(NamedTuple):
    start: Start
    version: int
    first_word: str
    last_word: str


class History:
    def __init__(self, machine: Machine, seed: int) -> None:
        self.machine = machine
        self.chance = random.Random(seed)
        self.model = Model()
        self.numbers = itertools.count()
        self.open: list[OpenProgram] = []
        self.deletable = [SAMPLE]
        self.log: list[str] = []
        self.meets_released = isinstance(machine, BuiltMachine) and seed % 3 == 0

    def _hear(self, what: str, told: str) -> None:
        self.log.append(f"{what}\n{told}".strip())
        self.model.hear(told)

    def _act(self, way: Way, action: str) -> None:
        answer = self.machine.act(way, action)
        self._hear(f"{action} by {way}", answer.told)
        require(answer.has_succeeded, f"{action} has failed")

    def _any_download(self) -> Way:
        return Way(self.chance.randint(VERSIONS[0], self.machine.latest), self.chance.randrange(2))

    def _any_way_in(self) -> Way:
        return self._any_download() if self.chance.random() < 0.4 else COMMAND

    def _version_of(self, way: Way) -> int:
        return way.version or self.machine.linked_version()

    def _new_word(self) -> str:
        return f"w{next(self.numbers)}"

    def _start(self, way: Way, deeds: list[str], is_ephemeral: bool = False) -> Start:
        start = self.machine.start(way, deeds, is_ephemeral)
        self.log.append(f"{'ephemeral ' * is_ephemeral}start by {way}: {deeds}\n{start.found}\n{start.told}".strip())
        require(start.found, "the program has failed")
        assert start.found
        is_lasting = not is_ephemeral or "was there before" in start.told
        self.model.see_start(self._version_of(way), start.found, start.told, is_lasting)
        return start

    def _save(self, word: str) -> None:
        way = self._any_way_in()
        self._start(way, [word])
        self.model.save(self._version_of(way), word)

    def read(self) -> None:
        self._start(self._any_way_in(), [])

    def look(self) -> None:
        self._start(self._any_way_in(), ["look"])

    def write(self) -> None:
        self.deletable.append(self._new_word())
        self._save(self.deletable[-1])

    def delete(self) -> None:
        self._save("-" + self.deletable.pop(self.chance.randrange(len(self.deletable))))

    def write_draft(self) -> None:
        word = self._new_word()
        self._start(self._any_way_in(), [f"draft:{word}"])
        self.model.drafts.add(word)

    def write_ephemerally(self) -> None:
        way, word, before = self._any_way_in(), self._new_word(), self.machine.installs()
        start = self._start(way, [word], is_ephemeral=True)
        assert start.found
        require(set(before) <= set(self.machine.installs()), "an ephemeral run has removed an install")
        if "was there before" in start.told:
            self.model.save(self._version_of(way), word)
        else:
            require(start.found.install not in self.machine.installs(), "an ephemeral run has left its install")

    def keep_open(self) -> None:
        way, first, last = self._any_way_in(), self._new_word(), self._new_word()
        start = self._start(way, [first, "wait", last])
        assert start.found
        self.open.append(OpenProgram(start, self._version_of(way), first, last))
        self.model.save(self._version_of(way), first)
        self.model.in_open_programs[first] = start.found.install

    def close(self) -> None:
        start, version, first, last = self.open.pop(self.chance.randrange(len(self.open)))
        del self.model.in_open_programs[first]
        if self.machine.can_kill and self.chance.random() < 0.3:
            self.log.append(f"kill the program that saved {first}")
            start.kill()
        else:
            self.log.append(f"close the program that saves {last}")
            start.close()
            self.model.save(version, last)
            self.model.left.pop(version, None)

    def _note_switch(self) -> None:
        """A version that has become current may have been given files that no start has shown."""
        self.model.rolled_back_to = None
        self.model.left.pop(self.machine.linked_version(), None)

    def update(self) -> None:
        before = self.machine.linked_version()
        if before == self.machine.latest or self.chance.random() < 0.3:
            self.machine.latest = min(self.machine.latest + 1, VERSIONS[-1])
        self._act(COMMAND, "update")
        if self.machine.linked_version() != before:
            self._note_switch()

    def roll_back(self) -> None:
        self._act(COMMAND, "rollback")
        self.model.rolled_back_to = self.machine.linked_version()

    def change_python(self) -> None:
        self._act(Way(self.machine.linked_version(), self.chance.randrange(2)), "link")
        self._note_switch()

    def prune(self) -> None:
        self._act(self._any_way_in(), "prune")

    def install_anew(self) -> None:
        self._act(self._any_way_in(), "uninstall")
        require(not self.machine.installs(), "uninstall has left an install")
        self._check_nothing_is_lost()
        self.model.left = {}
        self._act(self._any_download(), "link")
        self._note_switch()

    def restore(self) -> None:
        way = self._any_way_in()
        answer = self.machine.act(way, "restore")
        self._hear(f"restore by {way}", answer.told)
        self.model.left.pop(self._version_of(way), None)
        if not answer.has_succeeded:
            require(self.open or self.model.restorable is None, "restore has failed")
            return
        restored = self.model.hear_of_restore(answer.told)
        start = self._start(way, [])
        assert start.found
        require(restored in (None, with_deleted(start.found.notes)), "restore has not brought the other files")

    def kill(self) -> None:
        """A start, an update or a prune."""
        before = self.machine.linked_version()
        action = self.chance.choice(["", "", "update", "update", "prune"])
        way = COMMAND if action == "update" else self._any_download()
        self._hear(f"killed {action or 'start'} by {way}", self.machine.interrupt(way, action, self.chance))
        self.model.named.update(self.machine.set_aside_folders())  # It may not have got to say so.
        self.model.left.pop(self.machine.latest if action == "update" else self._version_of(way), None)
        if self.machine.linked_version() != before:
            self.model.rolled_back_to, self.model.left = None, {}

    def write_in_released(self) -> None:
        assert isinstance(self.machine, BuiltMachine)
        word = self._new_word()
        require(self.machine.write_in_released(word).has_succeeded, "the released pack has failed")
        self.log.append(f"the released pack saves {word}")
        self.model.save(RELEASED_VERSION, word)
        self.model.has_run_released = self.model.may_have_diverged = True

    def _next_step(self) -> Callable[[], None]:
        """Only among those that can be taken now."""
        weights = {self.write: 5, self.read: 2, self.look: 4, self.write_draft: 1, self.write_ephemerally: 2}
        weights.update({self.update: 3, self.change_python: 1, self.prune: 1})
        possible = [
            (self.delete, 2, self.deletable),
            (self.keep_open, 2, len(self.open) < MOST_OPEN_PROGRAMS),
            (self.close, 5 * len(self.open), self.open),
            (self.install_anew, 1, not self.open),
            (self.roll_back, 4, self.machine.state()["previous"]),
            (self.restore, 2, self.model.restorable is not None),
            (self.kill, 2, self.machine.can_kill),
            (self.write_in_released, 1, self.meets_released),
        ]
        weights.update({step: weight for step, weight, is_possible in possible if is_possible})
        return self.chance.choices(list(weights), list(weights.values()))[0]

    def _check_nothing_is_lost(self) -> None:
        in_use = [self.machine.base / name for name in self.machine.installs()]
        lost = (self.model.saved | self.model.drafts) - self.machine.written_in([*in_use, *self.model.named])
        require(not lost, f"{sorted(lost)} are neither in use nor in a folder that a message has named")

    def play(self, steps: int) -> None:
        try:
            self._act(Way(VERSIONS[0]), "link")
            for _ in range(steps):
                before = self.machine.installs()
                self._next_step()()
                self._check_nothing_is_lost()
                for removed in set(before) - set(self.machine.installs()):
                    self.model.left.pop(before[removed], None)
            while self.open:
                self.close()
            self.read()
        finally:
            for program in self.open:
                program.start.kill()
