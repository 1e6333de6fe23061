name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    # The Debian that .ci/run is known to pass on, with its Frama-C and its Wine.
    container:
      image: node:20-bookworm
      options: --init --security-opt seccomp=unconfined
    steps:
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$PWD" && .ci/run

  package:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm run pack:all
      - uses: actions/upload-artifact@v6
        with:
          name: package
          path: mathtable-*.tgz

  # The tests on a build from source, then the tarball's own binary, on each real system.
  native:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2022, windows-11-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm test
      - uses: actions/download-artifact@v7
        with:
          name: package
      - run: npm install --prefix app --ignore-scripts ./mathtable-*.tgz && app/node_modules/.bin/mathtable verify
        shell: bash

  alpine:
    needs: package
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: package
      # Not `container:`, since actions cannot run inside Alpine on arm64.
      - run: >
          docker run --rm --init -v "$PWD:/app" -w /app node:22-alpine
          sh -c 'npm install --ignore-scripts ./mathtable-*.tgz && node_modules/.bin/mathtable verify'
