# Any Python from 2.7 must be able to parse this file.
import os
import sys

try:
    if sys.argv[1:] and sys.argv[1].startswith("--pyempaq-action="):
        os.environ["PYEMPAQ_ACTION"] = sys.argv.pop(1).partition("=")[2] or "?"
    if sys.version_info >= (3, 7) and not any(
        map(os.environ.get, ("PYEMPAQ_ACTION", "PYEMPAQ_DEBUG", "PYEMPAQ_EPHEMERAL"))
    ):
        from _pyempaq.warm import start_installed

        start_installed()
    from _pyempaq.boot import boot

    boot()
except KeyboardInterrupt:
    sys.exit(130)
except Exception as error:
    if getattr(error, "errno", 0):  # zipimport's own errors have none.
        sys.stderr.write("%s: could not start: %s\n" % (sys.argv[0], error))
        sys.exit(68)
    sys.stderr.write("%s: this file is damaged (%r). Download it again.\n" % (sys.argv[0], error))
    sys.exit(69)
