"""Rows that time the whole `dcfg parse` command, with its loading, reading and writing."""

import os
import re
import statistics
from collections.abc import Iterator
from pathlib import Path

from .corpus import published_counts, write_lines
from .setup import DCFG, WORK, Command, Failure, Options, compiled, step
from .table import Line, figure, seconds, times
from .worker import Usage, execute

SENTENCES_A_SECOND = 15_000
LEAST_ACCURACY = 0.9
SPEED_UP = 1.8
# Ten times the input may take this much more memory and still count as flat.
FLAT = 1.2


def batch(command: Command, unit: Path, copies: int) -> tuple[Usage, str]:
    """Gives the medians for copies of `unit`, and the output for one, which each must repeat."""
    whole, output = WORK / "batch.in", WORK / "batch.out"
    execute([*command, unit], output)
    expected = output.read_bytes()
    whole.write_bytes(unit.read_bytes() * copies)
    runs = []
    for _ in range(int(os.environ["BENCH_PASSES"])):
        runs.append(execute([*command, whole], output))
        if output.read_bytes() != expected * copies:
            raise Failure(f"{output} is not the output for {unit}, {copies} times over")
    whole.unlink()
    output.unlink()
    cpu, wall = (statistics.median(values) for values in zip(*((r.cpu, r.wall) for r in runs)))
    return Usage(cpu, wall, max(run.peak for run in runs)), expected.decode()


def japanese(options: Options) -> Iterator[Line]:
    dev = options.data("wac/dev.knp")
    copies = 3 if options.quick else 100
    command: Command = [DCFG, "parse", compiled(model(options)), "--input", "knp"]
    usage, output = batch([*command, "--format", "cabocha"], dev, copies)

    gold = governors(dev.read_text(encoding="utf-8"), r"^\* (-?\d+)[DPIA]\b")
    found = governors(output, r"^\* \d+ (-?\d+)D ")
    if [len(sentence) for sentence in found] != [len(sentence) for sentence in gold]:
        raise Failure(f"the output does not have the sentences and bunsetsu of {dev}")
    right = [a == b for ours, theirs in zip(found, gold) for a, b in zip(ours[:-1], theirs)]
    accuracy = statistics.fmean(right)
    if accuracy < LEAST_ACCURACY:
        raise Failure(f"only {accuracy:.1%} of the arcs agree with {dev}")

    rate = len(gold) * copies / usage.cpu
    yield Line(
        f"Japanese dependencies, {len(gold) * copies:,} sentences",
        f"{seconds(usage.cpu)}; {figure(rate)} a second",
        target=f"{SENTENCES_A_SECOND:,} a second",
        met=rate >= SENTENCES_A_SECOND,
        peaks=(usage.peak,),
    )


def model(options: Options) -> Path:
    """The default model, trained once. A quick run learns the small split that it then parses."""
    split = "dev" if options.quick else "train"
    path = WORK / f"ja-{split}.dcfg"
    if not path.exists():
        treebank, thesaurus = options.data(f"wac/{split}.knp"), options.data("wlsp/wlsp.tsv")
        step(DCFG, "train", treebank, "--thesaurus", thesaurus, "-o", path)
    return path


def governors(text: str, pattern: str) -> list[list[str]]:
    sentences = re.split(r"^EOS$", text, flags=re.MULTILINE)[:-1]
    return [re.findall(pattern, sentence, flags=re.MULTILINE) for sentence in sentences]


def jobs(options: Options) -> Iterator[Line]:
    published = published_counts(options.data("nltk/atis_sentences.txt"))
    sentences = [sentence for sentence, count in published if count > 0]
    unit = write_lines("sentences.txt", sentences)
    command: Command = [DCFG, "parse", compiled(options.data("nltk/atis.cfg")), "--jobs"]
    copies = 20 if options.quick else 200
    one, in_order = batch([*command, "1"], unit, copies)
    two, output = batch([*command, "2"], unit, copies)
    short, _ = batch([*command, "2"], unit, copies // 10)
    if output != in_order or len(output.splitlines()) != len(sentences):
        raise Failure("one job and two do not write the same line for each sentence")

    total, ratio = len(sentences) * copies, one.wall / two.wall
    yield Line(
        f"`--jobs 2`, {total:,} ATIS sentences, wall time",
        seconds(two.wall),
        "`--jobs 1`",
        seconds(one.wall),
        times(ratio),
        f"{SPEED_UP} ×, in order",
        ratio >= SPEED_UP,
        (two.peak, one.peak),
    )
    yield Line(
        "the same, memory",
        "",
        f"{total // 10:,} sentences",
        ratio=times(two.peak / short.peak),
        target=f"flat, taken as at most {FLAT} ×",
        met=two.peak <= FLAT * short.peak,
        peaks=(two.peak, short.peak),
    )
