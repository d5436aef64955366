#!/usr/bin/env python3
"""Trains the segmenter, and prints its word F1 and speed beside longest match and MeCab."""

import argparse
import itertools
import resource
import subprocess
import tempfile
from pathlib import Path

REPEATS = 40
Words = list[list[str]]


def run(*command: object, text: str = "") -> tuple[Words, float]:
    """The words of each line of output, and the CPU seconds that the command took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(list(map(str, command)), input=text.encode(), stdout=subprocess.PIPE, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return [line.split() for line in done.stdout.decode(errors="replace").split("\n")[:-1]], seconds


def read_knp(path: Path) -> Words:
    sentences: Words = [[]]
    for line in path.read_text(encoding="utf-8").split("\n"):
        fields = line.split(" ")
        if line == "EOS":
            sentences.append([])
        elif len(fields) >= 11 and fields[4].isdigit():
            sentences[-1].append(fields[0])
    return [words for words in sentences if words]


def extents(sentences: Words) -> set[tuple[int, int, int]]:
    found = set()
    for number, words in enumerate(sentences):
        ends = [0, *itertools.accumulate(len(word) for word in " ".join(words).split())]
        found |= {(number, start, end) for start, end in zip(ends, ends[1:])}
    return found


def f1(found: Words, gold: Words) -> float:
    ours, theirs = extents(found), extents(gold)
    return 2 * len(ours & theirs) / (len(ours) + len(theirs))


def longest_match(lines: list[str], dictionary: Path) -> Words:
    rows = (row for table in dictionary.glob("*.csv") for row in table.read_bytes().splitlines())
    known = {row.split(b",")[0].decode(errors="replace") for row in rows}
    sentences: Words = []
    for rest in lines:
        sentences.append([])
        while rest:
            length = next((n for n in range(len(rest), 1, -1) if rest[:n] in known), 1)
            sentences[-1].append(rest[:length])
            rest = rest[length:]
    return sentences


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path)
    parser.add_argument("test", type=Path)
    parser.add_argument("--dcfg", default="target/release/dcfg")
    parser.add_argument("--dictionary", type=Path, default=Path("/usr/share/mecab/dic/juman"))
    parser.add_argument("--mecab-dictionary", default="/var/lib/mecab/dic/juman-utf8")
    parser.add_argument("--keep", type=Path, help="an existing folder for the grammars")
    options = parser.parse_args()
    gold = read_knp(options.test)
    lines = ["".join(words) for words in gold]
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        words, source, tables = (folder / name for name in ("juman.dcfg", "seg.dcfg", "seg.dcfgc"))
        unknown = Path(__file__).with_name("morphology.dcfg")
        for step in (
            ["import", "--from", "mecab", options.dictionary, "-o", words],
            ["train", unknown, options.train, "--segment", "--dictionary", words, "-o", source],
            ["compile", source, "-o", tables],
        ):
            print(f"{step[0]:14}{run(options.dcfg, *step)[1]:7.1f} s")
        ours = [options.dcfg, "parse", tables, "--format", "words"]
        mecab = ["mecab", "-d", options.mecab_dictionary, "-Owakati"]
        print(f"\n{'':14}word F1  sentences a CPU second, loading included")
        print(f"{'longest match':14}{f1(longest_match(lines, options.dictionary), gold):7.2%}")
        for name, command in (("MeCab", mecab), ("dcfg", ours)):
            found, seconds = run(*command, text=("\n".join(lines) + "\n") * REPEATS)
            print(f"{name:14}{f1(found[: len(gold)], gold):7.2%}  {len(found) / seconds:.0f}")
        print("\nline length   CPU microseconds a character, over 300,000 characters")
        text = "".join(itertools.islice(itertools.cycle("".join(lines)), 300_000))
        for length in (100, 1_000, 10_000, 100_000):
            cut = "".join(text[at : at + length] + "\n" for at in range(0, len(text), length))
            print(f"{length:<14}{run(*ours, text=cut)[1] / len(text) * 1e6:7.1f}", flush=True)


if __name__ == "__main__":
    main()
