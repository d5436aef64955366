"""Extern predicates, and the two ways out of a running parse: their exceptions, and Ctrl-C."""

import gc
import signal
import subprocess
import sys
import weakref
from collections.abc import Callable

import pytest

import dcfg

NAMES = dcfg.Grammar.from_string("extern known(name); S -> <form = ?w> {if known(?w)};")
CALLS: dict[str, Callable[[dcfg.Grammar, str], object]] = {
    "parse": dcfg.Grammar.parse,
    "parses": lambda grammar, sentence: list(grammar.parses(sentence)),
    "count": dcfg.Grammar.count,
    "inside": dcfg.Grammar.inside_weight,
    "complete": dcfg.Grammar.complete,
    "explain": dcfg.Grammar.explain,
    "batch": lambda grammar, sentence: list(grammar.parse_batch([sentence] * 40)),
    "one job": lambda grammar, sentence: list(grammar.parse_batch([sentence] * 40, jobs=1)),
}

# The predicate tells the test that the parse has begun. Left alone, it would take hours.
ENDLESS = """
import functools, os, signal, sys, dcfg
signal.signal(signal.SIGINT, signal.default_int_handler)
announce = functools.cache(lambda: os.write(1, b"begun\\n"))
fish = dcfg.Grammar.from_string('extern begun(); N -> N N | "fish" | "go" {if begun()};')
fish = fish.with_options(externs={"begun": announce}, max_memory=16384)
sentence = "fish " * 120 + "go " + "fish " * 20000
try:
    eval(sys.argv[1])
except KeyboardInterrupt:
    print("stopped", fish.count("fish fish fish"))
"""


def test_a_predicate_decides() -> None:
    grammar = NAMES.with_options(externs={"known": {"Ann"}.__contains__})
    assert (grammar.count("Ann"), grammar.count("Bo")) == (1, 0)
    assert NAMES.externs == {"known": ["name"]}
    with pytest.raises(dcfg.ParseError, match="`known` has not been supplied"):
        NAMES.count("Ann")


@pytest.mark.parametrize("call", CALLS)
def test_an_exception_in_a_predicate_reaches_the_caller(call: str) -> None:
    known: dict[str, bool] = {}
    grammar = NAMES.with_options(externs={"known": lambda name: known[name]})
    with pytest.raises(KeyError, match="Ann"):
        CALLS[call](grammar, "Ann")
    known["Ann"] = True
    assert grammar.count("Ann") == 1


def test_a_predicate_may_use_its_grammar_and_is_collected_with_it() -> None:
    class Owner:
        def __init__(self) -> None:
            self.grammar = NAMES.with_options(externs={"known": self.known})

        def known(self, name: str) -> bool:
            return name == "a" or (len(name) > 1 and self.grammar.count(name[1:]) == 1)

    owner = Owner()
    assert (owner.grammar.count("cba"), owner.grammar.count("abc")) == (1, 0)
    reference = weakref.ref(owner)
    del owner
    gc.collect()
    assert reference() is None


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize(
    "call",
    [
        "fish.parse(sentence)",
        "fish.parses(sentence)",
        "fish.count(sentence)",
        "fish.explain(sentence)",
        "list(fish.parse_batch([sentence] * 4))",
        "list(fish.parse_batch([sentence] * 4, jobs=1))",
    ],
)
def test_ctrl_c_stops_a_long_parse(call: str) -> None:
    command = [sys.executable, "-c", ENDLESS, call]
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as child:
        try:
            assert child.stdout and child.stdout.readline() == b"begun\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0].endswith(b"stopped 2\n")
        finally:
            child.kill()
