# Any Python from 2.7 must be able to parse this file.
import os
import sys

try:
    if sys.version_info >= (3, 7):
        # Not an import, which from a zip compiles a module twice.
        exec(globals()["__loader__"].get_data(os.path.dirname(__file__) + "/_pyempaq/warm.py"))
        if not any(os.environ.get("PYEMPAQ_" + name) for name in ("ACTION", "DEBUG", "EPHEMERAL")):
            globals()["start_installed"]()
    from _pyempaq import boot

    boot()
except KeyboardInterrupt:
    sys.exit(130)
except Exception as error:
    if getattr(error, "errno", 0):  # zipimport's own errors have none.
        sys.stderr.write("%s: could not start: %s\n" % (sys.argv[0], error))
        sys.exit(68)
    sys.stderr.write("%s: this file is damaged (%r). Download it again.\n" % (sys.argv[0], error))
    sys.exit(69)
