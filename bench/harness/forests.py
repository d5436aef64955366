"""Full forests and loading, against gearley, Marpa and NLTK."""

import math
from collections.abc import Iterator
from dataclasses import replace

from . import scaling
from .corpus import Numbered, published_counts, write_lines
from .setup import PROGRAMS, Options, compiled, marpa, nltk, write
from .table import Line, race, times, timing
from .worker import Report, agree, ours

ALVEY_SENTENCES = 129
MODULUS = 2**31 - 1
GEARLEY = PROGRAMS / "time-gearley"


def atis(options: Options) -> Iterator[Line]:
    return large_grammar(options, "ATIS", marpa_target=100)


def commandtalk(options: Options) -> Iterator[Line]:
    return large_grammar(options, "CommandTalk", marpa_target=None)


def large_grammar(options: Options, name: str, marpa_target: float | None) -> Iterator[Line]:
    source = options.data(f"nltk/{name.lower()}.cfg")
    grammar = Numbered(source)
    published = published_counts(options.data(f"nltk/{name.lower()}_sentences.txt"))
    # The peers take numbers for words, so they cannot be given an unknown one.
    sentences = [sentence for sentence, _ in published if grammar.knows(sentence)]
    counts = [count for sentence, count in published if grammar.knows(sentence)]
    text, numbered = write_lines("sentences.txt", sentences), grammar.files(sentences)
    tables = compiled(source)

    def checked(who: str, report: Report) -> Report:
        agree(who, report.answers, counts)
        return report

    work = f"{name}, {len(sentences)} forests"
    dcfg = checked("dcfg", ours("forest", tables, text))
    gearley = checked("gearley", Report([GEARLEY, *numbered]))
    yield race(work, dcfg.parse, "gearley", gearley.parse, 2, (dcfg.peak, gearley.peak))
    peer = checked("Marpa", Report([*marpa(), *numbered]))
    yield race(work, dcfg.parse, "Marpa", peer.parse, marpa_target, (dcfg.peak, peer.peak))

    dcfg = checked("dcfg, from source,", ours("load", source, text))
    work = f"{name}, loading source"
    yield race(work, dcfg.load, "gearley", gearley.load, 20, (dcfg.peak, gearley.peak))
    yield race(work, dcfg.load, "Marpa", peer.load, None, (dcfg.peak, peer.peak))
    dcfg = checked("dcfg, from tables,", ours("load", tables, text))
    work, met = f"{name}, loading `.dcfgc`", dcfg.load.first < 0.010
    yield Line(work, timing(dcfg.load), target="first under 10 ms", met=met, peaks=(dcfg.peak,))


def catalan(options: Options) -> Iterator[Line]:
    words = 100 if options.quick else 400
    source = write("catalan.cfg", 'S -> S S | "a"\n')
    sentences = [" ".join("a" * words)]
    count = math.comb(2 * words - 2, words - 1) // words
    tables = compiled(source)
    dcfg = ours("forest", tables, write_lines("sentences.txt", sentences))
    agree("dcfg", dcfg.answers, [count])
    gearley = Report([GEARLEY, *Numbered(source).files(sentences)])
    agree("gearley", gearley.answers, [count % MODULUS])

    work, peaks = f'`S -> S S | "a"`, forest of {words} words', (dcfg.peak, gearley.peak)
    yield race(work, dcfg.parse, "gearley", gearley.parse, 2, peaks)
    memory = Line("the same, memory", "", "gearley", peaks=peaks, met=dcfg.peak <= gearley.peak)
    yield replace(memory, ratio=times(gearley.peak / dcfg.peak), target="1 ×")
    yield scaling.quadratic_memory(tables, words // 2, words * 2)


def alvey(options: Options) -> Iterator[Line]:
    source = options.data("nltk/alvey.fcfg")
    published = published_counts(options.data("nltk/alvey_sentences.txt"))[:ALVEY_SENTENCES]
    sentences, counts = [sentence for sentence, _ in published], [count for _, count in published]
    tables = compiled(source)

    # One pass each: a second would find its feature structures in the parser's cache.
    text = write_lines("sentences.txt", sentences[: options.alvey])
    dcfg, peer = ours("forest", tables, text, once=True), Report([*nltk(), source, text])
    agree("dcfg", dcfg.answers, counts[: options.alvey])
    agree("NLTK", peer.answers, counts[: options.alvey])
    work = f"Alvey, first {options.alvey} forests, one pass"
    yield race(work, dcfg.parse, "NLTK", peer.parse, 1000, (dcfg.peak, peer.peak))

    if options.alvey < ALVEY_SENTENCES:
        dcfg = ours("forest", tables, write_lines("sentences.txt", sentences), once=True)
        agree("dcfg", dcfg.answers, counts)
        work = f"Alvey, first {ALVEY_SENTENCES} forests, one pass"
        yield Line(work, timing(dcfg.parse), peaks=(dcfg.peak,))
