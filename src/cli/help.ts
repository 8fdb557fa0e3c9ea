export const HELP = `Pack a Python project into one .pyz file that sets itself up and runs.

Usage:
  pyempaq SOURCE [-o DIR] [-v | -q]
      Write <name>.pyz. SOURCE is a configuration file, a single script, or a folder with
      pyempaq.yaml, pyempaq.yml, pyproject.toml, setup.cfg or setup.py.
  pyempaq smoke FILE.pyz [--python EXE]... [--cases FILE] [--json]
      Run the pack as a new user would, and check its cases under each Python.
  pyempaq inspect FILE.pyz [--json]
      Show what runs, the dependencies, the files and whether it is intact. Runs nothing.
  pyempaq init [DIR]
      Write a starter pyempaq.yaml from the project's layout.

Options:
  -o, --output-dir DIR   where the pack goes (default: the current folder)
  -v, --verbose          name every file and step
  -q, --quiet            print only warnings and errors
  -V, --version          print the version
  -h, --help             print this help

The smallest pyempaq.yaml:
  name: hello
  exec:
    script: main.py

Packing exits with 1 for a bad configuration or command line, 2 for a project that cannot
be packed, and 3 for an internal error. smoke and inspect exit with 1 on any failure.
`;
