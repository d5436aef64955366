"""The peers' side of estimation.rs. It reads and cleans the treebank without any of our code."""

import json
import math
import re
import sys
from collections import Counter

from nltk import Nonterminal, Tree, induce_pcfg

PUNCTUATION = {",", ":", "``", "''", "."}


def clean(tree: Tree) -> Tree | None:
    if tree.label() == "-NONE-":
        return None
    children = [child if isinstance(child, str) else clean(child) for child in tree]
    label = re.sub(r"^([^-=^]+)[-=^].*", r"\1", tree.label()) or "TOP"
    children = [child for child in children if child]
    return Tree(label, children) if children else None


def treebank(name: str) -> list[Tree]:
    return [clean(tree) for tree in Tree.fromstring(f"(ALL {open(name).read()})")]


def short_trees() -> list[Tree]:
    return [tree for tree in treebank("test.mrg") if len(tree.leaves()) <= 40]


def symbol(text: str) -> str | Nonterminal:
    if text.startswith('"'):
        return json.loads(text)
    return Nonterminal(re.sub(r"\\(.)", r"\1", text[1:-1]) if text.startswith("`") else text)


def induce() -> None:
    seen = [rule for tree in treebank("train.mrg") for rule in tree.productions()]
    theirs = {(r.lhs(), r.rhs()): r.prob() for r in induce_pcfg(Nonterminal("TOP"), seen).productions()}
    ours = {}
    for statement in open("plain.dcfg").read().split("\n\n")[1:]:
        left, *alternatives = statement.splitlines()
        for alternative in alternatives:
            _, *items, _, weight = alternative.rstrip(";").split()
            ours[symbol(left), tuple(map(symbol, items))] = float(weight)
    assert ours.keys() == theirs.keys(), ours.keys() ^ theirs.keys()
    assert all(math.isclose(ours[rule], theirs[rule], rel_tol=1e-6) for rule in ours)
    print(len(ours))


def for_pyevalb(tree: Tree, tags: list[str]) -> str:
    """Applies COLLINS.prm, which PYEVALB does not read. PYEVALB also matches equal brackets only
    once, so each repeat gets a label of its own."""
    for place, tag in zip(tree.treepositions("leaves"), tags):
        if tag in PUNCTUATION:
            tree[place[:-1]].set_label("-NONE-")
    tree = clean(tree)
    repeats: Counter[tuple[str, int, int]] = Counter()
    leaves = tree.treepositions("leaves")
    for place in tree.treepositions():
        node = tree[place]
        if place and isinstance(node, Tree) and node.height() > 2:
            covered = [n for n, leaf in enumerate(leaves) if leaf[: len(place)] == place]
            key = ({"PRT": "ADVP"}.get(node.label(), node.label()), covered[0], covered[-1])
            repeats[key] += 1
            node.set_label(f"{key[0]}{repeats[key]}")
    return tree.pformat(margin=sys.maxsize)


def score() -> None:
    from PYEVALB import parser, scorer

    matched = brackets = 0
    for gold, line in zip(short_trees(), open("parses"), strict=True):
        tags = [tag for _, tag in gold.pos()]
        pair = [for_pyevalb(tree, tags) for tree in (gold, Tree.fromstring(line))]
        result = scorer.Scorer().score_trees(*map(parser.create_from_bracket_string, pair))
        # The root does not count.
        matched += result.matched_brackets - 1
        brackets += result.gold_brackets + result.test_brackets - 2
    print(2 * matched / brackets)


def words() -> None:
    for tree in short_trees():
        print(*tree.leaves())


{"induce": induce, "score": score, "words": words}[sys.argv[1]]()
