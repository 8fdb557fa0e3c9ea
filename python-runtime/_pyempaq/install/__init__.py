"""An install on disk: where it lies, its locks, unpacking into it and removing it."""
