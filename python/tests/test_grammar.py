"""Loading, options, and each question that a grammar answers."""

import doctest
import json
import math
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

import dcfg
from dcfg import Grammar

FISH = Grammar.from_string('N -> N N @ 0.5 | "fish" @ 0.5;')


def catalan(n: int) -> int:
    return math.comb(2 * n, n) // (n + 1)


def test_the_examples_in_the_docs_hold(root: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(root)
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", Path("docs/python.md").read_text(), re.S))
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert failed == 0 and tried > 10


def test_a_tree_has_what_the_command_line_reports(
    cli: Path, telescope: Grammar, telescope_file: Path
) -> None:
    sentence = "I saw  a man with a dog with a telescope"
    command = [cli, "parse", telescope_file, "--format", "json", "-k", "99", "-s", sentence]
    parses = json.loads(subprocess.check_output(command))["parses"]
    assert len(parses) == telescope.count(sentence) > 1
    for tree, parse in zip(telescope.parses(sentence), parses, strict=True):
        assert str(tree) == parse["bracket"]
        assert [arc._asdict() for arc in tree.arcs] == parse["arcs"]
        for key in ["cost", "log_weight", "words", "derivation"]:
            assert getattr(tree, key) == parse[key]
        nodes = list(tree.nodes())
        for node, wanted in zip(nodes, parse["nodes"], strict=True):
            assert node.label == wanted["word" if node.is_word else "category"]
            assert list(node.span) == wanted["span"]
            assert node.text == sentence[slice(*wanted["bytes"])]
            assert node.children == [nodes[child] for child in wanted["children"]]
            assert all(child.parent == node for child in node.children)
            for key in ["head", "function", "governor", "head_word", "rule"]:
                assert getattr(node, key) == wanted[key]


def test_a_grammar_error_carries_its_diagnostics() -> None:
    with pytest.raises(dcfg.GrammarError) as caught:
        Grammar.from_string('Noun -> "tea";\nNoun -> Nuon "pot";')
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert 'Noun -> Nuon "pot";' in str(error) and "^^^^" in str(error)
        assert [(d.code, d.line, d.column) for d in error.diagnostics] == [("E012", 2, 9)]
    assert [warning.code for warning in Grammar.from_string('S -> "a" | "a";').warnings] == ["W001"]


def test_files_of_each_kind_load(tmp_path: Path) -> None:
    (tmp_path / "words.cfg").write_text("N -> 'tea'")
    (tmp_path / "main.dcfg").write_text('import "words.cfg"; start S; S -> N N;')
    (tmp_path / "main.dcfgc").write_bytes(Grammar.from_file(tmp_path / "main.dcfg").to_bytes())
    assert str(Grammar.from_file(tmp_path / "main.dcfgc").parse("tea tea")) == "(S (N tea) (N tea))"
    assert Grammar.from_string("S -> 'a' [0.25]", "pcfg").inside_weight("a") == pytest.approx(0.25)
    with pytest.raises(FileNotFoundError, match="gone.dcfg"):
        Grammar.from_file(tmp_path / "gone.dcfg")
    with pytest.raises(dcfg.GrammarError, match="E009"):
        Grammar.from_bytes(FISH.to_bytes()[:-8])


def test_a_failure_says_where_and_why() -> None:
    with pytest.raises(dcfg.NoParseError) as caught:
        FISH.parse("fish fly")
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert error.stopped_at == dcfg.Place("fly", 1, (5, 8))
        assert error.unknown_words == (error.stopped_at,) and '"fish"' in error.expected
    assert (FISH.count("fly"), FISH.inside_weight("fly"), list(FISH.parses("fly"))) == (0, 0, [])
    assert 'did you mean "fish"' in FISH.explain("fish fihs")


def test_a_limit_is_never_taken_for_a_rejection() -> None:
    small = FISH.with_options(max_memory=1)
    for ask in [small.count, small.parses, small.log_inside_weight]:
        with pytest.raises(dcfg.LimitError, match="1 MiB"):
            ask("fish " * 200)
    assert small.count("fish fish fish") == 2


@pytest.mark.parametrize("words", [1, 5, 110])
def test_counts_and_weights_are_catalan(words: int) -> None:
    fish, sentence = FISH.with_options(), "fish " * words
    assert fish.count(sentence) == catalan(words - 1)
    weight = math.log(catalan(words - 1)) + (2 * words - 1) * math.log(0.5)
    assert fish.log_inside_weight(sentence) == pytest.approx(weight)
    trees = list(fish.with_options().parses(sentence, 20))
    assert len(set(trees)) == min(20, catalan(words - 1)) and trees[0] == fish.parse(sentence)


def test_a_count_may_pass_pythons_limit_on_digits() -> None:
    choices = " ".join(f'W -> W{n}; W{n} -> "a";' for n in range(10))
    assert Grammar.from_string(f"S -> S W | W; {choices}").count("a " * 4400) == 10**4400


def test_endless_parses_are_lazy_and_independent() -> None:
    grammar = Grammar.from_string('S -> S @ 0.5 | "a" | "b";')
    first, second = grammar.parses("a"), grammar.parses("b")
    assert (grammar.count("a"), grammar.inside_weight("a")) == (math.inf, pytest.approx(2))
    del grammar
    for depth in range(1, 30):
        assert str(next(first)) == "(S " * depth + "a" + ")" * depth
        assert str(next(second)) == "(S " * depth + "b" + ")" * depth


def test_a_deep_tree_needs_no_recursion() -> None:
    depth = sys.getrecursionlimit() * 3
    tree = Grammar.from_string('S -> S "a" | "a";').parse("a " * depth).to_nltk()
    for _ in range(depth - 1):
        tree = tree[0]
    assert list(tree) == ["a"]


def test_tokens_may_hold_spaces_and_attributes() -> None:
    grammar = Grammar.from_string('S(?l) -> "New York" <pos = verb, lemma = ?l>;')
    tree = grammar.parse(["New York", {"form": "slept", "pos": "verb", "lemma": "sleep"}])
    assert (tree.words, tree.root.head) == (["New York", "slept"], "sleep")
    assert tree.to_nltk().leaves() == tree.words
    for wrong in [3, [3], b"fish", None]:
        with pytest.raises(TypeError, match="a sentence is"):
            grammar.parse(wrong)
    with pytest.raises(ValueError, match="form"):
        grammar.parse([{"pos": "verb"}])


def test_feature_values_have_python_and_nltk_types() -> None:
    from nltk.grammar import FeatStructNonterminal
    from nltk.sem.logic import Expression

    source = r"S[A = ?x: [+B], C = ?x, D = <\x. cat(x)>, E = (a, b), F = {a}, G = a | b]"
    source += ' -> T; T[H = <f(x)>] -> "a";'
    tree = Grammar.from_string(source).parse("a")
    features = tree.root.features
    assert features["A"] == {"B": True} and features["A"] is features["C"]
    kinds = [type(features[name]) for name in "DEFG"]
    assert kinds == [dcfg.Term, tuple, dcfg.ValueSet, dcfg.OneOf]
    label = tree.to_nltk(features=True).label()
    assert isinstance(label, FeatStructNonterminal) and label["A"] is label["C"]
    assert label["D"] == Expression.fromstring(r"\y.cat(y)")
    assert tree.to_nltk(features=True)[0].label()["H"] == dcfg.Term("f(x)")


def test_words_stay_text_in_a_picture() -> None:
    picture = Grammar.from_string("S -> /.+/;").parse("<b>&")._repr_svg_()
    assert "<b>&" in ElementTree.fromstring(picture).itertext()


def test_completion_counts_characters() -> None:
    grammar = Grammar.from_string('input text; S -> "子猫" "歩く";')
    assert grammar.complete("子猫歩").finishing == [("歩く", "word", 2)]
    assert grammar.complete("子猫") == (False, [("歩く", "word", 2)], [])


def test_each_limit_can_be_moved() -> None:
    grammar = dcfg.Grammar.from_string(
        r"""S[F = [G = ?f], M = <(\x. f(x))((\y. y)(?m))>] -> S[F = ?f, M = ?m] S;
            S[F = a, M = <b>] -> "x";"""
    )
    sentence = "x " * 30
    assert grammar.parse(sentence)
    for limit, message in [
        ({"max_time": 1e-9}, "time limit"),
        ({"max_sentence_bytes": 10}, "limit of 10 bytes"),
        ({"max_feature_depth": 1}, "limit of 1;"),
        ({"max_reductions": 1}, "1 reduction"),
    ]:
        with pytest.raises(dcfg.LimitError, match=message):
            pickle.loads(pickle.dumps(grammar.with_options(**limit))).parse(sentence)


def test_options_apply_and_survive_pickling() -> None:
    grammar = Grammar.from_string('S -> A @ 0.1 | B cost 1; A -> "a" "b"; B -> "a" "b";')
    weighted = grammar.with_options(rank=0.2).with_options(input="text")
    assert grammar.to_bytes() in pickle.dumps(weighted)
    assert str(pickle.loads(pickle.dumps(weighted)).parse("ab")) == "(S (B a b))"
    assert str(weighted.with_options(rank="cost").parse("ab")) == "(S (A a b))"
    assert (grammar.count("a b"), grammar.with_options(max_cost=0).count("a b")) == (2, 1)


@pytest.mark.parametrize(
    "option",
    [
        {"rank": -1},
        {"rank": math.nan},
        {"rank": "weighted"},
        {"max_cost": -1},
        {"input": "mecab"},
        {"constraints": "never"},
        {"max_memory": 0},
        {"max_time": 0},
        {"max_reductions": 1.5},
        {"externs": {"undeclared": bool}},
    ],
)
def test_a_wrong_option_is_refused(option: dict[str, Any]) -> None:
    with pytest.raises(ValueError, match=next(iter(option)).rstrip("s")):
        FISH.with_options(**option)


@pytest.mark.parametrize("jobs", [0, 1, 2])
def test_a_batch_keeps_its_order_and_its_failures(jobs: int) -> None:
    sentences = ["fish " * (n % 4) + "fly" * (n % 7 == 0) for n in range(2500)]
    outcomes = FISH.parse_batch(iter(sentences), jobs=jobs)
    for sentence, outcome in zip(sentences, outcomes, strict=True):
        if "fly" in sentence or not sentence:
            assert isinstance(outcome, dcfg.NoParseError)
        else:
            assert outcome.words == sentence.split()


def test_one_job_goes_on_past_a_long_sentence() -> None:
    lengths = [2, 500, 3, 1]
    trees = FISH.parse_batch(["fish " * length for length in lengths], jobs=1)
    assert [len(tree.words) for tree in trees] == lengths


def test_threads_share_a_grammar() -> None:
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(FISH.count, ["fish " * n for n in range(1, 30)]))
    assert counts == [catalan(n) for n in range(29)]


def test_the_benchmark_gets_the_command_lines_trees(root: Path, cli: Path) -> None:
    options = ["--cli", cli, "--sentences", "50", "--runs", "1", "--jobs", "2"]
    table = subprocess.check_output([sys.executable, root / "python/bench.py", *options], text=True)
    assert table.splitlines()[-1].startswith("| 2 |")
