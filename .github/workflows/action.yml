# Runs the action of this repository on the examples, whose mistakes must fail it.
name: action

on:
  pull_request:
    paths: [action.yml, packaging/action.sh]

permissions:
  contents: read

jobs:
  examples:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - id: check
        uses: ./
        with:
          paths: examples
        continue-on-error: true
      - env:
          OUTCOME: ${{ steps.check.outcome }}
        run: |
          test "$OUTCOME" = failure
          "$RUNNER_TEMP/trigls/bin/trigls" --version
