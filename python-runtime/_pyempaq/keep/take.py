"""Bring one copy's files into the running pack's install, and save what they overrule."""

from __future__ import annotations

import contextlib
import os
from typing import Any, Iterator

from ..install.fingerprints import fingerprints_from_json
from ..install.installation import project_of
from ..install.patterns import Patterns
from ..install.payload import is_needed_to_start
from ..system.files import path_of
from ..ui.console import first_few
from ..ui.notice import tell
from .arrival import arrived, gathered
from .copy import Change, Copy
from .difference import difference
from .files import are_kept, last_change, names_with_content
from .ledger import Ledger
from .set_aside import in_project, set_aside
from .titles import title_of


def _sources(ledger: Ledger, newest: Copy, copies: list[Copy]) -> dict[str, Copy]:
    """The copy that each file comes from. A version that keeps less than this one has not been given the rest."""
    sources = dict.fromkeys(ledger.content_of(newest), newest)
    if not newest.own_patterns or newest.keeps_all_of(ledger.pack.metadata["keep"]):
        return sources
    keeping_more = [copy for copy in copies if not newest.keeps_all_of(copy.own_patterns)]
    if keeping_more:
        other = max(keeping_more, key=lambda copy: sum(copy.history.values()))  # It has seen the most changes.
        its_files = are_kept(ledger.content_of(other), Patterns(other.own_patterns))
        theirs, newests = project_of(other.folder), project_of(newest.folder)
        for name in set(its_files) - set(are_kept(its_files, Patterns(newest.own_patterns))):
            if name not in sources or last_change(theirs, [name]) >= last_change(newests, [name]):
                sources[name] = other
    return sources


def put_aside(ledger: Ledger, copy: Copy) -> dict[str, Any]:
    """Return the name of the `folder` in which its `files` now lie."""
    folder, content = copy.folder, ledger.content_of(copy)
    if not ledger.is_set_aside(copy):
        names = [name for name, found in content.items() if found.is_on_disk()]
        folder = set_aside(ledger.layout, copy.folder, in_project(names), is_removed_next=False)
        if folder not in ledger.copies:
            ledger.overrule(folder)
        copy.duplicated.update(names)
    return {"folder": os.path.basename(folder), "files": content}


def where_it_lies(ledger: Ledger, aside: dict[str, Any]) -> str:
    return project_of(os.path.join(ledger.layout.set_aside, aside["folder"]))


def _overrule(ledger: Ledger, losers: list[Copy], newest: Copy) -> None:
    distinct: list[Copy] = []
    repeated: list[Copy] = []
    for loser in reversed(losers):
        is_repeated = any(ledger.content_of(loser) == ledger.content_of(other) for other in distinct)
        (repeated if is_repeated else distinct).insert(0, loser)
    for loser in distinct:
        ledger.restorable = put_aside(ledger, loser)
        way_back = "\nTo have those instead, run the program with --pyempaq-action=restore."
        tell(
            ledger.pack,
            f"your files were changed in two places. Those of {title_of(newest.folder)} are in use. "
            f"Those of {title_of(loser.folder)} lie in {where_it_lies(ledger, ledger.restorable)}"
            + (way_back if loser is distinct[-1] else ""),
        )
    for loser in repeated:
        loser.duplicated.update(ledger.content_of(loser))


def _record_arrival(ledger: Ledger, own: Copy, journal: dict[str, Any]) -> None:
    wanted = fingerprints_from_json(journal["files"])
    for history in journal["histories"]:
        own.take_in(history)
    ledger.restorable = journal.get("restorable", ledger.restorable)
    replaced = ledger.content_of(own)
    own.files = {**{name: found for name, found in own.files.items() if name not in replaced}, **wanted}
    own.changed_in.update({name: Change(*change) for name, change in journal["changed_in"].items()})
    ledger.read_files(own)
    own.date_new_files()
    for name, folder in journal["sources"].items():
        source = ledger.copies.get(folder)
        if source is own:
            continue
        has_arrived = name in own.files and own.files[name].content == wanted[name].content
        is_source_as_it_was = source is not None and source.files.get(name) == wanted[name]
        if has_arrived:
            own.duplicated.add(name)
        if source and has_arrived and is_source_as_it_was:
            source.duplicated.add(name)
        elif source:
            source.duplicated.discard(name)
    ledger.save()


def finish_arrival(ledger: Ledger) -> None:
    own = ledger.copy_in(ledger.layout.install)
    with arrived(own.folder, ledger.pack) as journal:
        if "histories" in journal:  # What comes from a twin has none, since those are no kept files.
            _record_arrival(ledger, own, journal)
        misfits = journal["misfits"]
        if misfits:
            where = journal["sources"].get(misfits[0], "the version that it comes from")
            names = first_few(misfits)
            tell(ledger.pack, f"{names} stays in {where}, since this version uses that name in another way.")


@contextlib.contextmanager
def replacing_own_files(ledger: Ledger, sources: dict[str, Copy]) -> Iterator[dict[str, Any]]:
    """The block runs once the new files are gathered. It saves the old ones, and gives the journal its `histories`."""
    own = ledger.copy_in(ledger.layout.install)
    wanted = {name: source.files[name] for name, source in sources.items()}
    shipped = ledger.project_in(own.folder).shipped.names()
    deletable = [name for name in shipped if not is_needed_to_start(ledger.pack, name)]
    change = difference(ledger.content_of(own), wanted, deletable)
    facts = {
        **change._asdict(),
        "files": wanted,
        "sources": {name: source.folder for name, source in sources.items()},
        "changed_in": {name: source.changed_in[name] for name, source in sources.items()},
    }
    if not any(change):  # With no journal, a kill cannot keep other installs from taking these files.
        yield facts
        _record_arrival(ledger, own, facts)
        return
    projects = {source: project_of(source.folder) for source in set(sources.values())}
    with gathered(own.folder, {name: path_of(projects[sources[name]], name) for name in change.arriving}) as journal:
        journal.update(facts)
        yield journal
        ledger.save()
    finish_arrival(ledger)


def take(ledger: Ledger, newest: Copy, copies: list[Copy], losers: list[Copy]) -> None:
    own = ledger.copy_in(ledger.layout.install)
    with replacing_own_files(ledger, _sources(ledger, newest, copies)) as journal:
        _overrule(ledger, losers, newest)
        leaving = {name: own.files[name] for name in journal["leaving"] if name in own.files}
        # A file is dropped only if this runtime has copied it on. What a released pack has copied is not certain.
        if own.has_unique_files(names_with_content(leaving)):
            where = where_it_lies(ledger, put_aside(ledger, own))
            title = title_of(newest.folder)
            tell(ledger.pack, f"the newer files of {title} are in use. The earlier ones lie in {where}")
        journal["histories"] = [copy.history for copy in copies]
