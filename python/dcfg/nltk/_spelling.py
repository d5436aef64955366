"""Writes an NLTK grammar object as .dcfg source."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from nltk.featstruct import (
    SLASH,
    TYPE,
    CustomFeatureValue,
    Feature,
    FeatureValueConcat,
    FeatureValueUnion,
)
from nltk.grammar import CFG, Nonterminal
from nltk.sem.logic import Expression, Variable

from .. import _values
from .._errors import GrammarError

# Stands in for a probability of zero, which has no logarithm.
LEAST_WEIGHT = 1e-300
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "`": "\\`", "\n": "\\n", "\r": "\\r"})


def require_grammar(grammar: Any) -> None:
    if not isinstance(grammar, CFG):
        raise TypeError(f"expected an NLTK grammar, not {type(grammar).__name__}")


def _is_structure(value: Any) -> bool:
    return isinstance(value, dict | list)


def _structures(category: Any) -> Counter[int]:
    """How many ways lead to each structure inside a category, by its id."""
    ways: Counter[int] = Counter()
    pending = [category]
    while pending:
        value = pending.pop()
        for member in value.values() if isinstance(value, dict) else value:
            if _is_structure(member):
                ways[id(member)] += 1
                if ways[id(member)] == 1:
                    pending.append(member)
    return ways


class Spelling:
    """The layout of the source. A subclass says how symbols and values are spelled."""

    def __init__(self, start: Any) -> None:
        self._start = start
        self._used: dict[str, None] = {}
        self._ways: Counter[int] = Counter()
        self._tags: dict[int, str] = {}
        self._tag_count = 0

    def begin_rule(self) -> None:
        """Variables are local to a rule."""

    def tag(self) -> str:
        """A variable for re-entrancy, with a name that NLTK's own variables cannot have."""
        self._tag_count += 1
        return f"?tag·{self._tag_count}"

    def name(self, symbol: Hashable) -> str:
        raise NotImplementedError

    def word(self, terminal: Hashable) -> str:
        raise NotImplementedError

    def feature(self, name: Hashable) -> str:
        raise NotImplementedError

    def variable(self, variable: Any) -> str:
        raise NotImplementedError

    def leaf(self, name: Hashable, value: Any) -> str | None:
        """A value that is no structure or variable, or None to leave its feature out."""
        raise NotImplementedError

    def pairs(self, structure: Any) -> Iterable[tuple[Hashable, Any]]:
        if isinstance(structure, dict):
            return structure.items()
        return [*enumerate(structure), ("length", len(structure))]

    def lines(self, rules: Iterable[tuple[Any, float | None]]) -> Iterator[str]:
        """A line for each production and its weight, and then the rest of the grammar."""
        defined = set()
        for production, weight in rules:
            self.begin_rule()
            defined.add(self._name_of(production.lhs()))
            left = self._category(production.lhs())
            right = " ".join(map(self._item, production.rhs())) or "()"
            price = "" if weight is None else f" @ {float(weight) or LEAST_WEIGHT!r}"
            yield f"{left} -> {right}{price};"
        yield f"start {self._category(self._start)};"
        # NLTK allows a category without rules. This rule derives as little.
        yield from (f"{name} -> {name};" for name in self._used if name not in defined)

    def _item(self, symbol: Any) -> str:
        return self._category(symbol) if isinstance(symbol, Nonterminal) else self.word(symbol)

    def has_features(self, category: Any) -> bool:
        return isinstance(category, dict)

    def _name_of(self, category: Any) -> str:
        return self.name(category.get(TYPE) if self.has_features(category) else category.symbol())

    def _category(self, category: Any) -> str:
        name = self._name_of(category)
        self._used[name] = None
        if not self.has_features(category):
            return name
        self._ways, self._tags = _structures(category), {}
        brackets = self._brackets(pair for pair in self.pairs(category) if pair[0] != TYPE)
        return name if brackets == "[]" else name + brackets

    def _brackets(self, pairs: Iterable[tuple[Hashable, Any]]) -> str:
        ordered = sorted(pairs, key=lambda pair: self.feature(pair[0]))
        values = ((self.feature(name), self.value(name, value)) for name, value in ordered)
        return "[" + ", ".join(f"{name} = {value}" for name, value in values if value) + "]"

    def value(self, name: Hashable, value: Any) -> str | None:
        if isinstance(value, Variable):
            return self.variable(value)
        if not _is_structure(value):
            return self.leaf(name, value)
        if self._ways[id(value)] < 2:
            return self._brackets(self.pairs(value))
        if id(value) in self._tags:
            return self._tags[id(value)]
        tag = self._tags[id(value)] = self.tag()
        return f"{tag}: {self._brackets(self.pairs(value))}"


def _normal(symbol: object) -> str:
    return unicodedata.normalize("NFC", str(symbol))


def _quoted(symbol: object, quote: str) -> str:
    return quote + _normal(symbol).translate(_ESCAPES) + quote


def _name(symbol: object) -> str:
    text = str(symbol)
    is_plain = re.fullmatch(r"[A-Za-z]\w*", text, re.ASCII) and text != "cost"
    return text if is_plain else _quoted(text, "`")


class Readable(Spelling):
    """Keeps the grammar's own names, as loading its file would."""

    def __init__(self, grammar: Any) -> None:
        require_grammar(grammar)
        super().__init__(grammar.start())
        self._productions = grammar.productions()
        self._names: dict[Hashable, str] = {}
        self._taken = {""}

    def source(self) -> str:
        weights: dict[Hashable, tuple[Any, Any]] = {}
        for production in self._productions:
            right = (s if isinstance(s, Nonterminal) else _normal(s) for s in production.rhs())
            key = (production.lhs(), *right)
            weight = production.prob() if hasattr(production, "prob") else None
            # An empty terminal matches no word, and of equal rules the heaviest counts.
            if "" not in key and (key not in weights or (weight or 0) > (weights[key][1] or 0)):
                weights[key] = production, weight
        return "\n".join(self.lines(weights.values()))

    def name(self, symbol: Hashable) -> str:
        """Symbols that differ but print alike, such as 1 and "1", are told apart by primes."""
        if symbol not in self._names:
            text = _normal(symbol)
            while text in self._taken:
                text += "'"
            self._taken.add(text)
            self._names[symbol] = _name(text)
        return self._names[symbol]

    def word(self, terminal: Hashable) -> str:
        return _quoted(terminal, '"')

    def feature(self, name: Any) -> str:
        if isinstance(name, Feature):
            name = {TYPE: _values.TYPE, SLASH: _values.SLASH}.get(name, name.name)
        return _name(name)

    def variable(self, variable: Any) -> str:
        return "?" + _name(variable.name.removeprefix("?"))

    def leaf(self, name: Hashable, value: Any) -> str:
        if isinstance(value, bool):
            return "+" if value else "-"
        if isinstance(value, Expression):
            return f"<{value}>"
        if isinstance(value, CustomFeatureValue):
            raise GrammarError(f"the value {value!r} unifies by its own code, which dcfg lacks")
        if not isinstance(value, tuple | frozenset):
            return _quoted(value, '"')
        members = [self.value(name, member) or "" for member in value]
        between = " + " if isinstance(value, FeatureValueConcat | FeatureValueUnion) else ", "
        if isinstance(value, tuple):
            return f"({between.join(members)})"
        return f"{{{between.join(sorted(members))}}}"
