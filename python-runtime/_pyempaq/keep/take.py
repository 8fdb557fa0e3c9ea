"""Bring one copy's files into the running pack's install, and save what they overrule."""

from __future__ import annotations

import os
from typing import Any

from ..install.layout import PROJECT_FOLDER
from ..install.set_aside import set_aside
from ..ui.console import first_few
from ..ui.notice import tell
from .arrival import arrived, gathered
from .copy import Copy
from .files import empty_folders, last_change, matching_files
from .ledger import Ledger
from .titles import title_of


def _sources(ledger: Ledger, newest: Copy, copies: list[Copy]) -> dict[str, Copy]:
    """The copy that each file comes from. A version that keeps less than this one has not been given the rest."""
    sources = dict.fromkeys(ledger.names_of(newest), newest)
    if not newest.own_patterns or newest.keeps_all_of(ledger.pack.metadata["keep"]):
        return sources
    keeping_more = [copy for copy in copies if not newest.keeps_all_of(copy.own_patterns)]
    if keeping_more:
        other = max(keeping_more, key=lambda copy: sum(copy.history.values()))  # It has seen the most changes.
        rest = matching_files(other.folder, other.own_patterns) - matching_files(other.folder, newest.own_patterns)
        for name in rest.intersection(ledger.names_of(other)):
            if last_change(other.folder, [name]) >= last_change(newest.folder, [name]):
                sources[name] = other
    return sources


def _put_aside(ledger: Ledger, copy: Copy) -> str:
    """Return the folder in which the user finds the files."""
    folder, names = copy.folder, ledger.names_of(copy)
    if not ledger.is_set_aside(copy):
        folder = set_aside(ledger.layout, copy.folder, [f"{PROJECT_FOLDER}/{name}" for name in names])
        ledger.overrule(folder)
        copy.duplicated.update(names)
    return os.path.join(folder, PROJECT_FOLDER)


def _overrule(ledger: Ledger, losers: list[Copy], newest: Copy) -> None:
    saved = []
    for loser in losers:
        content = ledger.content_of(loser)
        if content in saved:
            loser.duplicated.update(content)
            continue
        saved.append(content)
        where = _put_aside(ledger, loser)
        tell(
            ledger.pack,
            f"your files were changed in two places. Those of {title_of(newest.folder)} are in use. "
            f"Those of {title_of(loser.folder)} lie in {where}",
        )


def _record_arrival(ledger: Ledger, own: Copy, journal: dict[str, Any]) -> None:
    for history in journal["histories"]:
        own.take_in(history)
    ledger.read_files(own)
    own.duplicated = set()
    for name in set(journal["sources"]) - set(journal["misfits"]):
        source = ledger.copies.get(journal["sources"][name])
        if source is None or source is own:
            continue
        if source.files.get(name) == journal["files"][name]:
            source.duplicated.add(name)
            own.duplicated.add(name)
    ledger.save()


def finish_arrival(ledger: Ledger) -> None:
    own = ledger.copy_in(ledger.layout.install)
    with arrived(own.folder, ledger.pack) as journal:
        if "histories" in journal:  # What comes from a twin has none, since those are no kept files.
            _record_arrival(ledger, own, journal)
        misfits = journal["misfits"]
        if misfits:
            where = journal["sources"][misfits[0]]
            names = first_few(misfits)
            tell(ledger.pack, f"{names} stays in {where}, since this version uses that name in another way.")


def take(ledger: Ledger, newest: Copy, copies: list[Copy], losers: list[Copy]) -> None:
    own = ledger.copy_in(ledger.layout.install)
    patterns = ledger.pack.metadata["keep"]
    sources = _sources(ledger, newest, copies)
    wanted = {name: source.files[name] for name, source in sources.items()}
    present = ledger.content_of(own)
    differing = {name: sources[name].folder for name in wanted if wanted[name] != present.get(name)}
    leaving = sorted(set(present) - set(wanted))
    replaced = [name for name in present if present[name] != wanted.get(name)]

    with gathered(own.folder, differing, leaving, empty_folders(newest.folder, patterns)) as journal:
        _overrule(ledger, losers, newest)
        # A file is dropped only if this runtime has copied it on. What a released pack has copied is not certain.
        if own.has_unique_files(replaced):
            where = _put_aside(ledger, own)
            title = title_of(newest.folder)
            tell(ledger.pack, f"the newer files of {title} are in use. The earlier ones lie in {where}")
        ledger.save()
        folders = {name: source.folder for name, source in sources.items()}
        journal.update(histories=[copy.history for copy in copies], sources=folders, files=wanted)
    finish_arrival(ledger)
