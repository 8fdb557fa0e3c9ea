name: Stopwatch
exec:
  script: stopwatch.py
dependencies: [humanize==4.9.0]
unpack-restrictions:
  minimum-python-version: '3.9'
desktop:
  comment: Shows how long it has been open
  icon: icon.png
python:
  find: true
launchers: true
smoke:
  - name: finds its dependency
    args: [--check]
    stdout: 1 minute and 30 seconds
  - name: opens its window
    keeps-running: 3
