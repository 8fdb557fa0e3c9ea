# zsh, which `curl ... | zsh` would use, runs a function's exit trap when that function returns.
[ -z "${ZSH_VERSION:-}" ] || emulate sh

is_on() {
  case $1 in '' | 0 | [Ff][Aa][Ll][Ss][Ee] | [Nn][Oo]) return 1 ;; esac
}

# As the runtime's ui/audience.py decides it.
sees_no_terminal() {
  if [ -t 0 ] || [ -t 2 ]; then
    return 1
  elif [ -n "${PYEMPAQ_GUI+set}" ]; then
    is_on "$PYEMPAQ_GUI"
  elif is_on "${CI:-}"; then
    return 1
  elif [ "$1" = macos ]; then
    [ -z "${SSH_CONNECTION+set}" ]
  else
    [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]
  fi
}

# A script that may have been double-clicked sets $shows_dialogs.
fail() {
  printf '%s: %s\n' "$name" "$2" >&2
  if [ "${shows_dialogs:-}" = true ] && sees_no_terminal "$system"; then
    if [ "$system" = macos ]; then
      osascript -e 'on run argv' -e activate -e 'display alert (item 1 of argv) message (item 2 of argv)' -e 'end run' -- "$name" "$2"
    else
      zenity --error --no-markup --title "$name" --text "$2" || kdialog --title "$name" --error "$2"
    fi >/dev/null 2>&1 &
  fi
  exit "$1"
}

has() { command -v "$1" >/dev/null 2>&1; }

detect_system() {
  home=$HOME xdg=${XDG_DATA_HOME:-}
  case $xdg in /*) ;; *) xdg= ;; esac
  # Under sudo, root must not leave folders of its own in the user's home.
  if [ -d "$home" ] && [ ! -O "$home" ] && [ "$(id -u)" = 0 ]; then home=~root xdg=; fi
  if [ "$(uname -s)" = Darwin ]; then
    system=macos data=$home/Library/Application\ Support
    # Finder starts programs with a short PATH.
    PATH=$PATH:/opt/homebrew/bin:/usr/local/bin:/Library/Frameworks/Python.framework/Versions/Current/bin
  else
    system=linux data=${xdg:-$home/.local/share}
  fi
}

remove_at_exit() {
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' HUP INT TERM
}

# Sets $folder, for the Python whose digest is $sha256. The argument is the base folder, unless the user names one.
locate_python_folder() {
  base=${PYEMPAQ_UNPACK_BASE_PATH:-$1}
  if [ -n "${PYEMPAQ_UNPACK_BASE_PATH:-}" ]; then
    [ -e "$base" ] || fail 65 "PYEMPAQ_UNPACK_BASE_PATH is $base, which does not exist."
    [ -d "$base" ] || fail 66 "PYEMPAQ_UNPACK_BASE_PATH is $base, which is not a folder."
    base=$(CDPATH='' cd -- "$base" && pwd)
  fi
  # The pack's own place for it, so that uninstalling removes it.
  folder=$base/.shared/$name/python-$(printf %.20s "$sha256")
}

sha256_of_input() {
  if has sha256sum; then sha256sum; else shasum -a 256; fi | head -c 64
}
