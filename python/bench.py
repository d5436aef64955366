"""Times Python's batch parsing beside `dcfg parse`, as whole processes that write the same brackets.

Both should be release builds. Without a grammar and a corpus it parses short sentences with
examples/telescope, where the bindings' share of the time is greatest.
"""

import argparse
import filecmp
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BATCH = """
import sys, dcfg
grammar = dcfg.Grammar.from_file(sys.argv[1])
with open(sys.argv[2], encoding="utf-8") as lines, open(1, "w", encoding="utf-8") as output:
    for tree in grammar.parse_batch(lines, jobs=int(sys.argv[3])):
        output.write(f"{tree}\\n" if isinstance(tree, dcfg.Tree) else "\\n")
"""


def write_corpus(path: Path, sentences: int) -> None:
    rng = random.Random(1)
    people, things = ["man", "woman"], ["telescope", "binoculars", "hat", "scarf", "dog"]
    with path.open("w") as corpus:
        for _ in range(sentences):
            phrases = (f" with a {rng.choice(things)}" for _ in range(rng.randrange(5)))
            corpus.write(f"I saw the {rng.choice(people)}{''.join(phrases)}\n")


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: list[str | Path], output: Path) -> tuple[float, float]:
    """CPU seconds and elapsed seconds."""
    cpu, start = cpu_of_children(), time.perf_counter()
    with output.open("wb") as file:
        subprocess.run(command, stdout=file, stderr=subprocess.DEVNULL, check=False)
    return cpu_of_children() - cpu, time.perf_counter() - start


def compare(cli: Path, grammar: Path, corpus: Path, jobs: str, runs: int, folder: Path) -> str:
    commands: dict[Path, list[str | Path]] = {
        folder / "cli": [cli, "parse", grammar, corpus, "--format", "bracket", "--jobs", jobs],
        folder / "python": [sys.executable, "-c", BATCH, grammar, corpus, jobs],
    }
    rounds = [[measure(command, out) for out, command in commands.items()] for _ in range(runs)]
    first, second = commands
    if not first.stat().st_size or not filecmp.cmp(first, second, shallow=False):
        sys.exit("the command line and Python did not write the same trees")
    cells = [jobs]
    for clock in (0, 1):
        theirs, ours = (min(times[side][clock] for times in rounds) for side in (0, 1))
        cells += [f"{theirs:.2f}", f"{ours:.2f}", f"{ours / theirs:.2f}"]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cli", type=Path, default=ROOT / "target/release/dcfg")
    parser.add_argument("--grammar", type=Path, default=ROOT / "examples/telescope/telescope.dcfg")
    parser.add_argument("--corpus", type=Path, help="a UTF-8 file with a sentence on each line")
    parser.add_argument("--sentences", type=int, default=100_000, help="to make if there is none")
    parser.add_argument("--jobs", nargs="+", default=["1", "2"])
    parser.add_argument("--runs", type=int, default=3, help="the least time counts")
    options = parser.parse_args()
    if not options.cli.is_file():
        parser.error(f"{options.cli} is missing; run `cargo build --release -p dcfg`")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        corpus = options.corpus or folder / "corpus.txt"
        if not options.corpus:
            write_corpus(corpus, options.sentences)
        print("| jobs | CLI CPU s | Python CPU s | ratio | CLI wall s | Python wall s | ratio |")
        print("|---|---|---|---|---|---|---|")
        for jobs in options.jobs:
            print(compare(options.cli, options.grammar, corpus, jobs, options.runs, folder))


if __name__ == "__main__":
    main()
