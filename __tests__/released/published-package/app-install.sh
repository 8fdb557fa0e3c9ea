#!/bin/sh
# Gets a Python, fetches the newest release of the program, checks its digest, and puts its commands on your PATH.
# Nothing runs before the last line, so a download that was cut short does nothing.
name='app'

# zsh, which `curl ... | zsh` would use, runs a function's exit trap when that function returns.
[ -z "${ZSH_VERSION:-}" ] || emulate sh

fail() {
  printf '%s: %s\n' "$name" "$2" >&2
  if [ -n "${_PYEMPAQ_UNSEEN:-}" ]; then
    if [ "$system" = macos ]; then
      osascript -e 'on run argv' -e activate -e 'display alert (item 1 of argv) message (item 2 of argv)' -e 'end run' -- "$name" "$2"
    elif [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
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

# Sets $folder, for the Python whose digest is $sha256.
locate_python_folder() {
  base=${PYEMPAQ_UNPACK_BASE_PATH:-$data/pyempaq}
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

get() {
  if has curl; then
    if [ -t 2 ]; then meter='-#'; else meter=-sS; fi
    curl -fLg "$meter" --connect-timeout 30 --speed-limit 1 --speed-time 30 -o "$2" "$1"
  else
    wget -q -T 30 -t 1 -O "$2" "$1"
  fi
}

# curl's own --retry does not cover a cut connection.
download() {
  get "$@" || get "$@" || get "$@" || fail 68 "could not download $1. Check the network, and that curl or wget is installed."
}

usable() {
  # Without Xcode's tools, this file on macOS only opens an installer.
  if [ "$system $(command -v "$1")" = "macos /usr/bin/python3" ]; then xcode-select -p >/dev/null 2>&1 || return; fi
  "$1" -I -c "import json, operator, sys, zipfile, zlib; operator.ge(sys.version_info, (3, 7)) or sys.exit(1); sys.exit(43 if 'windowsapps' in sys.base_prefix.lower() else 42)" </dev/null >/dev/null 2>&1
  [ $? = 42 ]
}

# Sets $python from an unpacked python-build-standalone tarball or PyBI.
find_in() {
  scripts=$(sed -n 's/^Pybi-Paths:.*"scripts": *"\([^"]*\)".*/\1/p' "$1/pybi-info/METADATA" 2>/dev/null)
  for python in "$1/python/bin/python3" "$1/$scripts/python"; do usable "$python" && return; done
}

fetch_python() {
  if [ -n "$mirrored" ]; then
    case $(ldd --version 2>&1) in
    *musl*) fail 64 "needs Python 3.7 or later, and the one that it can download does not run on musl, as in Alpine Linux. Install one with your package manager." ;;
    esac
    [ -z "${PYEMPAQ_PYTHON_MIRROR:-}" ] || url=${PYEMPAQ_PYTHON_MIRROR%/}/$mirrored
  fi
  (umask 077 && mkdir -p "$folder") && work=$(mktemp -d "$folder/launcher.XXXXXX") || fail 68 "cannot write to $folder."
  remove_at_exit
  archive=${here:-}/$file
  if [ -n "$url" ]; then
    archive=$work/download
    [ ! -t 2 ] || printf '%s: downloading Python\n' "$name" >&2
    download "$url" "$archive"
  fi
  [ "$(sha256_of_input <"$archive")" = "$sha256" ] || fail 68 "the download of Python is not the expected file: its SHA-256 differs."
  mkdir "$work/files"
  if [ "$(head -c 2 "$archive")" = PK ]; then unzip -q "$archive" -d "$work/files"; else tar -xf "$archive" -C "$work/files"; fi &&
    find_in "$work/files" || fail 68 "the download holds no Python that runs on this system."
  if ! find_in "$folder/files"; then rm -rf "$folder/files" && mv "$work/files" "$folder/files"; fi
  : >"$folder/ready"
  rm -rf "$work"
  find_in "$folder/files"
}

# Sets $python to one that is here, or else fetches one. Any will do, since the pack then picks a good one.
find_python() {
  unavailable="needs Python 3.7 or later. Install it with your package manager, or from https://www.python.org/downloads/"
  case ${PYEMPAQ_USE_PYTHON:-} in
  '')
    for python in python3 python python3.20 python3.19 python3.18 python3.17 python3.16 python3.15 python3.14 python3.13 python3.12 python3.11 python3.10 python3.9 python3.8 python3.7; do
      if has "$python" && usable "$python"; then return; fi
    done
    ;;
  download) unavailable="PYEMPAQ_USE_PYTHON is \"download\", but this program names no Python to download for this system." ;;
  *)
    python=$PYEMPAQ_USE_PYTHON
    usable "$python" && return
    fail 64 "PYEMPAQ_USE_PYTHON is $python, which is no usable Python. Give the path of Python 3.7 or later, or \"download\"."
    ;;
  esac

  case $system-$(uname -m) in

  *) fail 64 "$unavailable" ;;
  esac

  locate_python_folder
  { [ -f "$folder/ready" ] && find_in "$folder/files"; } || fetch_python
}

main() {
  own_path=$PATH
  detect_system
  find_python
  python=$(command -v "$python") PATH=$own_path
  releases='http://127.0.0.1:1/releases/latest/download'
  if [ -n "${PYEMPAQ_RELEASE_MIRROR:-}" ]; then
    "$python" -I -c "import os, re, sys; sys.exit(not re.fullmatch(r'https://[^\s\x22]+|http://(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(/[^\s\x22]*)?', os.environ['PYEMPAQ_RELEASE_MIRROR']))" || fail 68 "PYEMPAQ_RELEASE_MIRROR must be a folder's URL, with https, or with http on loopback."
    releases=${PYEMPAQ_RELEASE_MIRROR%/}
  fi
  work=$(mktemp -d) || fail 68 "cannot make a temporary folder."
  remove_at_exit
  download "$releases"/'app.json' "$work/manifest"
  download "$releases"/'app.pyz' "$work/$name.pyz"
  "$python" -I -c "import hashlib, json, sys; described, pack = (open(name, 'rb').read() for name in sys.argv[1:]); sys.exit(0 if json.loads(described)['sha256'] == hashlib.sha256(pack).hexdigest() else 1)" "$work/manifest" "$work/$name.pyz" 2>/dev/null ||
    fail 68 "the download is not the published file: its SHA-256 differs. Nothing was installed."
  _PYEMPAQ_SWITCH=install "$python" "$work/$name.pyz" --pyempaq-action=link
}

{ main </dev/null; }
