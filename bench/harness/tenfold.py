"""Whole commands on generated work of a usual size, and of ten times that."""

import os
import random
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from .corpus import write_lines
from .setup import DCFG, WORK, Command, Failure, Options
from .table import Line, seconds
from .worker import Usage, execute

# Ten for the work, and half as much again for sorting and for caches that it outgrows.
LINEAR = 15
FLAT = 1.2
PROBES = 1000


@dataclass(frozen=True)
class Job:
    command: Command
    is_right: Callable[[str], bool]


def counting(grammar: Iterable[str], sentences: list[str]) -> Job:
    """Compiles a grammar and parses sentences, each of which has one parse by construction."""
    files = write_lines("tenfold.dcfg", list(grammar)), write_lines("sentences.txt", sentences)
    return Job([DCFG, "parse", "--count", *files], lambda out: out == "1\n" * len(sentences))


def probes(size: int) -> list[int]:
    return random.Random(size).choices(range(size), k=PROBES)


def rules(size: int) -> Job:
    """A tree of categories, each with four rules for its children and one for a word."""
    count = size // 5

    def alternatives(parent: int) -> Iterator[str]:
        for branch in range(1, 5):
            yield f'"b{branch}" C{min(4 * parent + branch, count)} "end"?'
        yield f'"w{parent % 100}"'

    def path(category: int) -> str:
        words = [f"w{category % 100}"]
        while category:
            category, branch = divmod(category - 1, 4)
            words.insert(0, f"b{branch + 1}")
        return " ".join(words)

    lines = [f"C{parent} -> {' | '.join(alternatives(parent))};" for parent in range(count)]
    return counting([*lines, f'C{count} -> "last";'], [path(leaf) for leaf in probes(count)])


def lexicon(size: int) -> list[str]:
    return [f'N(n{word}) -> "w{word}";' for word in range(size)]


def words(size: int) -> Job:
    sentences = [f"the w{word} w{size - 1 - word}" for word in probes(size)]
    return counting(['S(?h) -> "the" N N(?h);', *lexicon(size)], sentences)


def dependencies(size: int) -> Job:
    """Each of a fiftieth as many words takes fifty others."""
    count = size // 50
    pairs = [(head, (head + step) % count) for head in range(count) for step in range(50)]
    lines = [f"N(-n{head}) -> N(n{dependent});" for head, dependent in pairs]
    sentences = [f"w{pairs[pair][1]} w{pairs[pair][0]}" for pair in probes(len(pairs))]
    return counting(["S(?h) -> N(-?h) N(?h);", *lexicon(count), *lines], sentences)


def concepts(size: int) -> Job:
    def children(parent: int) -> str:
        return ", ".join(f"c{8 * parent + branch}" for branch in range(1, 9))

    blocks = [f"thesaurus {{ c{parent} {{ {children(parent)} }} }}" for parent in range(size // 8)]
    grammar = ["S -> N(c1) N(c2);", "N(?h) -> <form = ?h>;", *blocks]
    return counting(grammar, [f"c{concept} c{size - concept}" for concept in probes(size)])


def sentences(size: int) -> Job:
    lines = [" ".join(f"w{(line + step) % 1000}" for step in range(20)) for line in range(size)]
    return counting(["S -> N+;", *lexicon(1000)], lines)


def trees(size: int) -> Job:
    """Reads a grammar off random trees, whose vocabulary grows with them."""
    chance = random.Random(size)

    def tree(depth: int) -> str:
        if depth == 0 or chance.random() < 0.2:
            return f"(T{chance.randrange(30)} w{chance.randrange(size * 3)})"
        return f"(P{chance.randrange(12)} {tree(depth - 1)} {tree(depth - 1)})"

    treebank = write_lines("tenfold.mrg", [f"(S {tree(4)} {tree(4)})" for _ in range(size)])
    grammar = WORK / "tenfold.dcfg"
    tags = {f"T{tag}" for tag in range(30)}
    command: Command = [DCFG, "train", treebank, "-o", grammar]
    return Job(command, lambda _: tags <= set(re.findall(r"T\d+", grammar.read_text())))


KINDS: list[tuple[str, Callable[[int], Job], int, float]] = [
    ("rules", rules, 30_000, LINEAR),
    ("words", words, 50_000, LINEAR),
    ("dependency rules", dependencies, 50_000, LINEAR),
    ("concepts", concepts, 120_000, LINEAR),
    ("sentences", sentences, 20_000, FLAT),
    ("trees to train on", trees, 4_000, LINEAR),
]


def measure(job: Job) -> Usage:
    output = WORK / "tenfold.out"
    runs = [execute(job.command, output) for _ in range(int(os.environ["BENCH_PASSES"]))]
    if not job.is_right(output.read_text(encoding="utf-8")):
        raise Failure(f"{output} is not the right answer")
    return sorted(runs, key=lambda run: run.cpu)[len(runs) // 2]


def tenfold(options: Options) -> Iterator[Line]:
    for name, job, usual, most_memory in KINDS:
        size = usual // 10 if options.quick else usual
        small, large = measure(job(size)), measure(job(10 * size))
        time, memory = large.cpu / small.cpu, large.peak / small.peak
        yield Line(
            f"{size:,} → {10 * size:,} {name}",
            f"{seconds(small.cpu)} → {seconds(large.cpu)}",
            ratio=f"time {time:.1f} ×, memory {memory:.1f} ×",
            target=f"at most {LINEAR} × and {most_memory} ×",
            met=time <= LINEAR and memory <= most_memory,
            peaks=(large.peak,),
        )
