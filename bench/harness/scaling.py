"""How time and memory grow with the length of the input."""

import math
from collections.abc import Iterator
from pathlib import Path

from .corpus import write_lines
from .setup import Failure, Options, compiled, write
from .table import Line, figure, seconds
from .worker import OutOfTime, Report, agree, ours

RECURSIONS = {
    "left recursion": 'S -> S "a" | "a";',
    "right recursion": 'S -> "a" S | "a";',
    "right recursion beyond look-ahead": 'S -> A "a" "a"; A -> "a" A | "a";',
}
# Over a hundredfold length, quadratic growth would multiply the figure for a token by 100.
LINEAR = 2
# Halfway to cubic would be 2.5; buffers that double make the measured exponent inexact.
QUADRATIC = 2.3
PATIENCE = 20


def repeated_word(length: int) -> Path:
    return write_lines("sentences.txt", [" ".join("a" * length)])


def check_tree(report: Report, length: int) -> None:
    agree("dcfg", report.answers, [f"0 {length}"])


def quadratic_memory(grammar: Path, short: int, long: int) -> Line:
    reports = []
    for length in short, long:
        reports.append(ours("best", grammar, repeated_word(length), once=True))
        check_tree(reports[-1], length)
    exponent = math.log(reports[1].growth / reports[0].growth, long / short)
    return Line(
        f"the same, best parse, memory from {short} to {long} words",
        " → ".join(figure(report.growth / 1024) for report in reports) + " MiB",
        ratio=f"n^{exponent:.2f}",
        target=f"n², taken as at most n^{QUADRATIC}",
        met=exponent <= QUADRATIC,
        peaks=(reports[1].peak,),
    )


def linear(options: Options) -> Iterator[Line]:
    short, long = (1_000, 10_000) if options.quick else (10_000, 1_000_000)
    for name, source in RECURSIONS.items():
        grammar = compiled(write("recursion.dcfg", source))
        for work in "best", "forest":
            title = f"{name}, `{work}`, {short:,} → {long:,} tokens"
            yield growth(title, work, grammar, short, long)


def growth(title: str, work: str, grammar: Path, short: int, long: int) -> Line:
    target = f"linear, taken as at most {LINEAR} ×"
    reports = []
    for length in short, long:
        try:
            reports.append(time_unambiguous(work, grammar, length))
        except (OutOfTime, OutOfMemory) as error:
            cause = f"over {PATIENCE} s" if isinstance(error, OutOfTime) else "memory limit"
            return Line(title, f"{cause} at {length:,}", target=target, met=False)
    small, large = reports
    time = large.parse.median / small.parse.median * short / long
    memory = large.growth / small.growth * short / long
    return Line(
        title,
        f"{seconds(small.parse.median)} → {seconds(large.parse.median)}",
        ratio=f"a token: time {time:.2f} ×, memory {memory:.2f} ×",
        target=target,
        met=max(time, memory) <= LINEAR,
        peaks=(large.peak,),
    )


class OutOfMemory(Failure):
    """The chart passed the parser's default limit."""


def time_unambiguous(work: str, grammar: Path, length: int) -> Report:
    """Times a sentence that must have exactly one parse."""
    report = ours(work, grammar, repeated_word(length), patience=PATIENCE)
    if report.answers == ["limit"]:
        raise OutOfMemory(f"{length} tokens do not fit")
    if work == "best":
        check_tree(report, length)
    else:
        agree("dcfg", report.answers, [1])
    return report
