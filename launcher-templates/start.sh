#!/bin/sh
# Starts the program beside this file with a Python that is here, or else fetches one.
name=@NAME@
here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)/@RESOURCES@

@PYTHON@
detect_system
if [ -z "${_PYEMPAQ_LINKED:-}" ]; then
  # Finder starts programs with no terminal.
  if [ "$system @TERMINAL@ $PPID" = "macos true 1" ]; then exec open -a Terminal "$0"; fi
  if [ ! -t 0 ] && [ ! -t 2 ] && [ -z "${CI:-}" ]; then
    if [ "$system $PPID" = "macos 1" ] || [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then export _PYEMPAQ_UNSEEN=1; fi
  fi
fi
find_python
export _PYEMPAQ_LAUNCHED=1
exec "$python" "$here/$name.pyz" "$@"
