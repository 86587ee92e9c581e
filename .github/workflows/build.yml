# Builds, tests and packages each platform, then merges the packages into one zip.
name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  RUSTUP_TOOLCHAIN: 1.95.0
  CARGO_PROFILE_DEV_INCREMENTAL: "false"

defaults:
  run:
    shell: bash

jobs:
  platform:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: linux-x86_64
            runner: ubuntu-24.04
            targets: x86_64-unknown-linux-gnu
            test: bash .ci/run
          - name: linux-arm64
            runner: ubuntu-24.04-arm
            targets: aarch64-unknown-linux-gnu
            test: cargo xtask test
          # These two have no graphics card to draw with.
          - name: windows
            runner: windows-latest
            targets: x86_64-pc-windows-msvc
            test: cargo xtask test --headless
          - name: macos
            runner: macos-latest
            targets: aarch64-apple-darwin x86_64-apple-darwin
            test: cargo xtask test --headless
          - name: android
            runner: ubuntu-24.04
            targets: aarch64-linux-android x86_64-linux-android
    env:
      TARGETS: ${{ matrix.targets }}
    steps:
      - name: Keep Unix line endings
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - name: Install Rust
        run: |
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal \
            --component rustfmt,clippy --target "${TARGETS// /,}"
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ matrix.name }}
      - name: Install a display and software renderers
        if: startsWith(matrix.name, 'linux')
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends python3-venv xvfb libegl1 libgl1 \
            libgl1-mesa-dri libvulkan1 libxcursor1 libxi6 libxinerama1 libxkbcommon0 libxrandr2 \
            mesa-vulkan-drivers
      - name: Package
        run: |
          options=()
          for target in $TARGETS; do options+=(--target "$target"); done
          cargo xtask package "${options[@]}"
      - uses: actions/upload-artifact@v4
        with:
          name: part-${{ matrix.name }}
          path: dist/*.zip
          if-no-files-found: error
      - name: Test
        if: matrix.test
        run: ${{ matrix.test }}

  merge:
    needs: platform
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - name: Install Rust
        run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - uses: actions/download-artifact@v4
        with:
          pattern: part-*
          path: ${{ runner.temp }}/parts
      - name: Merge
        run: |
          options=()
          for zip in "$RUNNER_TEMP"/parts/*/*.zip; do options+=(--merge "$zip"); done
          cargo xtask package "${options[@]}"
      - uses: actions/upload-artifact@v4
        with:
          name: worldloom
          path: dist/*.zip
          if-no-files-found: error
