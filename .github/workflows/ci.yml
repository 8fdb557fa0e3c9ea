name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch: # refresh.yml starts it this way.

permissions:
  contents: read

jobs:
  everything:
    name: Linters and all tests, with Wine and act
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: |
            3.8
            3.9
            3.10
            3.12
            3.13
            3.14
            3.11
      - name: Get the two old Pythons that setup-python lacks here, laid out as pyenv's
        run: |
          for version in 2.7 3.7; do
            "$CONDA/bin/conda" create -qy --override-channels -c conda-forge -p "$RUNNER_TEMP/pyenv/versions/$version" "python=$version"
          done
      - name: Get micromamba, which fetches the CPython and Node for Wine
        run: |
          "$CONDA/bin/conda" create -qy --override-channels -c conda-forge -p "$RUNNER_TEMP/micromamba" micromamba
          sudo ln -s "$RUNNER_TEMP/micromamba/bin/micromamba" /usr/local/bin/
      # As root: it installs packages and makes network namespaces.
      - run: sudo env "PATH=$PATH" "PYENV_ROOT=$RUNNER_TEMP/pyenv" CI=true bash .ci/run

  tests:
    name: Tests on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest] # ubuntu-latest has no Python 3.9.
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: |
            3.9
            3.11
            3.14
      - run: npm ci
      - run: npm test
      - run: npm run test:extras

  examples:
    name: ${{ matrix.example }}
    strategy:
      fail-fast: false
      matrix:
        example: [hello, wordcount, greet.py, stopwatch]
    uses: ./.github/workflows/pack-and-test.yml
    with:
      source: examples/${{ matrix.example }}

  published-example:
    name: notes, from the install line to an update
    uses: ./.github/workflows/pack-and-test.yml
    with:
      source: examples/notes
      before-smoke: node .pyempaq-action/dist/cli/index.js .pyempaq-action/examples/notes/previous.yaml -o previous
      previous: previous/notes.pyz

  downloaded-python:
    name: A Python from the built-in table, on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - name: Set up a Python that does not fit
        uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: '3.11'
      - uses: ./
        id: pack
        with:
          source: examples/own-python
          upload: false
      - uses: ./
        with:
          command: smoke
          pyz: ${{ steps.pack.outputs.path }}

  standalone-files:
    name: Standalone files with the real Pythons, built on Linux
    runs-on: ubuntu-latest
    timeout-minutes: 15
    outputs:
      artifact-id: ${{ steps.pack.outputs.artifact-id }}
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: ./
        id: pack
        with:
          source: examples/standalone

  standalone-runs:
    name: A standalone file, on ${{ matrix.os }}
    needs: standalone-files
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - name: Set up a Python for the pack, which the standalone file does not get
        uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: '3.12'
      - uses: ./
        id: smoke
        with:
          command: smoke
          artifact-id: ${{ needs.standalone-files.outputs.artifact-id }}
      - name: Fail if no standalone file has run
        if: ${{ !contains(fromJSON(steps.smoke.outputs.results)[0].standalone.*.status, 'passed') }}
        run: exit 1
