"""Grammars, and all that can be asked of one."""

from __future__ import annotations

import dataclasses
import functools
import itertools
import math
import os
import sys
import weakref
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal

from . import _native, _options
from ._completion import Completion, Suggestion
from ._errors import Diagnostic, GrammarError, ParseError, checked, parse_error, unless_rejected
from ._options import Options, Predicate
from ._tree import Tree

Sentence = str | Iterable[str | dict[str, str]]

_FORMATS = ("dcfg", "cfg", "pcfg", "fcfg")
# Enough sentences to outweigh starting a thread, and few enough to keep memory flat.
_BATCH_PER_JOB = 1024
# One job seldom needs a thread, and this many trees stay in the cache until they are used.
_BATCH_FOR_ONE_JOB = 128
# No interpreter refuses to convert this many digits at once.
_DIGITS = 600
_KEEP: Any = object()


class Grammar:
    """An immutable compiled grammar with its options. Threads may share it.

    A sentence is a string, or a sequence of tokens. A token is a word, or a dict of attributes
    with the word under "form".
    """

    def __init__(self, compilation: _native.Compilation, options: Options) -> None:
        """For internal use: see `from_file`, `from_string`, `from_bytes` and `from_nltk`."""
        self._compilation, self._options = compilation, options
        _options.check(options, self.externs)
        # The garbage collector cannot see into Rust, so that holds the predicates weakly.
        self._predicates = {
            name: functools.partial(predicate)
            for name, predicate in (options.externs or {}).items()
        }
        rank = options.rank
        self._parser = _native.Parser(
            compilation,
            None if rank is None else (False, 0.0) if rank == "cost" else (True, rank),
            options.input,
            options.constraints,
            options.max_cost,
            (
                min(options.max_memory << 20, sys.maxsize),
                options.max_time,
                min(options.max_sentence_bytes, sys.maxsize),
                min(options.max_feature_depth, sys.maxsize),
                min(options.max_reductions, sys.maxsize),
            ),
            [(name, weakref.proxy(predicate)) for name, predicate in self._predicates.items()],
        )

    @classmethod
    def _compile(cls, path: str, content: bytes) -> Grammar:
        compilation = _native.Compilation(path, content)
        if compilation.has_errors():
            diagnostics = [Diagnostic(*report) for report in compilation.diagnostics()]
            errors = [str(found) for found in diagnostics if found.severity == "error"]
            raise GrammarError("\n\n".join(errors), diagnostics)
        return cls(compilation, Options())

    @classmethod
    def from_file(cls, path: str | os.PathLike[str]) -> Grammar:
        """Loads a .dcfg, .cfg, .pcfg, .fcfg or .dcfgc file."""
        name = os.fspath(path)
        with open(name, "rb") as file:
            return cls._compile(name, file.read())

    @classmethod
    def from_string(
        cls, text: str, format: Literal["dcfg", "cfg", "pcfg", "fcfg"] = "dcfg"
    ) -> Grammar:
        """Compiles source text. Its imports are relative to the current directory."""
        if format not in _FORMATS:
            raise ValueError(f"format must be one of {_FORMATS}, not {format!r}")
        return cls._compile(f"<string>.{format}", text.encode())

    @classmethod
    def from_bytes(cls, data: bytes) -> Grammar:
        """Loads the contents of a .dcfgc file."""
        return cls._compile("<bytes>.dcfgc", bytes(memoryview(data)))

    @classmethod
    def from_nltk(cls, grammar: Any) -> Grammar:
        """Translates an `nltk.CFG`, `nltk.PCFG` or `nltk.grammar.FeatureGrammar`."""
        from .nltk._spelling import Readable

        return cls.from_string(Readable(grammar).source())

    def to_bytes(self) -> bytes:
        """The contents of this grammar's .dcfgc file."""
        return self._compilation.tables()

    def with_options(
        self,
        *,
        rank: Literal["cost"] | float | None = _KEEP,
        max_cost: int | None = _KEEP,
        input: Literal["words", "text"] | None = _KEEP,
        constraints: Literal["early", "late", "selective"] = _KEEP,
        max_memory: int = _KEEP,
        max_time: float | None = _KEEP,
        max_sentence_bytes: int = _KEEP,
        max_feature_depth: int = _KEEP,
        max_reductions: int = _KEEP,
        externs: Mapping[str, Predicate] | None = _KEEP,
    ) -> Grammar:
        """A grammar that shares these tables, with the given options changed.

        A number for `rank` is the rate of `rank weighted`. `max_memory` is in MiB, and
        `max_time` in seconds.
        """
        if externs is not _KEEP and externs is not None:
            externs = dict(externs)
        given: dict[str, Any] = {
            "rank": rank,
            "max_cost": max_cost,
            "input": input,
            "constraints": constraints,
            "max_memory": max_memory,
            "max_time": max_time,
            "max_sentence_bytes": max_sentence_bytes,
            "max_feature_depth": max_feature_depth,
            "max_reductions": max_reductions,
            "externs": externs,
        }
        changes = {name: value for name, value in given.items() if value is not _KEEP}
        return type(self)(self._compilation, dataclasses.replace(self._options, **changes))

    @property
    def options(self) -> Options:
        return self._options

    @property
    def start(self) -> str:
        return self._compilation.start()

    @property
    def categories(self) -> list[str]:
        return self._compilation.categories()

    @property
    def rules(self) -> list[str]:
        """The text of each rule, number 1 first. Compiled tables keep none."""
        return self._compilation.rules()

    @property
    def externs(self) -> dict[str, list[str]]:
        """The predicates that the grammar declares, with the names of their parameters."""
        return dict(self._compilation.externs())

    @property
    def warnings(self) -> list[Diagnostic]:
        return [Diagnostic(*report) for report in self._compilation.diagnostics()]

    def parse(self, sentence: Sentence) -> Tree:
        """The best parse. Raises `NoParseError` if there is none."""
        return Tree(checked(self._parser.best(sentence)))

    def parses(self, sentence: Sentence, k: int | None = None) -> Iterator[Tree]:
        """The parses, or the first `k`, best first. Each is found only when asked for.

        There are none for a sentence without a parse, and a cycle of rules makes them endless.
        """
        trees = unless_rejected(self._parser.trees(sentence, False))
        return itertools.islice(self._unwrap(trees or ()), k)

    def _unwrap(self, trees: Iterable[_native.Tree | _native.Failure]) -> Iterator[Tree]:
        # As a method, this keeps the predicates alive.
        for tree in trees:
            yield Tree(checked(tree))

    def parse_batch(
        self, sentences: Iterable[Sentence], *, jobs: int = 0
    ) -> Iterator[Tree | ParseError]:
        """The best parse of each sentence, or the error in its place, in the order given.

        It parses on `jobs` threads, at most one a core, and 0 uses every core.
        """
        if isinstance(sentences, str):
            raise TypeError("parse_batch takes several sentences, not one string")
        if jobs < 0:
            raise ValueError(f"jobs must be 0 or more, not {jobs}")
        cores = _count_cores()
        return self._parse_batch(iter(sentences), min(jobs or cores, cores))

    def _parse_batch(self, sentences: Iterator[Sentence], jobs: int) -> Iterator[Tree | ParseError]:
        size = _BATCH_FOR_ONE_JOB if jobs == 1 else jobs * _BATCH_PER_JOB
        while batch := list(itertools.islice(sentences, size)):
            for answer in self._parser.batch(batch, jobs):
                yield Tree(answer) if isinstance(answer, _native.Tree) else parse_error(answer)

    def count(self, sentence: Sentence) -> int | float:
        """The number of derivations: an int of any size, or `math.inf`."""
        digits = unless_rejected(self._parser.count(sentence)) or "0"
        if digits == "infinite":
            return math.inf
        count = 0
        for start in range(0, len(digits), _DIGITS):
            part = digits[start : start + _DIGITS]
            count = count * 10 ** len(part) + int(part)
        return count

    def log_inside_weight(self, sentence: Sentence) -> float:
        """The natural logarithm of the summed weight of all derivations."""
        logarithm = unless_rejected(self._parser.log_inside_weight(sentence))
        return -math.inf if logarithm is None else logarithm

    def inside_weight(self, sentence: Sentence) -> float:
        """The summed weight of all derivations. For long sentences use `log_inside_weight`."""
        logarithm = self.log_inside_weight(sentence)
        return math.inf if logarithm > math.log(sys.float_info.max) else math.exp(logarithm)

    def complete(self, prefix: str) -> Completion:
        """The words that can follow `prefix`, and those that its last word can still become."""
        is_sentence, following, finishing = checked(self._parser.complete(prefix))
        encoded = prefix.encode()
        return Completion(
            is_sentence,
            [Suggestion(text, kind, len(prefix)) for text, kind, _ in following],
            [Suggestion(text, kind, len(encoded[:at].decode())) for text, kind, at in finishing],
        )

    def explain(self, sentence: Sentence) -> str:
        """Why the sentence has no parse, or where it is ambiguous and why its best parse wins."""
        return self._parser.explain(sentence)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.to_bytes(), dict(vars(self._options)))

    def __repr__(self) -> str:
        return f"<Grammar of {self.start!r} with {self._compilation.rule_count()} rules>"


def _restore(tables: bytes, options: dict[str, Any]) -> Grammar:
    return Grammar.from_bytes(tables).with_options(**options)


def _count_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1
