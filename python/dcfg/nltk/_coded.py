"""An NLTK grammar with a number for each symbol, so that a symbol may be any Python value."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from nltk.featstruct import CustomFeatureValue, Feature

from .. import _native
from .._errors import checked, unless_rejected
from .._grammar import Grammar
from ._spelling import Spelling


class _Numbers(dict[Hashable, str]):
    def __init__(self, letter: str) -> None:
        self._letter = letter

    def __missing__(self, key: Hashable) -> str:
        return self.setdefault(key, f"{self._letter}{len(self)}")


def _defaults(categories: Iterable[Any]) -> dict[Hashable, Any]:
    """The features, such as the slash, that have a value in a structure that does not name them."""
    defaults: dict[Hashable, Any] = {}
    pending, seen = list(categories), set()
    while pending:
        value = pending.pop()
        if isinstance(value, dict | list) and id(value) not in seen:
            seen.add(id(value))
            pending.extend(value.values() if isinstance(value, dict) else value)
            for name in value if isinstance(value, dict) else ():
                if isinstance(name, Feature) and name.default is not None:
                    defaults[name] = name.default
    return defaults


class _Numbered(Spelling):
    """Leaves out the values that NLTK computes, so it accepts at least what NLTK accepts."""

    def __init__(self, start: Any, productions: Iterable[Any], unifies: bool) -> None:
        super().__init__(start)
        self.words = _Numbers("w")
        self._names = _Numbers("n")
        self._variables = _Numbers("?v")
        self._unifies = unifies
        symbols = (symbol for rule in productions for symbol in (rule.lhs(), *rule.rhs()))
        self._defaults = _defaults([start, *symbols]) if unifies else {}

    def begin_rule(self) -> None:
        self._variables.clear()

    def tag(self) -> str:
        return self._variables[object()]

    def has_features(self, category: Any) -> bool:
        return self._unifies and super().has_features(category)

    def name(self, symbol: Hashable) -> str:
        return self._names[symbol]

    def word(self, terminal: Hashable) -> str:
        return f'"{self.words[terminal]}"'

    def feature(self, name: Hashable) -> str:
        return self._names[name]

    def variable(self, variable: Any) -> str:
        return self._variables[variable]

    def pairs(self, structure: Any) -> Iterable[tuple[Hashable, Any]]:
        if isinstance(structure, dict):
            return {**self._defaults, **structure}.items()
        return super().pairs(structure)

    def leaf(self, name: Any, value: Any) -> str | None:
        own_test = getattr(type(name), "unify_base_values", Feature.unify_base_values)
        is_computed = hasattr(value, "substitute_bindings") or isinstance(value, CustomFeatureValue)
        if is_computed or own_test is not Feature.unify_base_values:
            return None
        return self._names[value] if isinstance(value, Hashable) else None


class CodedGrammar:
    """Parses NLTK's tokens, and answers with leftmost derivations of NLTK's productions."""

    def __init__(
        self, start: Any, rules: Sequence[tuple[Any, float | None]], *, unifies: bool = False
    ) -> None:
        productions = [production for production, _ in rules]
        spelling = _Numbered(start, productions, unifies)
        # Productions that differ only in names of variables, or in what is left out, share a rule.
        sharing: dict[str, list[Any]] = {}
        lines = spelling.lines(rules)
        for production, line in zip(productions, lines, strict=False):
            sharing.setdefault(line, []).append(production)
        self._productions = list(sharing.values())
        self._words = dict(spelling.words)
        self._grammar = Grammar.from_string("\n".join([*sharing, *lines]))

    def _encode(self, tokens: Iterable[Hashable]) -> str:
        return " ".join(self._words.get(token, "unknown") for token in tokens)

    def _decode(self, tree: _native.Tree) -> list[list[Any]]:
        return [self._productions[rule - 1] for rule in tree.derivation()]

    def best(self, tokens: Iterable[Hashable]) -> list[list[Any]] | None:
        """For each step of the best derivation, the productions that it stands for."""
        tree = unless_rejected(self._grammar._parser.best(self._encode(tokens)))
        return None if tree is None else self._decode(tree)

    def all(self, tokens: Iterable[Hashable]) -> Iterator[list[list[Any]]] | None:
        """Every derivation, or None if a cycle of rules makes them endless."""
        trees = unless_rejected(self._grammar._parser.trees(self._encode(tokens), True))
        if trees is not None and trees.is_endless:
            return None
        return (self._decode(checked(tree)) for tree in trees or ())
