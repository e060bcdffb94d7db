name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    # Debian has the PostgreSQL, PgBouncer and Chromium that .ci/run installs. The tests of the package add Node 24.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to another user than the container's, and the tests ask git for its files.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
