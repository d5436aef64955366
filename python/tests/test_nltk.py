"""The drop-in parsers and `Grammar.from_nltk`, beside NLTK itself."""

import itertools
import math
import pickle
import random
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import nltk
import pytest
from nltk.featstruct import TYPE
from nltk.grammar import FeatureGrammar, Nonterminal, ProbabilisticProduction, Production
from nltk.parse.chart import demo_grammar
from nltk.parse.featurechart import InstantiateVarsChart
from nltk.sem.drt import DrtParser
from nltk.sem.logic import Expression, LogicParser

import dcfg
import dcfg.nltk

SENTENCES = [list(words) for n in range(5) for words in itertools.product("ab", repeat=n)]
BOOK = ["discourse", "drt", "feat0", "feat1", "german", "simple-sem", "sql0", "sql1", "storage"]
FEATURES = r"""
% start S
S[SEM=<?s(?v)>] -> NP[AGR=?a, SEM=?s] VP[AGR=?a, SEM=?v]
S[SEM=(?w + ?v), +WH] -> NP[SEM=?w] NP VP[SEM=?v]/NP
VP[SEM=?v]/?x -> V[SEM=?v] NP/?x
VP[AGR=?a, SEM=?v] -> V[AGR=?a, SEM=?v]
NP/NP ->
NP[AGR=?a, SEM=?s] -> N[AGR=?a, SEM=?s]
NP[AGR=[NUM=pl], SEM=?s] -> N[AGR=[NUM=pl], SEM=?s]
N[AGR=[NUM=pl], SEM=<\P.all x.(cat(x) -> P(x))>] -> 'cats'
N[AGR=(1)[NUM=sg, PER=3], OWN->(1), SEM=<\P.P(kim)>] -> 'Kim'
V[AGR=[NUM=pl], SEM=<\x.see(x)>] -> 'see'
V[AGR=[NUM=pl], SEM=<\x.grasp(x)>] -> 'see'
V[AGR=[PER=3, NUM=sg], SEM=<\x.see(x)>] -> 'sees'
V[AGR=[PER='3'], SEM=<\x.be(x)>] -> 'is'
"""


def spelled(trees: Iterable[Any]) -> Counter[str]:
    """Trees as text, with unbound and generated variables numbered in the order they come."""

    def spell(tree: Any) -> str:
        numbers: dict[str, int] = {}
        pattern = r"\?\w+|\bz\d+\b"
        return re.sub(pattern, lambda m: f"?{numbers.setdefault(m[0], len(numbers))}", repr(tree))

    return Counter(map(spell, trees))


def random_rules(rng: random.Random) -> list[tuple[Nonterminal, list[Any]]]:
    """They may be empty, repeated, cyclic or useless, and D has none."""
    categories = nltk.nonterminals("S, A, B, D")
    symbols = [*categories[:3], *categories, "a", "b", "a", "b"]
    rules = [(rng.choice(categories[:3]), [word]) for word in "ab"]
    for left in categories[:3]:
        for _ in range(rng.randint(1, 3)):
            length = rng.choices([0, 1, 2, 3], [1, 4, 10, 3])[0]
            rules.append((left, rng.choices(symbols, k=length)))
    return rules


def test_random_cfgs_give_nltks_trees() -> None:
    searched = 0
    for seed in range(60):
        rules = [Production(*rule) for rule in random_rules(random.Random(seed))]
        grammar = nltk.CFG(Nonterminal("S"), rules)
        ours, theirs = dcfg.nltk.ChartParser(grammar), nltk.ChartParser(grammar)
        native = dcfg.Grammar.from_nltk(grammar)
        for words in SENTENCES:
            count = native.count(words)
            if count > 300 and (count < math.inf or len(words) > 2):
                continue
            wanted = spelled(theirs.parse(words))
            assert spelled(ours.parse(words)) == wanted, (seed, words)
            if count < math.inf:
                assert spelled(tree.to_nltk() for tree in native.parses(words)) == wanted
                searched += count
    assert searched > 500


def test_random_pcfgs_give_nltks_best_probabilities() -> None:
    parsed = 0
    for seed in range(60):
        rng = random.Random(seed)
        rules = [(left, right, rng.choice([1, 2, 5, 9])) for left, right in random_rules(rng)]
        rules.append((Nonterminal("S"), ["b", "b"], 0))
        totals = {left: sum(n for other, _, n in rules if other == left) for left, _, _ in rules}
        weighted = [ProbabilisticProduction(a, b, prob=n / totals[a]) for a, b, n in rules]
        grammar = nltk.PCFG(Nonterminal("S"), weighted)
        ours, theirs = dcfg.nltk.ViterbiParser(grammar), nltk.ViterbiParser(grammar)
        native = dcfg.Grammar.from_nltk(grammar) if all(rule[1] for rule in rules) else None
        for words in SENTENCES:
            found, wanted = list(ours.parse(words)), [t.prob() for t in theirs.parse(words)]
            assert [t.prob() for t in found] == pytest.approx(wanted, rel=1e-9, abs=0), (
                seed,
                words,
            )
            for tree in found:
                assert type(tree) is nltk.ProbabilisticTree and tree.leaves() == words
                if native:
                    assert math.exp(native.parse(words).log_weight) == pytest.approx(tree.prob())
                parsed += 1
    assert parsed > 300


def test_nltks_demonstration_grammar() -> None:
    grammar, words = demo_grammar(), "I saw John with a dog with my cookie".split()
    parser = pickle.loads(pickle.dumps(dcfg.nltk.ChartParser(grammar, trace=0)))
    assert isinstance(parser, nltk.ParserI) and parser.grammar().start() == grammar.start()
    assert sorted(parser.parse_all(words)) == sorted(nltk.ChartParser(grammar).parse(words))
    assert type(parser.parse_one(words)) is nltk.Tree and parser.parse_one(["saw"]) is None


@pytest.mark.parametrize("name", ["ChartParser", "ViterbiParser", "FeatureChartParser"])
def test_unknown_words_raise_nltks_error(name: str) -> None:
    grammar = nltk.PCFG.fromstring("S -> 'a' [1.0]")
    if name == "FeatureChartParser":
        grammar = FeatureGrammar.fromstring("S -> 'a'")
    messages = set()
    for module in [nltk, dcfg.nltk]:
        with pytest.raises(ValueError, match="does not cover") as caught:
            list(getattr(module, name)(grammar).parse(["a", "b"]))
        messages.add(str(caught.value))
    assert len(messages) == 1


def test_symbols_may_hold_anything() -> None:
    odd = ["a b", "", '"', "`", "\\", "\n", "cost", "_", "é", "e\u0301", 1, "1", ("a", 2), "S"]
    start = Nonterminal("start")
    rules = [Production(start, [Nonterminal(symbol)]) for symbol in odd]
    rules += [Production(Nonterminal(symbol), [symbol]) for symbol in odd]
    grammar = nltk.CFG(start, rules)
    ours, native = dcfg.nltk.ChartParser(grammar), dcfg.Grammar.from_nltk(grammar)
    for symbol in odd:
        assert list(ours.parse([symbol])) == [nltk.Tree("start", [nltk.Tree(symbol, [symbol])])]
    assert len(native.categories) == len(odd) + 1
    for symbol in ["a b", '"', "`", "\\", "\n", "cost", "_"]:
        assert native.parse([symbol]).to_nltk() == next(ours.parse([symbol]))


def test_features_give_nltks_labels_and_merge_as_nltks_do() -> None:
    grammar = FeatureGrammar.fromstring(FEATURES)
    ours, theirs = dcfg.nltk.FeatureChartParser(grammar), nltk.FeatureChartParser(grammar)
    vocabulary = ["cats", "Kim", "see", "sees", "is"]
    native = dcfg.Grammar.from_nltk(grammar)
    from_text = dcfg.Grammar.from_string(FEATURES, "fcfg")
    for words in itertools.chain(*(itertools.product(vocabulary, repeat=n) for n in (2, 3))):
        assert spelled(ours.parse(words)) == spelled(theirs.parse(words)), words
        assert list(native.parses(words)) == list(from_text.parses(words)), words
    trees = list(ours.parse(["cats", "see"]))
    assert (len(trees), native.count("cats see")) == (2, 4)
    assert Expression.fromstring("all x.(cat(x) -> see(x))") in [t.label()["SEM"] for t in trees]


def draw(grammar: Any, rng: random.Random) -> list[str]:
    """Expands categories without regard to features, so some sentences have no parse."""
    while True:
        words, pending = [], [grammar.start()]
        while pending and len(words) + len(pending) < 9:
            if isinstance(pending[-1], str):
                words.append(pending.pop())
                continue
            rules = [r for r in grammar.productions() if r.lhs()[TYPE] == pending[-1][TYPE]]
            if not rules:
                break
            pending[-1:] = reversed(rng.choice(rules).rhs())
        if not pending:
            return words


@pytest.mark.data
@pytest.mark.parametrize("name", BOOK)
def test_the_book_grammars(name: str, nltk_data: Path) -> None:
    path = nltk_data / "book" / f"{name}.fcfg"
    logic = DrtParser() if name == "drt" else LogicParser()
    grammar = FeatureGrammar.fromstring(path.read_text(), logic_parser=logic)
    options = {"chart_class": InstantiateVarsChart} if name == "storage" else {}
    ours = dcfg.nltk.FeatureChartParser(grammar, **options)
    theirs = nltk.FeatureChartParser(grammar, **options)
    native, from_file = dcfg.Grammar.from_nltk(grammar), dcfg.Grammar.from_file(path)
    rng, parsed = random.Random(1), 0
    for _ in range(200):
        words = draw(grammar, rng)
        wanted = spelled(theirs.parse(words))
        assert spelled(ours.parse(words)) == wanted, words
        exported = [
            [t.to_nltk(features=True) for t in g.parses(words)] for g in (native, from_file)
        ]
        assert spelled(exported[0]) == spelled(exported[1]), words
        parsed += bool(wanted)
        if parsed == 15:
            break
    assert parsed >= 10


def counted_sentences(path: Path) -> list[tuple[int, list[str]]]:
    lines = re.findall(r"^(\d+) *: *(.*)", path.read_text("latin-1"), re.M)
    return [(int(count), sentence.split()) for count, sentence in lines]


@pytest.mark.data
def test_atis_has_its_published_numbers_of_trees(nltk_data: Path) -> None:
    grammar = nltk.CFG.fromstring((nltk_data / "atis.cfg").read_text("latin-1"))
    parser = dcfg.nltk.ChartParser(grammar)
    cases = [c for c in counted_sentences(nltk_data / "atis_sentences.txt") if 0 < c[0] < 50]
    assert len(cases) > 20
    for count, words in cases:
        assert len({str(tree) for tree in parser.parse(words)}) == count, words


@pytest.mark.data
def test_alvey_has_its_published_numbers_of_trees(nltk_data: Path) -> None:
    grammar = FeatureGrammar.fromstring((nltk_data / "alvey.fcfg").read_text("latin-1"))
    parser = dcfg.nltk.FeatureChartParser(grammar)
    for count, words in counted_sentences(nltk_data / "alvey_sentences.txt")[:30]:
        assert len(parser.parse_all(words)) == count, words
