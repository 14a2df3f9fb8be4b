"""Prints the licences of the crates and the font that are built into trigls.

Usage: python3 packaging/notices.py TARGET > LICENSE-THIRD-PARTY
"""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

LICENCE_FILE = re.compile(r"(?i)(un)?licen[cs]e|copying|copyright|notice")
# Files that a crate bundles under terms of their own.
BUNDLED = {"latex-rust": {"fonts/stix-two-math/OFL.txt": "the font STIX Two Math"}}
RULE = "=" * 79


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def main(target: str) -> None:
    tree = cargo("tree", "--edges", "normal,no-proc-macro", "--prefix", "none", "--target", target)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))
    owners: dict[str, list[str]] = defaultdict(list)
    print("trigls contains these crates:\n")
    for package in metadata["packages"]:
        name, version = package["name"], package["version"]
        if package["source"] is None or (name, f"v{version}") not in linked:
            continue
        folder = Path(package["manifest_path"]).parent
        files = {path: name for path in sorted(folder.iterdir()) if path.is_file() and LICENCE_FILE.match(path.name)}
        files |= {folder / path: what for path, what in BUNDLED.get(name, {}).items()}
        # A few crates ship no licence text, so their line names the authors.
        authors = "" if files else f", by {', '.join(package['authors'])}"
        print(f"{name} {version}: {package['license']}{authors}")
        for path, what in files.items():
            owners[path.read_text(encoding="utf-8").strip()].append(what)
    for text, names in owners.items():
        print(f"\n{RULE}\nFor {', '.join(names)}\n{RULE}\n\n{text}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
