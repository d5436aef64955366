"""The three parsers. The search is dcfg's, and the trees are made of the grammar's own objects."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import nltk
from nltk.grammar import Production
from nltk.parse.api import ParserI
from nltk.parse.featurechart import FeatureChart, InstantiateVarsChart
from nltk.tree import ProbabilisticTree, Tree

from ._coded import CodedGrammar
from ._replay import Derivation, FeatureReplay, fold
from ._spelling import require_grammar


class _Parser(ParserI):  # type: ignore[misc]
    def __init__(self, grammar: Any) -> None:
        require_grammar(grammar)
        self._grammar = grammar

    def grammar(self) -> Any:
        return self._grammar

    def _covered(self, tokens: Iterable[Any]) -> list[Any]:
        tokens = list(tokens)
        self._grammar.check_coverage(tokens)
        return tokens

    def __repr__(self) -> str:
        return f"<dcfg {type(self).__name__} for {self._grammar!r}>"


def _unweighted(grammar: Any) -> list[tuple[Any, None]]:
    distinct = dict.fromkeys(Production(rule.lhs(), rule.rhs()) for rule in grammar.productions())
    return [(production, None) for production in distinct]


class ChartParser(_Parser):
    """Finds every tree of a CFG. NLTK's arguments for strategy and tracing have no effect."""

    def __init__(self, grammar: Any, *ignored: Any, **also_ignored: Any) -> None:
        super().__init__(grammar)
        self._coded = CodedGrammar(grammar.start(), _unweighted(grammar))

    def parse(self, tokens: Iterable[Any], tree_class: Any = Tree) -> Iterator[Any]:
        """The trees, each built only when asked for."""
        words = self._covered(tokens)
        derivations = self._coded.all(words)
        if derivations is None:
            # Which of endless trees NLTK lists depends on the order of its own chart.
            return (tree for tree in nltk.ChartParser(self._grammar).parse(words, tree_class))

        def build(productions: Sequence[Any], children: list[Any], _: object) -> Any:
            return tree_class(productions[0].lhs().symbol(), children)

        return (fold(derivation, words, build) for derivation in derivations)


class ViterbiParser(_Parser):
    """Finds the most probable tree of a PCFG. Like NLTK's, it uses no empty production."""

    def __init__(self, grammar: Any, *ignored: Any, **also_ignored: Any) -> None:
        super().__init__(grammar)
        if not isinstance(grammar, nltk.PCFG):
            raise TypeError(f"ViterbiParser needs a PCFG, not a {type(grammar).__name__}")
        heaviest: dict[Any, Any] = {}
        for rule in grammar.productions():
            key = rule.lhs(), rule.rhs()
            if rule.rhs() and (key not in heaviest or rule.prob() > heaviest[key].prob()):
                heaviest[key] = rule
        rules = [(rule, rule.prob()) for rule in heaviest.values()]
        self._coded = CodedGrammar(grammar.start(), rules)

    def trace(self, trace: int = 2) -> None:
        """Has no effect."""

    def parse(self, tokens: Iterable[Any]) -> Iterator[Any]:
        """The best tree, if there is one."""
        words = self._covered(tokens)
        if derivation := self._coded.best(words):
            yield fold(derivation, words, _probabilistic)


def _probabilistic(productions: Sequence[Any], children: list[Any], _: object) -> Any:
    below = (child.prob() for child in children if isinstance(child, ProbabilisticTree))
    probability = math.prod(below, start=productions[0].prob())
    return ProbabilisticTree(productions[0].lhs().symbol(), children, prob=probability)


class FeatureChartParser(_Parser):
    """Finds every tree of a feature grammar. Of NLTK's arguments only `chart_class` matters."""

    def __init__(
        self,
        grammar: Any,
        strategy: Any = None,
        trace_chart_width: int = 20,
        chart_class: type = FeatureChart,
        **ignored: Any,
    ) -> None:
        super().__init__(grammar)
        if not isinstance(grammar.start(), dict):
            raise TypeError("FeatureChartParser needs a grammar whose categories have features")
        self._chart_class = chart_class
        self._coded = CodedGrammar(grammar.start(), _unweighted(grammar), unifies=True)

    def parse(self, tokens: Iterable[Any], tree_class: Any = Tree) -> Iterator[Any]:
        """The trees, each built only when asked for."""
        words = self._covered(tokens)
        derivations = self._coded.all(words)
        if derivations is None:
            parser = nltk.FeatureChartParser(self._grammar, chart_class=self._chart_class)
            return (tree for tree in parser.parse(words, tree_class))
        return self._trees(derivations, words, tree_class)

    def _trees(
        self, derivations: Iterable[Derivation], words: list[Any], tree_class: Any
    ) -> Iterator[Any]:
        instantiates = issubclass(self._chart_class, InstantiateVarsChart)
        replay = FeatureReplay(self._grammar.start(), words, instantiates)
        for derivation in derivations:
            yield from replay.trees(derivation, tree_class)
