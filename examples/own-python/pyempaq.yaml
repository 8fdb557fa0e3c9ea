name: own-python
exec:
  script: main.py
dependencies: [markupsafe]
unpack-restrictions:
  minimum-python-version: '3.13'
  modules: [ssl, tkinter]
python:
  find: false # Even where another Python would fit, so that the download is tried.
  download: auto
smoke:
  - stdout: { matches: '^Python 3\.\d+ from .*python-[0-9a-f]{20}' }
