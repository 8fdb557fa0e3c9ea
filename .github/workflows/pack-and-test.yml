name: Pack and test

on:
  workflow_call:
    inputs:
      source:
        description: A configuration file, a single script, or the folder of a project.
        type: string
        default: .
      os:
        description: Runner labels. Default is ubuntu-latest, windows-latest and macos-latest.
        type: string
      python-versions:
        description: Default is 3.10 to 3.14, less those under the project's minimum.
        type: string
      cases:
        description: A YAML list of cases that replaces the pack's own.
        type: string
      args:
        description: The arguments of a single case.
        type: string
      expect-exit-code:
        description: The exit code of a single case.
        type: string
      expect-output:
        description: Text that the standard output of a single case must contain.
        type: string
      artifact-name:
        description: Upload a zipped artifact of this name, not the .pyz itself.
        type: string
      retention-days:
        description: Days to keep the pack. Default is the repository's setting.
        type: string
      overwrite:
        description: Replace an artifact that has the same name and other contents.
        type: boolean
        default: false
    secrets:
      index-url:
        description: The URL of a private package index, with its credentials, to use in place of PyPI.
        required: false
    outputs:
      name:
        description: The project's name; the file is <name>.pyz.
        value: ${{ jobs.pack.outputs.name }}
      sha256:
        description: The SHA-256 of the tested file.
        value: ${{ jobs.pack.outputs.sha256 }}
      artifact-id:
        description: The id of its artifact.
        value: ${{ jobs.pack.outputs.artifact-id }}
      artifact-url:
        description: Where to download it.
        value: ${{ jobs.pack.outputs.artifact-url }}
      launcher-artifact-ids:
        description: The ids of the launchers' artifacts, separated by commas.
        value: ${{ jobs.pack.outputs.launcher-artifact-ids }}
      passed:
        description: Whether every cell passed.
        value: ${{ jobs.report.outputs.passed }}

permissions:
  contents: read

jobs:
  pack:
    name: pack
    runs-on: ubuntu-latest
    outputs:
      name: ${{ steps.pack.outputs.name }}
      sha256: ${{ steps.pack.outputs.sha256 }}
      artifact-id: ${{ steps.pack.outputs.artifact-id }}
      artifact-url: ${{ steps.pack.outputs.artifact-url }}
      launcher-artifact-ids: ${{ steps.pack.outputs.launcher-artifact-ids }}
      matrix: ${{ steps.pack.outputs.matrix }}
    steps:
      - name: Check out the project
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          fetch-depth: 0 # Versions that come from tags need the history.
          persist-credentials: false
      # At this workflow's own commit. The action never packs the folder that it runs from.
      - name: Check out the action
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .pyempaq-action
          persist-credentials: false
      - name: Pack
        id: pack
        uses: ./.pyempaq-action
        with:
          index-url: ${{ secrets.index-url }}
          source: ${{ inputs.source }}
          os: ${{ inputs.os }}
          python-versions: ${{ inputs.python-versions }}
          artifact-name: ${{ inputs.artifact-name }}
          retention-days: ${{ inputs.retention-days }}
          overwrite: ${{ inputs.overwrite }}

  smoke:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    needs: pack
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.pack.outputs.matrix) }}
    steps:
      - name: Check out the action
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .pyempaq-action
          persist-credentials: false
      - name: Set up Python
        id: python
        uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: ${{ matrix.python }}
          allow-prereleases: true
      - name: Run the pack
        uses: ./.pyempaq-action
        with:
          index-url: ${{ secrets.index-url }}
          command: smoke
          artifact-id: ${{ needs.pack.outputs.artifact-id }}
          sha256: ${{ needs.pack.outputs.sha256 }}
          python: ${{ steps.python.outputs.python-path }}
          cell: ${{ matrix.cell }}
          cases: ${{ inputs.cases }}
          args: ${{ inputs.args }}
          expect-exit-code: ${{ inputs.expect-exit-code }}
          expect-output: ${{ inputs.expect-output }}

  report:
    name: report
    needs: [pack, smoke]
    if: ${{ !cancelled() && needs.pack.result == 'success' }}
    runs-on: ubuntu-latest
    outputs:
      passed: ${{ steps.report.outputs.passed }}
    steps:
      - name: Check out the action
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .pyempaq-action
          persist-credentials: false
      - name: Write the grid
        id: report
        uses: ./.pyempaq-action
        with:
          command: report
          matrix: ${{ needs.pack.outputs.matrix }}
          smoke-result: ${{ needs.smoke.result }}
          title: ${{ needs.pack.outputs.name }}.pyz
