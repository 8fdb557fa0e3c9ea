"""Note each exception that a program under the smoke test reports, and who reports it.

The test copies this file to a folder on PYTHONPATH as sitecustomize.py, so every Python of the run loads it. It imports
nothing new at the start, since a project may have a module of its own under a standard name.
src/smoke/watch/witness.ts reads the notes, and src/smoke/cases/causes.ts judges them.
"""

import builtins
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType, ModuleType
    from typing import Any

FOLDER = os.path.dirname(__file__)
NOTES = os.path.join(FOLDER, "notes")
PROJECT = "PYEMPAQ_PROJECT_DIR"
IN_PROGRAM = "_PYEMPAQ_SMOKE_PROGRAM"
IS_CHILD = IN_PROGRAM in os.environ
LONGEST_MESSAGE = 500


def describe(error: BaseException) -> str:
    """As in the last line of its traceback."""
    kind = type(error)
    name = kind.__qualname__
    if kind.__module__ not in ("builtins", "__main__"):
        name = f"{kind.__module__}.{name}"
    message = str(error.msg if isinstance(error, SyntaxError) else error)
    first_line = (message.splitlines() or [""])[0][:LONGEST_MESSAGE]
    return f"{name}: {first_line}" if first_line else name


def frames_of(error: BaseException) -> "list[FrameType]":
    """The one that caught it comes first."""
    frames = []
    entry = error.__traceback__
    while entry:
        frames.append(entry.tb_frame)
        entry = entry.tb_next
    return frames


def package_of(frame: "FrameType") -> str:
    return str(frame.f_globals.get("__name__")).split(".")[0]


def append_to_notes(text: str) -> None:
    with open(NOTES, "ab") as file:
        file.write(text.encode("utf-8", "replace"))


def note(how: str, exception: str, reporter: str = "", left_project: bool = False) -> None:
    fields = [how, reporter, str(IS_CHILD), str(left_project), exception]
    append_to_notes("\t".join(fields) + "\n")


def never_failing(work: "Callable[..., None]") -> "Callable[..., None]":
    """A full disk, or an exception whose own __str__ fails, must not change what the program does."""

    def attempt(*args: object) -> None:
        try:
            work(*args)
        except Exception:
            pass

    return attempt


@never_failing
def note_uncaught(error: object) -> None:
    if isinstance(error, Exception):
        note("uncaught", describe(error))


def on_audit(event: str, args: "tuple[Any, ...]") -> None:
    """These two events come even if the program has set hooks of its own. Python 3.7 has neither."""
    if event == "sys.excepthook":
        note_uncaught(args[2])
    elif event == "sys.unraisablehook":
        error = args[1].exc_value
        frames = frames_of(error) if error else []
        # Many healthy programs have a finalizer that fails at their exit.
        if frames and frames[0].f_code.co_name != "__del__":
            note_uncaught(error)


def reporter_above(frame: "FrameType | None") -> str:
    """The package that asked for a traceback to be printed or logged."""
    packages: list[str] = []
    while frame:
        packages.insert(0, package_of(frame))
        frame = frame.f_back
    first_of_reporting = min(
        packages.index(name) for name in ("logging", "traceback", "sitecustomize") if name in packages
    )
    return packages[first_of_reporting - 1] if first_of_reporting > 0 else ""


@never_failing
def note_printed(error: Exception, frame: "FrameType") -> None:
    reporter, frames = reporter_above(frame), frames_of(error)
    project = os.environ[PROJECT]
    left_project = any(item.f_code.co_filename.startswith(project) and package_of(item) != reporter for item in frames)
    note("printed", describe(error), reporter, left_project)


def watch_printing(traceback: "Any") -> None:
    print_exception = traceback.print_exception

    def print_and_note(*args: object, **options: object) -> None:
        for argument in (*args, *options.values()):
            if isinstance(argument, Exception):
                note_printed(argument, sys._getframe())
        print_exception(*args, **options)

    traceback.print_exception = print_and_note


def watch_threads(threading: "Any") -> None:
    start = threading.Thread.start

    def start_watched(thread: "Any") -> None:
        run = thread.run

        def run_watched() -> None:
            try:
                run()
            except Exception as error:
                note_uncaught(error)
                raise

        thread.run = run_watched
        start(thread)

    threading.Thread.start = start_watched


def only_pauses(frame: "FrameType") -> bool:
    """Whether this call of input() throws its answer away, and is not all that a handler for one error does."""
    import ast

    with open(frame.f_code.co_filename, "rb") as file:
        nodes = list(ast.walk(ast.parse(file.read())))
    # Python 3.7 gives the line of a call's last argument.
    statements = [
        node
        for node in nodes
        if isinstance(node, ast.Expr) and frame.f_lineno in [getattr(part, "lineno", 0) for part in ast.walk(node)]
    ]
    for node in nodes:
        if isinstance(node, ast.ExceptHandler) and len(node.body) == 1 and node.body[0] in statements:
            if node.type and getattr(node.type, "id", "") not in ("Exception", "BaseException"):
                return False
    calls = [statement.value for statement in statements if isinstance(statement.value, ast.Call)]
    return any(getattr(call.func, "id", "") == "input" for call in calls)


@never_failing
def note_question(frame: "FrameType", error: object) -> None:
    if isinstance(error, Exception):
        note("paused" if only_pauses(frame) else "asked", describe(error))


def watch_questions() -> None:
    ask = builtins.input

    def note_and_ask(*prompt: object) -> str:
        note_question(sys._getframe(1), sys.exc_info()[1])
        return ask(*prompt)

    builtins.input = note_and_ask


def claim_ports(socket: "Any") -> None:
    """Wine names the owner of a listening port only after that process has read such an option of its socket."""
    listen = socket.socket.listen

    def listen_and_claim(listener: "Any", *backlog: int) -> None:
        listen(listener, *backlog)
        never_failing(listener.getsockopt)(socket.IPPROTO_TCP, socket.TCP_NODELAY)

    socket.socket.listen = listen_and_claim


WATCHERS: "dict[str, Callable[..., None]]" = {"traceback": watch_printing, "threading": watch_threads}
if sys.platform == "win32":
    WATCHERS["socket"] = claim_ports


class WatchOnImport:
    """Leaves the search to the other finders, and hands the module to its watcher once it has run."""

    def find_spec(self, name: str, path: "Any" = None, target: "Any" = None) -> "Any":
        if name not in WATCHERS:
            return None
        others = [finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec")]
        spec: Any = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        if spec and getattr(spec.loader, "name", None) == name:  # Such a loader serves this module alone.
            execute = spec.loader.exec_module

            def execute_and_watch(module: "ModuleType") -> None:
                execute(module)
                never_failing(WATCHERS[name])(module)

            spec.loader.exec_module = execute_and_watch
        return spec


def load_hidden_namesake() -> None:
    """This Python may have a sitecustomize of its own."""
    sys.path[:] = [folder for folder in sys.path if folder != FOLDER]
    this_module = sys.modules.pop(__name__)
    try:
        __import__(__name__)
    except ImportError:
        pass
    finally:
        sys.modules.setdefault(__name__, this_module)


def main() -> None:
    if PROJECT in os.environ:  # The pack's own start is over.
        os.environ[IN_PROGRAM] = "1"
        never_failing(append_to_notes)("")
    if sys.version_info >= (3, 8):
        sys.addaudithook(on_audit)
    for name, watch in WATCHERS.items():
        if name in sys.modules:
            never_failing(watch)(sys.modules[name])
    sys.meta_path.insert(0, WatchOnImport())
    watch_questions()
    load_hidden_namesake()


main()
