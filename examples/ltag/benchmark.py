#!/usr/bin/env python3
"""Imports XTAG, and parses its examples under each filter: coverage, items of phase two and time."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

FILTERS = ["paths", "levels", "none"]
TOKEN = re.compile(r"\w+(?=n't\b)|n't\b|'\w+|\w+(?:-\w+)*|\S")


@dataclass
class Run:
    output: str
    seconds: float
    megabytes: float


def run(*command: object, statuses: tuple[int, ...] = (0,)) -> Run:
    """A command's output, CPU time and peak memory."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        child = subprocess.Popen(list(map(str, command)), stdout=output, stderr=errors)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode not in statuses:
            sys.exit(errors.read().decode())
        peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        return Run(output.read().decode(), usage.ru_utime + usage.ru_stime, peak)


def sentences(xtag: Path) -> list[str]:
    """The examples, with punctuation and clitics split off and the first word as XTAG lists it."""
    morphology = (xtag / "morphology/trunc_morph.flat").read_text(encoding="latin-1")
    known = {line.split()[0] for line in morphology.splitlines() if line.strip()}
    found = []
    for line in (xtag / "examples/examples.ex").read_text(encoding="latin-1").splitlines():
        if words := ["not" if word == "n't" else word for word in TOKEN.findall(line)]:
            if words[0] not in known and words[0].lower() in known:
                words[0] = words[0].lower()
            found.append(" ".join(words))
    return found


def compare(dcfg: Path, folder: Path, examples: list[str], filters: list[str], runs: int) -> None:
    (folder / "sentences").write_text("\n".join(examples) + "\n", encoding="utf-8")
    print(f"\n{'filter':8} {'compile s':>9} {'MB':>6} {'parsed':>8} {'phase-two items':>15} {'parse s':>8}")
    counts = []
    for name in filters:
        source, tables = folder / "filtered.dcfg", folder / "filtered.dcfgc"
        source.write_text(f'import "xtag.dcfg";\nfilter {name};\n', encoding="utf-8")
        built = run(dcfg, "compile", source, "-o", tables)
        command = [dcfg, "parse", tables, folder / "sentences", "--format", "json", "--count", "--stats"]
        best = min((run(*command, statuses=(0, 1)) for _ in range(runs)), key=lambda r: r.seconds)
        results = [json.loads(line) for line in best.output.splitlines()]
        parsed = f"{sum(bool(result.get('parses')) for result in results)}/{len(results)}"
        items = sum(result.get("stats", {}).get("tree_items", 0) for result in results)
        print(f"{name:8} {built.seconds:9.2f} {built.megabytes:6.0f} {parsed:>8} {items:15,} {best.seconds:8.3f}")
        counts.append([result.get("count") for result in results])
    if any(other != counts[0] for other in counts):
        sys.exit("the filters disagree on the number of parses")
    for example, result in zip(examples, results):
        if not result.get("parses"):
            print(f"no parse: {example}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("xtag", type=Path, help="the folder that has english.gram")
    parser.add_argument("--dcfg", type=Path, default=Path("target/release/dcfg"))
    parser.add_argument("--filters", nargs="+", default=FILTERS, metavar="FILTER")
    parser.add_argument("--runs", type=int, default=3, help="the fastest of this many counts")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder, dcfg = Path(name), arguments.dcfg
        for step in [
            ["import", "--from", "xtag", arguments.xtag, "-o", folder / "xtag.dcfg"],
            ["approximate", folder / "xtag.dcfg", "-o", folder / "cfg.dcfg"],
        ]:
            done = run(dcfg, *step)
            print(f"{step[0]}: {done.seconds:.2f} s, {done.megabytes:.0f} MB")
        compare(dcfg, folder, sentences(arguments.xtag), arguments.filters, arguments.runs)


if __name__ == "__main__":
    main()
