"""A program is its name and its publisher. A namesake from elsewhere gets neither its commands nor its data."""

from __future__ import annotations

import os

from ..errors import Failure
from ..pyz import CONTENT_ID_LENGTH, Pack
from ..system.files import read_json, remove, write_atomically, write_json
from ..variables import SWITCH, read_variable
from .layout import INSTALLATION_FILE, Layout, make_project_folder, version_name_of
from .locks import setup_lock


def publisher_of(pack: Pack) -> str | None:
    publish = pack.metadata.get("publish")  # Format 1 has no such key.
    return publish["url"].rstrip("/").lower() if publish else None


def _record_file(layout: Layout) -> str:
    return os.path.join(layout.records, "publishers.json")


def _refusal_file(layout: Layout) -> str:
    return os.path.join(layout.records, "refused")


def _publishers_of_packs(layout: Layout) -> list[str]:
    """A released pack leaves no record, so the packs that made the installs are asked, where they are still around."""
    paths = layout.stored_packs()
    paths += [read_json(os.path.join(install, INSTALLATION_FILE)).get("pyz_path", "") for install in layout.installs()]
    installed_versions = {version_name_of(install) for install in layout.installs()}
    found = set()
    for path in filter(os.path.isfile, paths):
        try:
            pack = Pack(path)
        except (Failure, OSError):
            continue
        pack.close()
        content_id = pack.metadata["install"][-CONTENT_ID_LENGTH:]
        if f"{pack.name}-{content_id}" not in installed_versions:
            continue  # A later download has taken the file's place.
        publisher = publisher_of(pack)
        if publisher:
            found.add(publisher)
    return sorted(found)


def known_publishers(layout: Layout) -> list[str]:
    """More than one if the program has moved."""
    return list(read_json(_record_file(layout))) or _publishers_of_packs(layout)


def _has_user_let_in(layout: Layout) -> bool:
    """Whether they have taken the record away, as a refusal has told them to."""
    return os.path.exists(_refusal_file(layout)) and not os.path.exists(_record_file(layout))


def refuse_namesake(pack: Pack, layout: Layout) -> None:
    """What the program's own update or rollback brings is the same program, wherever it is published now."""
    known = known_publishers(layout) if layout.has_files() else []
    is_brought = read_variable(SWITCH) in ("update", "rollback")
    if not known or publisher_of(pack) in known or is_brought or _has_user_let_in(layout):
        return
    make_project_folder(layout.records)
    with setup_lock(layout.records):
        write_json(_record_file(layout), dict.fromkeys(known_publishers(layout), True))
        write_atomically(_refusal_file(layout), b"")
    way = f"rename {_record_file(layout)}, and this one takes over its data"
    if layout.installs():
        way = f"run the one that you have with --pyempaq-action=update. If that no longer works, {way}"
    raise Failure(
        f"this {pack.name} comes from {publisher_of(pack)}, but the {pack.name} that has its files in {layout.base} "
        f"comes from {known[-1]}. Nothing has changed. If the program has moved, {way}. "
        "To have both, set PYEMPAQ_UNPACK_BASE_PATH and PYEMPAQ_BIN_DIR to other folders."
    )


def record_publisher(pack: Pack, layout: Layout) -> None:
    """The record stays for as long as any of the program's data does."""
    publisher = publisher_of(pack)
    if publisher and publisher not in read_json(_record_file(layout)):
        make_project_folder(layout.records)
        with setup_lock(layout.records):
            earlier = known_publishers(layout) if layout.has_files() else []
            write_json(_record_file(layout), dict.fromkeys([*earlier, publisher], True))
            remove(_refusal_file(layout))
