#!/usr/bin/env bash
# Packs a built program with its manual, man page, completions, schema and licences.
#
#   packaging/archive.sh PROGRAM TARGET FOLDER      writes FOLDER/trigls-TARGET.tar.gz
#
# It leaves LICENSE-THIRD-PARTY in the project, where the wheel and the extension pick it up.
set -euo pipefail

readonly program=$1 target=$2 folder=$3
root=$(cd "$(dirname "$0")/.." && pwd)
contents=$(mktemp -d)
readonly root contents
trap 'rm -rf "$contents"' EXIT

(cd "$root" && PYTHONUTF8=1 python3 packaging/notices.py "$target" >LICENSE-THIRD-PARTY)
cp -R "$program" "$root"/{README.md,LICENSE-*,docs,examples,trigls.schema.json} "$contents"
"$program" generate man >"$contents/trigls.1"
mkdir "$contents/completions"
for pair in bash:trigls.bash zsh:_trigls fish:trigls.fish powershell:_trigls.ps1; do
  "$program" completions "${pair%:*}" >"$contents/completions/${pair#*:}"
done
mkdir -p "$folder"
(cd "$contents" && tar -czf - -- *) >"$folder/trigls-$target.tar.gz"
