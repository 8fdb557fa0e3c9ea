# Stands for the release that users have, so that the update can be tested with nothing published.
name: notes
version: '1.0'
publish: pyempaq/action
exec:
  script: notes.py
include: [notes.py]
dependencies: [termcolor]
smoke:
  - args: [Call the plumber]
