# A tag such as v0.1.0 makes a draft release, with an archive, a wheel and a .vsix for each platform.
name: release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      matrix:
        include:
          # Linked with musl, these run on any Linux.
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-musl, platform: linux-x64 }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl, platform: linux-arm64 }
          - { runner: macos-15-intel, target: x86_64-apple-darwin, platform: darwin-x64 }
          - { runner: macos-15, target: aarch64-apple-darwin, platform: darwin-arm64 }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc, platform: win32-x64, suffix: .exe }
    runs-on: ${{ matrix.runner }}
    env:
      TARGET: ${{ matrix.target }}
      PLATFORM: ${{ matrix.platform }}
      BINARY: trigls${{ matrix.suffix }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Build the server and test it over stdio
        run: |
          rustup target add "$TARGET"
          cargo test --release --locked --target "$TARGET" --test server
          cargo build --release --locked --target "$TARGET"
      - name: Pack the archive, the wheel and the extension
        run: |
          cp "target/$TARGET/release/$BINARY" .
          test "$(./"$BINARY" --version)" = "trigls ${GITHUB_REF_NAME#v}"
          packaging/archive.sh "./$BINARY" "$TARGET" release
          pip install maturin==1.16.0
          tags=()
          # A static program needs no C library, so its wheel is tagged for both.
          [[ $TARGET != *-musl ]] || tags=(--compatibility manylinux2014 musllinux_1_2)
          maturin build --release --target "$TARGET" --out release ${tags[@]+"${tags[@]}"}
          cd editors/vscode
          npm ci
          npm run package -- --server "../../$BINARY" --target "$PLATFORM" --out "../../release/trigls-$PLATFORM.vsix"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: release/

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum trigls-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes trigls-* SHA256SUMS
