#!/usr/bin/env python3
"""Fits the weights in src/analysis/claim/evidence.rs to folders of documents, one repository each.

A proved equality with a planted slip is a mistake. A false one as published is none, unless
--mistakes lists it. The project's own test documents count as well. docs/checking.md has the method.
"""

import argparse
import json
import math
import os
import random
import re
import shutil
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TABLE = ROOT / "src/analysis/claim/evidence.rs"
TEST_FILES = ["claims", "context", "latex", "markdown", "readings", "repairs"]
ROW = re.compile(r'^    (\w+) = (-?\d+), "', re.MULTILINE)

# How many points of weight multiply the odds of a mistake by e.
POINTS_PER_LOGIT = 2
# What an example costs if it is misjudged, beside 1 for a real mistake that is missed.
ALARM_COST = 2.5
SLIP_COST = 0.25
TEST_COST = 3.0
MAX_DOUBLINGS = 5
# What it costs to move a weight by one point. It keeps rare evidence near its old weight.
STIFFNESS = 0.3
# Slips this far apart, in bytes, are no evidence for each other.
SLIP_SPACING = 1500
# Not every real mistake is one small edit from the truth, so some equalities get two slips.
DOUBLE_SLIP_SHARE = 0.2
SLIPS = [
    (rb"(?<=[\w)} ])\+", b"-"),
    (rb"(?<=[\w)} ])-", b"+"),
    (rb"\\sin(?![a-z])", rb"\cos"),
    (rb"\\cos(?![a-z])", rb"\sin"),
    (rb"(?<![\d._\[])(?<!_\{)2(?![\d.]|pt|ex|mm|em)", b"3"),
    (rb"\^2(?!\d)", b"  "),
]

Record = dict[str, Any]
Weights = dict[str, int]


@dataclass(frozen=True)
class Example:
    """A false step. If it is vetoed, no weights can make it a claim."""

    evidence: tuple[str, ...]
    is_vetoed: bool
    is_mistake: bool
    cost: float
    place: str

    def is_flagged(self, weights: Weights) -> bool:
        return not self.is_vetoed and sum(weights[name] for name in self.evidence) > 0


def check(binary: Path, folder: Path, paths: Iterable[str] = (".",)) -> dict[str, list[Record]]:
    command = [str(binary), "check", "--all", "--no-follow", "--format", "json", *paths]
    environment = os.environ | {"TRIGLS_EVIDENCE": "1"}
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    if run.returncode > 1 and not run.stdout:
        raise SystemExit(f"{folder}: {run.stderr.decode(errors='replace')}")
    records = defaultdict(list)
    for line in run.stdout.splitlines():
        record = json.loads(line)
        records[record["file"]].append(record)
    return records


def example(record: Record, is_mistake: bool, cost: float) -> Iterator[Example]:
    """Nothing, unless the record is of a false step. A claim that holds on an interval is no warning."""
    grounds = record.get("grounds")
    if grounds and record["verdict"] == "refuted" and "HoldsOnInterval" not in grounds["evidence"]:
        place = f"{record['file']}:{record['line']}"
        yield Example(tuple(grounds["evidence"]), grounds["veto"] is not None, is_mistake, cost, place)


def plant(path: Path, records: list[Record], rng: random.Random) -> list[tuple[int, int]]:
    """Spoils some proved equalities without moving any byte, and returns their spans."""
    text = bytearray(path.read_bytes())
    proved = [(it["start"], it["end"]) for it in records if it["verdict"] == "proved"]
    spans: list[tuple[int, int]] = []
    for start, end in rng.sample(proved, len(proved)):
        slips = [(found.span(), new) for old, new in SLIPS for found in re.compile(old).finditer(text, start, end)]
        if slips and all(abs(start - other) > SLIP_SPACING for other, _ in spans):
            count = min(len(slips), 2 if rng.random() < DOUBLE_SLIP_SHARE else 1)
            for (first, last), new in rng.sample(slips, count):
                text[first:last] = new
            spans.append((start, end))
    path.write_bytes(text)
    return spans


def examples_in(binary: Path, folder: Path, mistakes: set[tuple[Path, int]]) -> list[Example]:
    published = check(binary, folder)
    found: list[Example] = []
    for file, records in published.items():
        for record in records:
            lines = range(record["line"], record["end_line"] + 1)
            is_mistake = any(((folder / file).resolve(), line) in mistakes for line in lines)
            found += example(record, is_mistake, 1 if is_mistake else ALARM_COST)
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(folder, Path(scratch, "copy"), copy_function=shutil.copyfile)
        spans = {file: plant(copy / file, records, random.Random(file)) for file, records in published.items()}
        spoiled = [file for file in spans if spans[file]]
        for file, records in (check(binary, copy, spoiled) if spoiled else {}).items():
            for record in records:
                if (record["start"], record["end"]) in spans[file]:
                    found += example(record, True, SLIP_COST)
    return found


def examples_in_tests(binary: Path) -> list[Example]:
    """The format of the data files is described in src/analysis/tests/mod.rs."""
    fates: dict[str, list[str]] = {}
    found: list[Example] = []
    with tempfile.TemporaryDirectory() as scratch:
        for data in (ROOT / f"src/analysis/tests/{name}.txt" for name in TEST_FILES):
            for entry in data.read_text("utf-8").split("\n=== ")[1:]:
                name, rest = entry.split("\n", 1)
                text, expected, *_ = rest.split("\n-->")
                Path(scratch, f"{data.stem}-{name}").write_text(text, "utf-8")
                fates[f"{data.stem}-{name}"] = expected.split()
        for file, records in check(binary, Path(scratch)).items():
            if len(records) == len(fates[file]):
                for record, fate in zip(records, fates[file], strict=True):
                    found += example(record, fate != "quiet", TEST_COST)
    return found


def fit(examples: Iterable[Example], start: Weights) -> Weights:
    """Logistic regression in whole numbers, by coordinate descent. No weight changes its sign."""
    costs: dict[tuple[tuple[str, ...], bool], float] = defaultdict(float)
    for one in examples:
        if not one.is_vetoed:
            costs[one.evidence, one.is_mistake] += one.cost
    rows = {name: [(*key, cost) for key, cost in costs.items() if name in key[0]] for name in start}
    weights = dict(start)

    def loss(name: str, weight: int) -> float:
        total = STIFFNESS * (weight - start[name]) ** 2
        for evidence, is_mistake, cost in rows[name]:
            score = sum(weights[other] for other in evidence) - weights[name] + weight
            logit = (score - 0.5) / POINTS_PER_LOGIT
            total += cost * math.log1p(math.exp(-logit if is_mistake else logit))
        return total

    while True:
        before = dict(weights)
        for name, weight in before.items():
            steps = [step for step in (weight, weight - 1, weight + 1) if step * start[name] >= 0]
            weights[name] = min((loss(name, step), step != weight, step) for step in steps)[2]
        if weights == before:
            return weights


def fit_with_tests(examples: list[Example], tests: list[Example], start: Weights) -> Weights:
    """Doubles the cost of each test that the weights would fail, and fits again."""
    for _ in range(MAX_DOUBLINGS):
        weights = fit(examples + tests, start)
        if all(one.is_flagged(weights) == one.is_mistake for one in tests):
            break
        tests = [one if one.is_flagged(weights) == one.is_mistake else replace(one, cost=2 * one.cost) for one in tests]
    return weights


def tally(examples: list[Example], weights: Weights) -> list[int]:
    """Mistakes flagged, mistakes, others flagged, others."""
    mistakes = [one.is_flagged(weights) for one in examples if one.is_mistake]
    others = [one.is_flagged(weights) for one in examples if not one.is_mistake]
    return [sum(mistakes), len(mistakes), sum(others), len(others)]


def validate(repositories: dict[str, list[Example]], tests: list[Example], start: Weights) -> None:
    """Scores each repository with weights that were fitted without it."""
    tallies = {}
    for name, held in repositories.items():
        others = [one for other, examples in repositories.items() if other != name for one in examples]
        tallies[name] = tally(held, fit_with_tests(others, tests, start))
    tallies["all"] = [sum(column) for column in zip(*tallies.values(), strict=True)]
    for name, (found, mistakes, alarms, innocent) in tallies.items():
        print(f"{name}: flags {found} of {mistakes} mistakes, and {alarms} of {innocent} other false steps")


def read_mistakes(path: Path) -> set[tuple[Path, int]]:
    places = (line.rsplit(":", 1) for line in path.read_text("utf-8").splitlines() if line)
    return {(Path(file).resolve(), int(line)) for file, line in places}


def read_weights() -> Weights:
    return {name: int(weight) for name, weight in ROW.findall(TABLE.read_text("utf-8"))}


def write_weights(weights: Weights) -> None:
    TABLE.write_text(ROW.sub(lambda row: f'    {row[1]} = {weights[row[1]]}, "', TABLE.read_text("utf-8")), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--binary", type=Path, default=ROOT / "target/release/trigls")
    parser.add_argument("--mistakes", type=Path, help="a file with a line PATH:LINE for each known mistake")
    parser.add_argument("--write", action="store_true", help="put the fitted weights in the table")
    arguments = parser.parse_args()
    binary, start = arguments.binary.resolve(), read_weights()
    mistakes = read_mistakes(arguments.mistakes) if arguments.mistakes else set()
    repositories = {str(folder): examples_in(binary, folder, mistakes) for folder in arguments.folders}
    tests = examples_in_tests(binary)
    validate(repositories, tests, start)
    weights = fit_with_tests([one for examples in repositories.values() for one in examples], tests, start)
    for name in (name for name in start if weights[name] != start[name]):
        print(f"{name}: {start[name]} -> {weights[name]}")
    for one in (one for one in tests if one.is_flagged(weights) != one.is_mistake):
        print(f"{one.place}: this test would fail")
    if arguments.write:
        write_weights(weights)


if __name__ == "__main__":
    main()
