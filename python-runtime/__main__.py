# Any Python from 2.7 must be able to parse this file.
import os
import sys

ACTION_FLAG = "--pyempaq-action"
COLD_PATH_VARIABLES = ("PYEMPAQ_ACTION", "PYEMPAQ_DEBUG", "PYEMPAQ_EPHEMERAL")
# Exit codes. errors.py has them too, but it may be the very file that is damaged.
SETUP_FAILED = 68
DAMAGED = 69
ENDED_BY_CTRL_C = 130

try:
    if len(sys.argv) > 1 and sys.argv[1].partition("=")[0] == ACTION_FLAG:
        action = sys.argv.pop(1).partition("=")[2]
        os.environ["PYEMPAQ_ACTION"] = action or "?"  # cold.py refuses an empty action.
    is_usual = not any(os.environ.get(name) for name in COLD_PATH_VARIABLES)
    if sys.version_info >= (3, 7) and is_usual:
        from _pyempaq.warm import start_installed

        start_installed()
    from _pyempaq.boot import boot

    boot()
except KeyboardInterrupt:
    sys.exit(ENDED_BY_CTRL_C)
except Exception as error:
    if getattr(error, "errno", 0):  # zipimport's own errors have none.
        sys.stderr.write("%s: could not start: %s\n" % (sys.argv[0], error))
        sys.exit(SETUP_FAILED)
    sys.stderr.write("%s: this file is damaged (%r). Download it again.\n" % (sys.argv[0], error))
    sys.exit(DAMAGED)
