"""Do an action, and show its answer to a user who has no terminal."""

from __future__ import annotations

from ..conductor import Conductor
from ..errors import Failure
from ..install.layout import Layout
from ..pythons.choose import choose_python
from ..pyz import Pack
from ..ui import progress
from ..ui.alert import alert
from ..ui.audience import Audience, audience
from ..ui.console import shown


def _act(action: str, pack: Pack, layout: Layout) -> int:
    """Each is imported when needed, since nothing in a zip is compiled ahead."""
    if action == "info":
        from .info import show_info

        return show_info(pack, layout)
    if action in ("prune", "uninstall"):
        from .clean_up import prune, uninstall

        return prune(pack, layout) if action == "prune" else uninstall(pack, layout)
    if action == "purge":
        from .purge import purge

        return purge(pack, layout)
    if action in ("check", "update"):
        publish = pack.metadata["publish"]
        if not publish:
            raise Failure("its author has not said where new versions are published, so it cannot update itself.")
        from .update import check, update

        return check(pack, publish) if action == "check" else update(pack, layout, publish)
    if action == "rollback":
        from .rollback import rollback

        return rollback(pack, layout)

    choice = choose_python(pack, layout)
    conductor = Conductor(pack, layout, choice)
    if action == "link":
        from .link import link

        link(conductor)
    elif action == "restore":
        from .restore import restore

        restore(conductor)
    elif pack.metadata["desktop"]:
        from .download import open_download

        open_download(conductor, is_asked=True)
    else:
        conductor.ensure(check_everything=True)
    choice.leave_pointer(layout)
    return 0


def run_action(action: str, pack: Pack, layout: Layout) -> int:
    """Return the exit code."""
    status = _act(action, pack, layout)
    progress.finish()
    if shown and audience() is Audience.DESKTOP:  # An action needs an argument, so no double-click asks for one.
        alert(pack.title(), "\n".join(shown), wait=True)
    return status
