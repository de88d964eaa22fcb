name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: scripts/package-release
      - run: target/release/gramlens check --deny warnings grammars/calculator.y
      - run: node scripts/package-vscode
      - uses: actions/upload-artifact@v4
        with:
          name: gramlens-${{ matrix.os }}
          path: dist/
