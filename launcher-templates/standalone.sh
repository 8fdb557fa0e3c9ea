#!/bin/sh
# A program with its own Python. Save this file, make it executable, and start it.
# This script unpacks the Python that follows it, once, and has that run the rest of the file.

@COMMON@
fail_as_damaged() {
  fail 69 "this file is damaged ($1). Download it again."
}

is_unpacked() {
  [ -f "$folder/ready" ] && [ -x "$folder/files/python/bin/python3" ]
}

# The arguments are an offset and a size.
part_of_file() {
  { tail -c "+$(($1 + 1))" <"$file" | head -c "$2"; } 2>/dev/null
}

python_archive() {
  part_of_file "$python_offset" "$python_size"
}

bytecode_archive() {
  part_of_file $((python_offset + python_size)) "$bytecode_size"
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

# Returns 69 if an archive is damaged.
check_and_add_bytecode() {
  [ "$(python_archive | sha256_of_input)" = "$sha256" ] || return 69
  [ "$(bytecode_archive | sha256_of_input)" = @BYTECODE_SHA@ ] || return 69
  [ "$bytecode_size" = 0 ] || bytecode_archive | TAR_OPTIONS='' tar -xzof - -C "$work/files" 2>/dev/null
}

# The digests are worked out beside the unpacking. They only tell of damage, since this script is in the same file.
fill_with_python() {
  elsewhere='set PYEMPAQ_UNPACK_BASE_PATH to a folder'
  check_and_add_bytecode &
  problem=$(python_archive | TAR_OPTIONS='' tar -@TAR_FLAGS@ - -C "$work/files" 2>&1)
  python_status=$?
  wait $!
  bytecode_status=$?
  [ "$bytecode_status" != 69 ] || fail_as_damaged "its Python does not match its digest"
  if [ "$python_status" != 0 ] && copy_links 2>/dev/null; then python_status=0; fi
  [ "$python_status" = 0 ] && [ "$bytecode_status" = 0 ] ||
    fail 68 "could not unpack Python in $folder ($(first_line "${problem:-tar failed}")). Free some disk space, or $elsewhere on another disk."
  problem=$("$work/files/python/bin/python3" -I -S -B -c '' 2>&1 </dev/null) ||
    fail 64 "its Python does not run here ($(first_line "$problem")). This file is for @MACHINES@. If that is this machine, $elsewhere on a disk that allows programs."
}

unpack_python() {
  [ "$system" = @SYSTEM@ ] || fail 64 "this file is for @PLATFORM@. Get the one for your system."
  for tool in mktemp tar @DECOMPRESSOR@; do
    has "$tool" || fail 68 "needs $tool for its first start. Install it with your package manager."
  done
  has sha256sum || has shasum || fail 68 "needs sha256sum for its first start. Install it with your package manager."
  progress="$name: unpacking Python"
  [ ! -t 2 ] || printf '%s\r' "$progress" >&2
  unpack_once is_unpacked fill_with_python || exit
  [ ! -t 2 ] || printf '%*s\r' "${#progress}" '' >&2
}

# Python would take a file whose end is missing for a script. A zip ends in a record of 22 bytes that starts with PK.
refuse_if_incomplete() {
  [ $(($(wc -c <"$file"))) -ge "$file_size" ] || fail_as_damaged "it is cut short"
  [ "$(part_of_file $((file_size - 22)) 2)" = PK ] 2>/dev/null || fail_as_damaged "its end is missing"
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

# Prints the Python's folder. It runs in a subshell, so that no variable of the user's is changed.
prepare_python() {
  name=@NAME@ file=$1 sha256=@SHA@
  python_offset=@PYTHON_OFFSET@ python_size=@PYTHON_SIZE@ bytecode_size=@BYTECODE_SIZE@ file_size=@FILE_SIZE@
  PATH=${PATH:+$PATH:}/usr/bin:/bin
  [ -n "${HOME+set}" ] || HOME=$(getent passwd "$(id -u)" 2>/dev/null | cut -d : -f 6)
  detect_system
  [ @DESKTOP@ != window ] || shows_dialogs=true
  [ -f "$file" ] || fail 68 "this cannot run from a pipe. Save it as a file, and start that."
  refuse_if_incomplete
  portable=$(folder_of_file)/$name-data
  if [ -d "$portable" ]; then locate_python_folder "$portable"; else locate_python_folder "$data/pyempaq"; fi
  if [ -e "$base/.shared" ] && [ ! -O "$base/.shared" ]; then
    fail 68 "$base/.shared belongs to another user. Run it as that user, or set PYEMPAQ_UNPACK_BASE_PATH to a folder of your own."
  fi
  is_unpacked || unpack_python
  printf '%s' "$folder"
}

# Finder starts programs with no terminal.
if [ "@DESKTOP@ @SYSTEM@ $PPID" = 'terminal macos 1' ] && sees_no_terminal macos; then exec open -a Terminal "$0"; fi
until
  _pyempaq_folder=$(prepare_python "$0") || exit
  claim_python "$_pyempaq_folder"
do :; done
# The user's settings are meant for another Python. The runtime's install/shield.py has the same list.
export PYTHONHOME='' PYTHONPLATLIBDIR='' PYTHONDONTWRITEBYTECODE='' PYTHONNOUSERSITE=1 _PYEMPAQ_STANDALONE=1
exec "$_pyempaq_folder/files/python/bin/python3" -- "$0" "$@"
