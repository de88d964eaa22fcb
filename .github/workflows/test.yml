name: test
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  everything:
    runs-on: ubuntu-24.04
    # The tests hold gramlens against Debian's generators and Chromium.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: mamba-org/setup-micromamba@v2
      - run: apt-get update && apt-get install -y python3-venv && rustup component add clippy rustfmt
      - run: bash .ci/run
  without-other-tools:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04-arm, macos-26, macos-26-intel, windows-2025, windows-11-arm]
    runs-on: ${{ matrix.os }}
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo test --locked --workspace --exclude gramlens
      - run: cargo test --locked --test end_to_end -- check::examples check::folders check::writing
