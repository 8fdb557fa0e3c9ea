@COMMON@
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
  "$1" -I -c "@PROBE@" </dev/null >/dev/null 2>&1
  [ $? = 42 ]
}

# Sets $python from an unpacked python-build-standalone tarball or PyBI.
find_in() {
  scripts=$(sed -n 's/^Pybi-Paths:.*"scripts": *"\([^"]*\)".*/\1/p' "$1/pybi-info/METADATA" 2>/dev/null)
  for python in "$1/python/bin/python3" "$1/$scripts/python"; do usable "$python" && return; done
}

is_fetched() {
  [ -f "$folder/ready" ] && find_in "$folder/files"
}

choose_source() {
  if [ -n "$mirrored" ]; then
    case $(ldd --version 2>&1) in
    *musl*) fail 64 "needs @NEEDS@, and the one that it can download does not run on musl, as in Alpine Linux. Install one with your package manager." ;;
    esac
    [ -z "${PYEMPAQ_PYTHON_MIRROR:-}" ] || url=${PYEMPAQ_PYTHON_MIRROR%/}/$mirrored
  fi
}

fill_with_download() {
  archive=${here:-}/$file
  if [ -n "$url" ]; then
    archive=$work/download
    [ ! -t 2 ] || printf '%s: downloading Python\n' "$name" >&2
    download "$url" "$archive"
  fi
  [ "$(sha256_of_input <"$archive")" = "$sha256" ] || fail 68 "the download of Python is not the expected file: its SHA-256 differs."
  if [ "$(head -c 2 "$archive")" = PK ]; then unzip -q "$archive" -d "$work/files"; else tar -xf "$archive" -C "$work/files"; fi &&
    find_in "$work/files" || fail 68 "the download holds no Python that runs on this system."
}

# Sets $python to one that is here, or else fetches one. Any will do, since the pack then picks a good one.
find_python() {
  unavailable="needs @NEEDS@. Install it with your package manager, or from https://www.python.org/downloads/"
  case ${PYEMPAQ_USE_PYTHON:-} in
  '')
    for python in python3 python @VERSIONED@; do
      if has "$python" && usable "$python"; then return; fi
    done
    ;;
  download) unavailable="PYEMPAQ_USE_PYTHON is \"download\", but this program names no Python to download for this system." ;;
  *)
    python=$PYEMPAQ_USE_PYTHON
    usable "$python" && return
    fail 64 "PYEMPAQ_USE_PYTHON is $python, which is no usable Python. Give the path of @NEEDS@, or \"download\"."
    ;;
  esac

  case $system-$(uname -m) in
@DOWNLOADS@
  *) fail 64 "$unavailable" ;;
  esac

  locate_python_folder "$data/pyempaq"
  until is_fetched && claim_python "$folder"; do
    choose_source
    unpack_once is_fetched fill_with_download || exit
    is_fetched || [ ! -f "$folder/ready" ] || fail 68 "the download holds no Python that runs from $folder."
  done
  unset PYTHONHOME PYTHONPLATLIBDIR # They would name another Python's library.
}
