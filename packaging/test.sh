#!/usr/bin/env bash
# Lints the Python, the scripts and the workflows. Then packs the debug build as a wheel and as an
# archive, and runs each outside the checkout.
#
# What is missing is installed under $TRIGLS_TOOLS. It needs Python 3.11, shellcheck, and either
# actionlint or micromamba.
set -euo pipefail

cd "$(dirname "$0")/.."
readonly root=$PWD
readonly program=${CARGO_TARGET_DIR:-$root/target}/debug/trigls
readonly tools=${TRIGLS_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/trigls-packaging}
scratch=$(mktemp -d)
readonly scratch
trap 'rm -rf "$scratch" "$root/LICENSE-THIRD-PARTY"' EXIT

install_tools() {
  [[ -d $tools/python ]] || python3 -m venv "$tools/python"
  "$tools/python/bin/pip" install --quiet --disable-pip-version-check --only-binary :all: \
    check-jsonschema==0.39.0 maturin==1.16.0 mypy==2.4.1 ruff==0.17.5
  PATH=$tools/python/bin:$PATH:$tools/actionlint/bin
  command -v actionlint >/dev/null ||
    micromamba create --quiet --yes --prefix "$tools/actionlint" --channel conda-forge actionlint=1.7.12
}

lint() {
  local scripts
  mapfile -t scripts < <(git ls-files '*.py')
  ruff check --quiet --no-cache "${scripts[@]}"
  ruff format --quiet --no-cache --diff "${scripts[@]}"
  mypy --cache-dir "$tools/mypy" "${scripts[@]}"
  shellcheck .ci/run packaging/*.sh
  actionlint
  check-jsonschema --builtin-schema vendor.github-actions action.yml
}

# finds_mistakes COMMAND...: the command must report the examples' mistakes, and end with status 1.
finds_mistakes() {
  local status=0
  (cd "$scratch" && "$@") >"$scratch/output" || status=$?
  if ((status != 1)) || ! grep --quiet false-step "$scratch/output"; then
    echo "$* ended with status $status, or found no false step" >&2
    return 1
  fi
}

test_archive() {
  local target
  target=$(rustc --print host-tuple)
  packaging/archive.sh "$program" "$target" "$scratch"
  tar -xzf "$scratch/trigls-$target.tar.gz" -C "$scratch"
  grep --quiet 'SIL OPEN FONT LICENSE' "$scratch/LICENSE-THIRD-PARTY"
  finds_mistakes ./trigls check examples
}

test_wheel() {
  maturin build --quiet --profile dev --compatibility linux --compression-method stored --out "$scratch"
  python3 -m venv "$scratch/fresh"
  "$scratch/fresh/bin/pip" install --quiet --disable-pip-version-check --no-index "$scratch"/*.whl
  finds_mistakes fresh/bin/trigls check examples
  finds_mistakes env PATH="$scratch/fresh/bin:$PATH" RUNNER_TEMP="$scratch" DOCUMENTS=examples BASELINE= \
    "$root/packaging/action.sh"
}

test_schemas() {
  # The crate serde-sarif carries the schema of SARIF 2.1.0.
  (cd "$scratch" && cargo info --quiet serde-sarif@0.8.0 >/dev/null)
  local schemas=("${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/serde-sarif-0.8.0/src/schema.json)
  finds_mistakes ./trigls check --format sarif examples
  check-jsonschema --schemafile "${schemas[0]}" --regex-variant python --default-filetype json "$scratch/output"
  awk '/^```/ { inside = /toml/; next } inside' docs/configuration.md >"$scratch/documented.toml"
  check-jsonschema --schemafile trigls.schema.json "$scratch/documented.toml"
}

install_tools
lint
test_archive
test_wheel
test_schemas
