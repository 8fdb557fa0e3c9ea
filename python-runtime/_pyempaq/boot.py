"""Load the cold path, or say why this Python cannot. Python 2.7 gets this far, so this keeps to the old syntax."""

import os
import sys

# As in errors.py, which Python 2.7 cannot parse.
RESTRICTION_NOT_MET = 64
SETUP_FAILED = 68


def is_damaged(pyz):  # type: (str) -> bool
    """zipimport checks no checksum, so a changed byte can pass for a module that this Python lacks."""
    try:
        from zipfile import ZipFile
    except ImportError:
        return False
    with ZipFile(pyz) as pack:
        return pack.testzip() is not None


def _compile_each_module_once():  # type: () -> None
    """From 3.8 on, zipimport compiles each module a second time just to tell its file name."""
    from zipimport import zipimporter

    usual = zipimporter.get_filename

    def get_filename(importer, module):  # type: (zipimporter, str) -> str
        if not module.startswith("_pyempaq."):
            return usual(importer, module)
        path = os.path.join(importer.archive, *module.split("."))
        return os.path.join(path, "__init__.py") if importer.is_package(module) else path + ".py"

    is_written_in_python = hasattr(usual, "__code__")
    if is_written_in_python:
        zipimporter.get_filename = get_filename  # type: ignore[assignment, method-assign]


def _start_cold_path(pyz):  # type: (str) -> None
    _compile_each_module_once()
    if os.environ.get("_PYEMPAQ_STANDALONE"):
        from .in_process import put_pythonpath_last

        put_pythonpath_last()
    try:
        from .cold import main
    except ImportError as error:
        is_own_module = not error.name or error.name.startswith("_pyempaq")
        if is_own_module or is_damaged(pyz):
            raise
        sys.stderr.write("%s: this Python is incomplete (%s). Install a full one.\n" % (sys.argv[0], error))
        sys.exit(SETUP_FAILED)
    sys.exit(main())


def _leave_old_python(pyz):  # type: (str) -> None
    """Hand over to a Python that fits, or say which one is needed."""
    import json

    from .restrictions import describe

    zip_importer = globals()["__loader__"]
    metadata = json.loads(zip_importer.get_data(pyz + "/metadata.json").decode("utf-8"))
    if metadata["python"] and metadata["python"]["find"]:
        from .pythons.find import installed_pythons
        from .pythons.hand_over import hand_over

        fitting = list(installed_pythons(pyz))
        if fitting:
            best = min(fitting, key=lambda candidate: len(candidate.flaws))
            hand_over([best.executable, pyz], install_name="")
    sys.stderr.write(
        "%s needs %s; this is %d.%d. Get it at https://www.python.org/downloads/\n"
        % (os.path.basename(pyz), str(describe(metadata)), sys.version_info[0], sys.version_info[1])
    )
    sys.exit(RESTRICTION_NOT_MET)


def boot():  # type: () -> None
    """Never returns."""
    pyz = os.path.dirname(os.path.dirname(__file__))
    if sys.version_info >= (3, 7):
        _start_cold_path(pyz)
    else:
        _leave_old_python(pyz)
