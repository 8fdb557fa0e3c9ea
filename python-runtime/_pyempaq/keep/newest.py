"""Decide which copy of the kept files is the newest, and bring it to the running pack's install."""

from __future__ import annotations

import os

from ..install.layout import PAYLOAD
from ..install.set_aside import set_aside
from ..linking.versions import Versions
from ..system.files import names_in
from ..ui.console import first_few
from ..ui.notice import tell
from .arrival import arrived, gathered
from .files import empty_folders, kept_names, last_change, matching_files, path_in
from .ledger import Copy, Ledger
from .titles import title_of


def _names(ledger: Ledger, copy: Copy) -> list[str]:
    """Those of a copy's files that the running pack keeps."""
    return sorted(matching_files(copy.folder, ledger.pack.metadata["keep"]) & set(copy.files))


def _content(ledger: Ledger, copy: Copy) -> dict[str, list[int]]:
    return {name: copy.files[name] for name in _names(ledger, copy)}


def _pick(ledger: Ledger, rivals: list[Copy]) -> Copy:
    """Of copies that have all changed, the one that the user most likely takes for their data."""
    versions = Versions(ledger.layout)

    def merit(copy: Copy) -> tuple[bool, bool, float, bool]:
        is_linked = bool(versions.commands) and os.path.basename(copy.folder).startswith(versions.current["name"])
        is_own = copy.folder == ledger.layout.install
        return not copy.is_stopgap, is_linked, last_change(copy.folder, copy.files), is_own

    return max(rivals, key=merit)


def _sources(ledger: Ledger, newest: Copy, copies: list[Copy]) -> dict[str, Copy]:
    """The copy that each file comes from. A version that keeps less than this one has not been given the rest."""
    sources = dict.fromkeys(_names(ledger, newest), newest)
    if not newest.declared or set(ledger.pack.metadata["keep"]) <= set(newest.declared):
        return sources
    keeping_more = [copy for copy in copies if not set(copy.declared) <= set(newest.declared)]
    if keeping_more:
        other = max(keeping_more, key=lambda copy: sum(copy.history.values()))
        rest = matching_files(other.folder, other.declared) - matching_files(other.folder, newest.declared)
        for name in rest.intersection(_names(ledger, other)):
            if last_change(other.folder, [name]) >= last_change(newest.folder, [name]):
                sources[name] = other
    return sources


def _put_aside(ledger: Ledger, copy: Copy) -> str:
    """Return the folder in which the user finds the files."""
    folder, names = copy.folder, _names(ledger, copy)
    if not ledger.is_set_aside(copy):
        folder = set_aside(ledger.layout, copy.folder, [f"{PAYLOAD}/{name}" for name in names])
        ledger.overrule(folder)
        copy.duplicated.update(names)
    return os.path.join(folder, PAYLOAD)


def _overrule(ledger: Ledger, losers: list[Copy], newest: Copy) -> None:
    saved = []
    for loser in losers:
        content = _content(ledger, loser)
        if content in saved:
            loser.duplicated.update(content)
            continue
        saved.append(content)
        tell(
            ledger.pack,
            f"your files were changed in two places. Those of {title_of(newest.folder)} are in use. "
            f"Those of {title_of(loser.folder)} lie in {_put_aside(ledger, loser)}",
        )


def finish_arrival(ledger: Ledger) -> None:
    own = ledger.copy_in(ledger.layout.install)
    with arrived(own.folder, ledger.pack) as journal:
        if "histories" in journal:
            for history in journal["histories"]:
                own.take_in(history)
            ledger.read_files(own)
            own.duplicated = set()
            for name in set(journal["sources"]) - set(journal["misfits"]):
                source = ledger.copies.get(journal["sources"][name])
                if source and source is not own and source.files.get(name) == journal["files"][name]:
                    source.duplicated.add(name)
                    own.duplicated.add(name)
            ledger.save()
        if journal["misfits"]:
            where = journal["sources"][journal["misfits"][0]]
            names = first_few(journal["misfits"])
            tell(ledger.pack, f"{names} stays in {where}, since this version uses that name in another way.")


def _take(ledger: Ledger, newest: Copy, copies: list[Copy], losers: list[Copy]) -> None:
    own, patterns = ledger.copy_in(ledger.layout.install), ledger.pack.metadata["keep"]
    sources = _sources(ledger, newest, copies)
    wanted = {name: source.files[name] for name, source in sources.items()}
    present = _content(ledger, own)
    differing = {name: sources[name].folder for name in wanted if wanted[name] != present.get(name)}
    leaving = sorted(set(present) - set(wanted))
    replaced = [name for name in present if present[name] != wanted.get(name)]

    with gathered(own.folder, differing, leaving, empty_folders(newest.folder, patterns)) as journal:
        _overrule(ledger, losers, newest)
        # What has come from this copy is known for certain only if it was handed on here, and not by a released pack.
        if own.has_unique_files(replaced):
            where = _put_aside(ledger, own)
            tell(
                ledger.pack, f"the newer files of {title_of(newest.folder)} are in use. The earlier ones lie in {where}"
            )
        ledger.save()
        folders = {name: source.folder for name, source in sources.items()}
        journal.update(histories=[copy.history for copy in copies], sources=folders, files=wanted)
    finish_arrival(ledger)


def _consider_unknown_set_asides(ledger: Ledger) -> None:
    """A pack that keeps no ledger sets aside only what differs, so such a folder may not be a whole set."""
    layout, patterns = ledger.layout, ledger.pack.metadata["keep"]
    unknown = [
        os.path.join(layout.set_aside, name) for name in names_in(layout.set_aside) if name not in ledger.overruled
    ]
    unknown = [folder for folder in unknown if folder not in ledger.copies and os.path.isdir(path_in(folder, ""))]
    changed_at = {folder: last_change(folder, kept_names(folder, patterns, ledger.pack)) for folder in unknown}
    if not any(changed_at.values()):
        return
    latest = max(unknown, key=lambda folder: changed_at[folder])
    in_use_since = max(last_change(copy.folder, copy.files) for copy in ledger.copies.values())
    if not any(copy.history for copy in ledger.copies.values()):
        ledger.look_for_change(ledger.copy_in(latest))
    elif changed_at[latest] > in_use_since:
        tell(ledger.pack, f"files that are newer than those in use were set aside in {os.path.join(latest, PAYLOAD)}")
    for folder in unknown:
        if changed_at[folder] and folder not in ledger.copies:
            ledger.overrule(folder)


def _may_be_ahead(ledger: Ledger, own: Copy, install: str) -> bool:
    """Of a program that is open, only what it had at its last start is known."""
    other = ledger.copies.get(install)
    if other is None or own.is_stopgap:
        return True
    return not (own.includes(other) if other.is_stopgap else own.supersedes(other))


def _catch_up(ledger: Ledger, own: Copy, copies: list[Copy]) -> None:
    rivals = [copy for copy in copies if not any(other.supersedes(copy) for other in copies)]
    if not all(own.includes(copy) for copy in rivals):
        newest = _pick(ledger, rivals)
        diverged = [copy for copy in rivals if not newest.includes(copy)]
        losers = [copy for copy in diverged if _content(ledger, copy) not in ({}, _content(ledger, newest))]
        _take(ledger, newest, copies, losers)
    for copy in filter(ledger.is_set_aside, copies):
        ledger.overrule(copy.folder)


def bring_newest(ledger: Ledger, is_open: dict[str, bool], stays_behind: bool) -> list[str]:
    """Return the installs whose open programs may keep the newest files from arriving.

    With `stays_behind`, as after a rollback, only the installs of this version count.
    """
    layout, own = ledger.layout, ledger.copy_in(ledger.layout.install)
    installs = [install for install in is_open if layout.is_this_version(install) or not stays_behind]
    if not stays_behind and not any(is_open.values()):
        _consider_unknown_set_asides(ledger)
    copies = [ledger.copies[install] for install in installs if not is_open[install]]
    if not stays_behind:
        copies += filter(ledger.is_set_aside, ledger.copies.values())

    if not is_open[own.folder]:
        _catch_up(ledger, own, copies)
    is_behind = not all(own.includes(copy) for copy in copies)
    others = [install for install in installs if is_open[install] and install != own.folder]
    own.is_stopgap = (is_behind and own.is_stopgap) or any(_may_be_ahead(ledger, own, install) for install in others)
    ledger.save()
    return [*others, own.folder] if is_behind else others
