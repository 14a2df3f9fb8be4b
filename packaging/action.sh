#!/usr/bin/env bash
# The body of the GitHub Action. action.yml sets the variables.
set -euo pipefail

readonly folder=$RUNNER_TEMP/trigls

# A release has a program for each of these runners. Anything else is built from the source.
download() {
  local target
  case $RUNNER_OS-$RUNNER_ARCH in
    Linux-X64) target=x86_64-unknown-linux-musl ;;
    Linux-ARM64) target=aarch64-unknown-linux-musl ;;
    macOS-X64) target=x86_64-apple-darwin ;;
    macOS-ARM64) target=aarch64-apple-darwin ;;
    Windows-X64) target=x86_64-pc-windows-msvc ;;
    *) return 1 ;;
  esac
  [[ $ACTION_REF == v* ]] && mkdir -p "$folder/bin" &&
    gh release download "$ACTION_REF" --repo "$ACTION_REPOSITORY" --pattern "trigls-$target.tar.gz" --output - |
    (cd "$folder/bin" && tar -xzf -)
}

if ! command -v trigls >/dev/null; then
  download || cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$folder"
  PATH=$(cd "$folder/bin" && pwd):$PATH
fi

arguments=(check --format github)
[[ -z $BASELINE ]] || arguments+=(--baseline "$BASELINE")
arguments+=(--)
while IFS= read -r path; do
  [[ -z $path ]] || arguments+=("$path")
done <<<"$DOCUMENTS"
trigls "${arguments[@]}"
