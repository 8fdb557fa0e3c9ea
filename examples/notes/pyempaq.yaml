name: notes
version: '1.1'
publish: pyempaq/action
exec:
  script: notes.py
include: [notes.py]
dependencies: [termcolor]
smoke:
  - args: [Buy milk & bread]
    stdout: Saved.
  - stdout: Buy milk & bread
