# This workflow has not been run yet, and neither has the Docker suite that it starts.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # .ci/run wants Debian 12 and root. The image has the oldest Node that must work, and .ci/run adds the LTS.
    container:
      image: node:20.19-bookworm
      # The tests start processes, and something must collect those that outlive their parents.
      options: --init
    steps:
      - uses: actions/checkout@v6
      - uses: actions/cache@v4
        with:
          path: ~/.cache/sysop-desk-ci
          key: tools-${{ hashFiles('.ci/*', '.nvmrc', 'package-lock.json') }}
      - uses: mamba-org/setup-micromamba@v2
      - uses: actions/setup-go@v6
        with:
          go-version-file: test/proof/verifier/go.mod
      - run: bash .ci/run

  # This job is outside a container, since the tests reach Compose's ports at 127.0.0.1.
  docker:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version-file: .nvmrc
          cache: npm
      # Installing also builds.
      - run: npm ci
      - run: npx vitest run --project docker
        env:
          SYSOP_TEST_DOCKER: "1"
