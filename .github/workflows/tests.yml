name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11" }
          - { os: windows-latest, python: "3.13" }
          - { os: macos-latest, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    env:
      OMP_NUM_THREADS: "1"
      OPENBLAS_NUM_THREADS: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install the system's tools
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y bubblewrap poppler-utils locales
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: python run.py translate --check
      - name: Run every test
        if: runner.os == 'Linux'
        run: python run.py test -q
      # With CI set, a test fails where it would skip for want of a Linux tool.
      - name: Run the tests that this system can
        if: runner.os != 'Linux'
        run: python run.py test -q
        env:
          CI: ""
