"""Best parses with a treebank's grammar, against plain CKY."""

from collections.abc import Iterator

from .corpus import Numbered
from .setup import PROGRAMS, Failure, Options, compiled
from .table import Line, race
from .worker import Report, ours

# dcfg rounds each rule's log weight to a fixed point.
TOLERANCE = 1e-6


def wsj(options: Options) -> Iterator[Line]:
    source, text = options.data("wsj/tags.pcfg"), options.data("wsj/sentences.txt")
    sentences = text.read_text().splitlines()
    best = [line.split("\t")[1] for line in options.data("wsj/best.tsv").read_text().splitlines()]
    dcfg = ours("best", compiled(source), text)
    check_scores("dcfg", dcfg.answers, best)
    cky = Report([PROGRAMS / "time-cky", *Numbered(source).files(sentences)])
    check_scores("the baseline", cky.answers, best)
    work = f"WSJ, {len(sentences)} best parses with trees"
    yield race(work, dcfg.parse, "trie CKY, no trees", cky.parse, 3, (dcfg.peak, cky.peak))


def check_scores(who: str, answers: list[str], best: list[str]) -> None:
    if len(answers) != len(best):
        raise Failure(f"{who} gave {len(answers)} answers for {len(best)} sentences")
    for number, (answer, right) in enumerate(zip(answers, best), 1):
        if not same_score(answer.split()[0], right):
            raise Failure(f"{who} scores sentence {number} at {answer}, and not {right}")


def same_score(first: str, second: str) -> bool:
    try:
        return abs(float(first) - float(second)) < TOLERANCE
    except ValueError:
        return first == second
