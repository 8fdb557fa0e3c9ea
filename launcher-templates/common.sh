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

# Takes flock(2) on descriptor 9, shared (-s) or not (-x). It fails on a disk without locks. macOS has no flock command.
lock() (
  PATH=${PATH:+$PATH:}/usr/bin:/bin
  ! has flock || exec flock "$1" 9
  exec perl -e 'open(my $file, "<&=", 9) or exit 1; exit !flock($file, $ARGV[0] eq "-s" ? 1 : 2)' -- "$1"
) 2>/dev/null

# Puts a Python into $folder, under the lock that the runtime takes too. docs/architecture.md describes the locks.
# The arguments name two functions: one tells whether it is there, and one fills $work/files or fails.
unpack_once() (
  unwritable="Check that disk's space and permissions, or set PYEMPAQ_UNPACK_BASE_PATH to a folder that you can write to."
  until
    problem=$({ umask 077 && mkdir -p "$folder" && true >>"$folder/setup.lock"; } 2>&1) ||
      fail 68 "could not set up ($problem). $unwritable"
    exec 9<>"$folder/setup.lock"
    if lock -x; then is_alone=true; else is_alone=false; fi
    [ -f "$folder/setup.lock" ] # Its last holder may have removed the folder.
  do :; done
  ! "$1" || exit 0
  if "$is_alone"; then
    for left in "$folder"/*; do [ "$left" = "$folder/setup.lock" ] || rm -rf "$left"; done
  fi
  work=$(mktemp -d "$folder/unpacking.XXXXXX" 2>/dev/null) && mkdir "$work/files" ||
    fail 68 "could not set up (cannot write to $folder). $unwritable"
  remove_at_exit
  "$2"
  "$1" || { rm -rf "$folder/ready" "$folder/files" && mv "$work/files" "$folder/files" && true >"$folder/ready"; } ||
    fail 68 "could not set up in $folder. $unwritable"
)

# Keeps any clean-up away from the Python in a folder, until the runtime closes descriptor 9. It fails if that Python has just gone.
claim_python() {
  if { true <&9; } 2>/dev/null; then return 0; fi # The descriptor is the user's.
  if { command exec 9<"$1"; } 2>/dev/null; then
    lock -s
    [ -f "$1/ready" ] || { exec 9<&- && return 1; }
    export _PYEMPAQ_CLAIM=9
  fi
  [ -f "$1/ready" ]
}
