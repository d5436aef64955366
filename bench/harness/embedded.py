"""What `grammar!` adds to the build of a user's crate, and how its grammar then runs."""

import json
import os
import random
import shutil
import string
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .corpus import published_counts, write_lines
from .setup import BENCH, ROOT, WORK, Command, Options, compiled, write
from .table import Line, race, seconds
from .worker import Report, Usage, agree, execute

CRATE = WORK / "scratch"
MANIFEST = f"""\
[workspace]

[package]
name = "scratch"
edition = "2024"

[dependencies]
allocation-counter = "0.8"
cpu-time = "1"
dcfg-macros = {{ path = {json.dumps(str(ROOT / "grammar-macros"), ensure_ascii=False)} }}
dcfg-runtime = {{ path = {json.dumps(str(ROOT / "runtime"), ensure_ascii=False)} }}
"""
SIGNATURE = "fn embedded() -> Option<&'static dcfg_runtime::Grammar>"
ADDED_SECONDS = 5
# Both sides run the same code on the same bytes, so a true ratio of 1 must survive the noise.
NO_SLOWER = 0.95


@dataclass(frozen=True)
class Case:
    name: str
    grammar: Path
    counts: list[tuple[str, int]]


def macro(options: Options) -> Iterator[Line]:
    counts = published_counts(options.data("nltk/atis_sentences.txt"))
    cases = [
        Case("ATIS", options.data("nltk/atis.cfg"), counts),
        lexicon(2_000 if options.quick else 50_000),
    ]
    create_crate()
    without = {}
    for profile in "dev", "release":
        build(profile, None)  # Builds the dependencies, which are no part of the figure.
        without[profile] = build(profile, None)
    for case in cases:
        for profile, plain in without.items():
            yield build_line(case, profile, build(profile, case.grammar), plain)
        yield from run_lines(case)


def lexicon(size: int) -> Case:
    """A rule with a head for each of `size` random words, and sentences that have one parse."""
    chance = random.Random(0)
    words: dict[str, None] = {}
    while len(words) < size:
        words["".join(chance.choices(string.ascii_lowercase, k=chance.randint(4, 10)))] = None
    nouns, verbs = list(words)[size // 5 :], list(words)[: size // 5]
    rules = ["S(?verb) -> Noun+ Verb(?verb) Noun+;"]
    rules += [f'Noun(`{word}`) -> "{word}";' for word in nouns]
    rules += [f'Verb(`{word}`) -> "{word}";' for word in verbs]
    sentences = (
        " ".join([*chance.choices(nouns, k=3), chance.choice(verbs), *chance.choices(nouns, k=3)])
        for _ in range(2_000)
    )
    return Case(f"{size:,} words", write_lines("lexicon.dcfg", rules), [(s, 1) for s in sentences])


def create_crate() -> None:
    write("scratch/Cargo.toml", MANIFEST)
    shutil.copy(ROOT / "Cargo.lock", CRATE)
    for source in BENCH / "scratch/main.rs", BENCH / "src/measure.rs":
        write(f"scratch/src/{source.name}", source.read_text())


def build(profile: str, grammar: Path | None) -> Usage:
    """Compiles the crate from nothing, with Cargo's default profile, and keeps its dependencies."""
    code = f"{SIGNATURE} {{ None }}\n"
    if grammar is not None:
        shutil.copyfile(grammar, CRATE / grammar.name)
        code = f'dcfg_macros::grammar!(pub mod tables = "{grammar.name}");\n'
        code += f"{SIGNATURE} {{ Some(&tables::GRAMMAR) }}\n"
    write("scratch/src/embedded.rs", code)
    for cache in CRATE.glob("target/*/incremental/scratch-*"):
        shutil.rmtree(cache)
    overrides = ("CARGO_PROFILE_", "CARGO_INCREMENTAL", "RUSTFLAGS")
    env = {name: value for name, value in os.environ.items() if not name.startswith(overrides)}
    # A personal configuration often turns this default off.
    env["CARGO_PROFILE_DEV_DEBUG"] = "true"
    command: Command = ["cargo", "build", "--profile", profile, "--target-dir", CRATE / "target"]
    return execute([*command, "--manifest-path", CRATE / "Cargo.toml"], WORK / "report", env)


def build_line(case: Case, profile: str, embedding: Usage, plain: Usage) -> Line:
    added = embedding.cpu - plain.cpu
    return Line(
        f"macro on {case.name}, `{profile}` build",
        seconds(embedding.cpu),
        "no grammar",
        seconds(plain.cpu),
        f"adds {seconds(added)}",
        f"under {ADDED_SECONDS} s",
        added < ADDED_SECONDS,
        (embedding.peak, plain.peak),
    )


def run_lines(case: Case) -> Iterator[Line]:
    text = write_lines("sentences.txt", (sentence for sentence, _ in case.counts))
    program: Command = [CRATE / "target/release/scratch", text]
    embedded, loaded = Report(program), Report([*program, compiled(case.grammar)])
    for who, report in ("the embedded grammar", embedded), ("the loaded grammar", loaded):
        agree(who, report.answers, [count for _, count in case.counts])
    allocations = embedded.number("allocations")
    work = f"macro on {case.name}, allocations before the first parse"
    yield Line(work, str(allocations), target="0", met=allocations == 0)
    work, peaks = f"macro on {case.name}, {len(case.counts):,} forests", (embedded.peak, loaded.peak)
    yield race(work, embedded.parse, "loaded at run time", loaded.parse, NO_SLOWER, peaks)
