#!/bin/sh
# Gets a Python, fetches the newest release of the program, checks its digest, and puts its commands on your PATH.
# Nothing runs before the last line, so a download that was cut short does nothing.
name=@NAME@

@PYTHON@
# That shell would turn the /c of the usual line for Windows into a path.
line_for_git_bash() {
  releases=@RELEASES@ installer=@CMD@ saved=@SAVED_CMD@
  [ -z "${PYEMPAQ_RELEASE_MIRROR:-}" ] || releases=${PYEMPAQ_RELEASE_MIRROR%/} mirror="PYEMPAQ_RELEASE_MIRROR='$releases' "
  printf "curl -fLo %s '%s/%s' && %s./%s" "$saved" "$releases" "$installer" "${mirror:-}" "$saved"
}

main() {
  own_path=$PATH
  detect_system
  case $(uname -s) in
  MINGW* | MSYS* | CYGWIN*) fail 64 "this is Windows. In this shell, paste this line instead:
$(line_for_git_bash)" ;;
  esac
  find_python
  python=$(command -v "$python") PATH=$own_path
  releases=@RELEASES@
  if [ -n "${PYEMPAQ_RELEASE_MIRROR:-}" ]; then
    "$python" -I -c "@MIRROR_TEST@" || fail 68 "@MIRROR_RULE@"
    releases=${PYEMPAQ_RELEASE_MIRROR%/}
  fi
  work=$(mktemp -d) || fail 68 "cannot make a temporary folder."
  remove_at_exit
  download "$releases"/@MANIFEST@ "$work/manifest"
  download "$releases"/@PACK@ "$work/$name.pyz"
  "$python" -I -c "@DIGEST_TEST@" "$work/manifest" "$work/$name.pyz" 2>/dev/null ||
    fail 68 "the download is not the published file: its SHA-256 differs. Nothing was installed."
  _PYEMPAQ_SWITCH=install "$python" "$work/$name.pyz" --pyempaq-action=link
}

{ main </dev/null; }
