"""Builds NLTK's trees from leftmost derivations, without recursion."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from nltk.featstruct import unify
from nltk.grammar import Nonterminal
from nltk.parse.featurechart import FeatureTreeEdge
from nltk.sem.logic import unique_variable

T = TypeVar("T")
# For each step, the productions that it may be. They differ only in their features.
Derivation = Sequence[Sequence[Any]]


def fold(
    derivation: Derivation,
    tokens: Sequence[Any],
    build: Callable[[Sequence[Any], list[Any], tuple[int, int]], T],
) -> T:
    """Calls `build(productions, children, span)` from the leaves up."""
    built: list[T] = []
    steps, position = iter(derivation), 0
    stack: list[tuple[Sequence[Any], list[Any], int]] = [(next(steps), [], position)]
    while stack:
        productions, children, start = stack[-1]
        right = productions[0].rhs()
        if len(children) == len(right):
            stack.pop()
            (stack[-1][1] if stack else built).append(
                build(productions, children, (start, position))
            )
        elif isinstance(right[len(children)], Nonterminal):
            stack.append((next(steps), [], position))
        else:
            children.append(tokens[position])
            position += 1
    return built[0]


class _Reading(NamedTuple):
    """A subtree. Two with one `number` are the same to NLTK."""

    number: int
    edge: int
    label: Any
    children: tuple[Any, ...]


class FeatureReplay:
    """Unifies along the derivations of one sentence as NLTK's chart does, to get its labels."""

    def __init__(self, start: Any, tokens: Sequence[Any], instantiates: bool) -> None:
        self._start, self._tokens, self._instantiates = start, tokens, instantiates
        self._edges: dict[Any, tuple[int, Any]] = {}
        self._applied: dict[tuple[Any, ...], tuple[int, Any] | None] = {}
        self._numbers: dict[tuple[int, ...], int] = {}
        self._seen: set[int] = set()

    def trees(self, derivation: Derivation, tree_class: Any) -> Iterator[Any]:
        """The trees of this derivation that no earlier one gave."""
        for reading in fold(derivation, self._tokens, self._readings):
            if reading.number not in self._seen:
                self._seen.add(reading.number)
                if unify(reading.label, self._start, rename_vars=True) is not None:
                    yield _tree(reading, tree_class)

    def _readings(
        self, productions: Sequence[Any], children: list[Any], span: tuple[int, int]
    ) -> list[_Reading]:
        is_phrase = [isinstance(symbol, Nonterminal) for symbol in productions[0].rhs()]
        choices = [c if phrase else [c] for c, phrase in zip(children, is_phrase, strict=True)]
        readings = {}
        for production, *parts in itertools.product(productions, *choices):
            phrases = list(itertools.compress(parts, is_phrase))
            key = (id(production), span, *(phrase.edge for phrase in phrases))
            if key not in self._applied:
                self._applied[key] = self._apply(production, parts, span)
            if applied := self._applied[key]:
                shape = (applied[0], *(phrase.number for phrase in phrases))
                number = self._numbers.setdefault(shape, len(self._numbers))
                readings[number] = _Reading(number, *applied, tuple(parts))
        return list(readings.values())

    def _apply(
        self, production: Any, parts: list[Any], span: tuple[int, int]
    ) -> tuple[int, Any] | None:
        """The number and the label of the complete edge, unless unification fails."""
        edge = FeatureTreeEdge.from_production(production, span[0])
        for part in parts:
            bindings = edge.bindings()
            if isinstance(edge.nextsym(), Nonterminal):
                found = part.label.rename_variables(used_vars=edge.variables())
                if unify(edge.nextsym(), found, bindings, rename_vars=False) is None:
                    return None
            edge = edge.move_dot_forward(span[1], bindings)
        if edge not in self._edges:
            self._edges[edge] = len(self._edges), self._instantiated(edge.lhs())
        return self._edges[edge]

    def _instantiated(self, label: Any) -> Any:
        if not self._instantiates:
            return label
        fresh = {v: unique_variable() for v in sorted(label.variables()) if v.name.startswith("@")}
        return label.substitute_bindings(fresh) if fresh else label


def _tree(root: _Reading, tree_class: Any) -> Any:
    order = [root]
    for reading in order:
        order.extend(child for child in reading.children if isinstance(child, _Reading))
    built: dict[int, Any] = {}
    for reading in reversed(order):
        children = [built[id(c)] if isinstance(c, _Reading) else c for c in reading.children]
        built[id(reading)] = tree_class(reading.label, children)
    return built[id(root)]
