#!/bin/sh
# Starts the program beside this file with a Python that is here, or else fetches one.
name=@NAME@
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)/@RESOURCES@

@PYTHON@
detect_system
if [ -z "${_PYEMPAQ_LINKED:-}" ]; then
  # Finder starts programs with no terminal.
  if [ "$system @TERMINAL@ $PPID" = "macos true 1" ]; then exec open -a Terminal "$0"; fi
  shows_dialogs=true
fi
find_python
export _PYEMPAQ_LAUNCHED=1
exec "$python" "$here/$name.pyz" "$@"
