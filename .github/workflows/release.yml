name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu, vscode: linux-x64 }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, vscode: linux-arm64 }
          - { os: macos-26-intel, target: x86_64-apple-darwin, vscode: darwin-x64 }
          - { os: macos-26, target: aarch64-apple-darwin, vscode: darwin-arm64 }
          - { os: windows-2025, target: x86_64-pc-windows-msvc, vscode: win32-x64 }
          - { os: windows-11-arm, target: aarch64-pc-windows-msvc, vscode: win32-arm64 }
    runs-on: ${{ matrix.os }}
    env:
      RUSTUP_TOOLCHAIN: 1.95-${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: scripts/package-release
      - run: node scripts/package-vscode "$(scripts/build-release)" --target ${{ matrix.vscode }}
      - name: Check a grammar with the archive's binary, outside the checkout
        run: |
          archive=$(echo "$PWD"/dist/*.tar.gz)
          cd "$(mktemp -d)"
          tar -xzf - --strip-components 1 <"$archive"
          ./gramlens check --deny warnings grammars/calculator.y
      - uses: actions/upload-artifact@v7
        with:
          name: gramlens-${{ matrix.target }}
          path: dist/
          if-no-files-found: error
  publish:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Publish a release with this version's part of the changelog
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          version=${GITHUB_REF_NAME#v}
          ls dist/gramlens-"$version"-*.tar.gz
          awk -v version="$version" '/^## / { is_own = $2 == version; next } is_own' CHANGELOG.md >notes.md
          (cd dist && sha256sum gramlens-* >SHA256SUMS)
          gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --title "gramlens $version" --notes-file notes.md
