#!/bin/sh
# A program with its own Python. Save this file, make it executable, and start it.
# This script unpacks the Python that follows it, once, and has that run the rest of the file.

@COMMON@
fail_as_damaged() {
  fail 69 "this file is damaged ($1). Download it again."
}

fail_unless_unpacked() {
  is_unpacked || fail "$@"
}

is_unpacked() {
  [ -f "$folder/ready" ] && [ -x "$folder/files/python/bin/python3" ]
}

python_archive() {
  { tail -c "+$((python_offset + 1))" <"$file" | head -c "$python_size"; } 2>/dev/null
}

# On a disk without links, tar has left them out and failed. Each becomes a copy, and all other files are checked.
copy_links() {
  ! ln -s . "$work/link" || return
  set -- "$work"/files/python/bin/python3.*[0-9t]
  [ -f "$1" ] || set -- "$work/files/python/bin/python3"
  python_archive | "$1" -I -B -c '
import os, shutil, sys, tarfile
os.chdir(sys.argv[1])
# Such a disk ignores case, so of two names that differ in nothing else, the last has won.
members = {member.name.lower(): member for member in tarfile.open(fileobj=sys.stdin.buffer, mode="r|*")}
def complete(member):
    if member.isfile() and os.path.getsize(member.name) != member.size:
        sys.exit(1)
    if member.linkname and not os.path.exists(member.name):
        folder = os.path.dirname(member.name) if member.issym() else ""
        target = members.get(os.path.normpath(os.path.join(folder, member.linkname)).lower())
        if target and target is not member and not target.isdir():
            complete(target)
            if os.path.exists(target.name):
                shutil.copy(target.name, member.name)
for member in members.values():
    complete(member)
' "$work/files"
}

# A shell can take no lock, so the new Python moves itself into place. docs/architecture.md describes the locks.
move_into_place() {
  "$work/files/python/bin/python3" -I -B -c '
import fcntl, os, shutil, sys
folder, work = sys.argv[1:]
os.chdir(folder)
lock = open("setup.lock", "a")
try:
    fcntl.flock(lock, fcntl.LOCK_EX)
except OSError:
    pass  # This file system has no locks.
if not (os.path.exists("ready") and os.access("files/python/bin/python3", os.X_OK)):
    if os.path.exists("ready"):
        os.remove("ready")
    shutil.rmtree("files", ignore_errors=True)
    os.rename(work + "/files", "files")
    open("ready", "w").close()
' "$folder" "$work" </dev/null
}

# Each start unpacks into a folder of its own. The first to finish removes the others, and so any that a kill has left.
unpack_python() {
  elsewhere='set PYEMPAQ_UNPACK_BASE_PATH to a folder'
  [ "$system" = @SYSTEM@ ] || fail 64 "this file is for @PLATFORM@. Get the one for your system."
  for tool in head mktemp tail tar @DECOMPRESSOR@; do
    has "$tool" || fail 68 "needs $tool for its first start. Install it with your package manager."
  done
  has sha256sum || has shasum || fail 68 "needs sha256sum for its first start. Install it with your package manager."
  [ "$(python_archive | sha256_of_input)" = "$sha256" ] || fail_as_damaged "its Python does not match its digest"

  problem=$(umask 077 && mkdir -p "$folder" 2>&1) && work=$(mktemp -d "$folder/unpacking.XXXXXX" 2>/dev/null) ||
    fail 68 "could not set up (${problem:-cannot write to $folder}). Check that disk's space and permissions, or $elsewhere that you can write to."
  remove_at_exit
  progress="$name: unpacking Python"
  [ ! -t 2 ] || printf '%s\r' "$progress" >&2
  problem=$(mkdir "$work/files" 2>&1 && python_archive | TAR_OPTIONS='' tar -@TAR_FLAGS@ - -C "$work/files" 2>&1) ||
    copy_links 2>/dev/null ||
    fail_unless_unpacked 68 "could not unpack Python in $folder ($(first_line "$problem")). Free some disk space, or $elsewhere on another disk."
  [ ! -t 2 ] || printf '%*s\r' "${#progress}" '' >&2
  problem=$("$work/files/python/bin/python3" -I -B -c '' 2>&1 </dev/null) ||
    fail_unless_unpacked 64 "its Python does not run here ($(first_line "$problem")). This file is for @MACHINES@. If that is this machine, $elsewhere on a disk that allows programs."
  problem=$(move_into_place 2>&1) || fail_unless_unpacked 68 "could not set up in $folder: $(printf '%s\n' "$problem" | tail -n 1)"
  rm -rf "$folder"/unpacking.* 2>/dev/null
}

first_line() {
  printf '%s\n' "$1" | head -n 1
}

# For a macOS app, it is the folder that the app lies in.
folder_of_file() {
  real=$file
  [ ! -L "$file" ] || real=$(readlink -f -- "$file" 2>/dev/null) || real=$file
  case $real in */*) ;; *) real=./$real ;; esac
  CDPATH='' cd -P -- "${real%/*}/" 2>/dev/null || return
  case $PWD in *.app/Contents/MacOS) cd ../../.. ;; esac
  printf '%s' "${PWD%/}"
}

# Prints the interpreter's path. It runs in a subshell, so that no variable of the user's is changed.
prepare_python() {
  name=@NAME@ file=$1 sha256=@SHA@
  python_offset=@PYTHON_OFFSET@ python_size=@PYTHON_SIZE@ file_size=@FILE_SIZE@
  PATH=${PATH:+$PATH:}/usr/bin:/bin
  [ -n "${HOME+set}" ] || HOME=$(getent passwd "$(id -u)" 2>/dev/null | cut -d : -f 6)
  detect_system
  [ @DESKTOP@ != window ] || shows_dialogs=true
  [ -f "$file" ] || fail 68 "this cannot run from a pipe. Save it as a file, and start that."
  # Python would take a file whose end is missing for a script.
  [ $(($(wc -c <"$file"))) -ge "$file_size" ] || fail_as_damaged "it is cut short"
  portable=$(folder_of_file)/$name-data
  if [ -d "$portable" ]; then locate_python_folder "$portable"; else locate_python_folder "$data/pyempaq"; fi
  if [ -e "$base/.shared" ] && [ ! -O "$base/.shared" ]; then
    fail 68 "$base/.shared belongs to another user. Run it as that user, or set PYEMPAQ_UNPACK_BASE_PATH to a folder of your own."
  fi
  is_unpacked || unpack_python
  printf '%s' "$folder/files/python/bin/python3"
}

# Finder starts programs with no terminal.
if [ "@DESKTOP@ @SYSTEM@ $PPID" = 'terminal macos 1' ] && sees_no_terminal macos; then exec open -a Terminal "$0"; fi
_pyempaq_python=$(prepare_python "$0") || exit
unset PYTHONHOME # It would name another Python's library.
export _PYEMPAQ_STANDALONE=1
exec "$_pyempaq_python" -- "$0" "$@"
