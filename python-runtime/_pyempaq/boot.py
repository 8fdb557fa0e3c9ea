"""Load the cold path, or say why this Python cannot. Python 2.7 gets this far, so this keeps to the old syntax."""

import os
import sys


def is_damaged(pyz):  # type: (str) -> bool
    """zipimport checks no checksum, so a changed byte can pass for a module that this Python lacks."""
    try:
        from zipfile import ZipFile
    except ImportError:
        return False
    with ZipFile(pyz) as pack:
        return pack.testzip() is not None


def boot():  # type: () -> None
    """Never returns."""
    pyz = os.path.dirname(os.path.dirname(__file__))
    if sys.version_info >= (3, 7):
        try:
            from .cold import main
        except ImportError as error:
            if (error.name or "_pyempaq").startswith("_pyempaq") or is_damaged(pyz):
                raise
            sys.stderr.write("%s: this Python is incomplete (%s). Install a full one.\n" % (sys.argv[0], error))
            sys.exit(68)
        sys.exit(main())

    import json

    from .restrictions import describe

    metadata = json.loads(globals()["__loader__"].get_data(pyz + "/metadata.json").decode("utf-8"))
    if metadata["python"] and metadata["python"]["find"]:
        from .pythons.find import installed_pythons
        from .pythons.hand_over import hand_over

        fitting = list(installed_pythons(pyz))
        if fitting:
            best = min(fitting, key=lambda candidate: len(candidate.flaws))
            hand_over([best.executable, pyz], "")
    sys.stderr.write(
        "%s needs %s; this is %d.%d. Get it at https://www.python.org/downloads/\n"
        % (os.path.basename(pyz), str(describe(metadata)), sys.version_info[0], sys.version_info[1])
    )
    sys.exit(64)
