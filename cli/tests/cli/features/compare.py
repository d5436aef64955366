"""Compares dcfg with NLTK on sentences drawn from each grammar in a folder.

Arguments: the dcfg program, and the folder. Prints a line for each grammar, and fails with the differences.
"""

import json
import random
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

from nltk.featstruct import TYPE, FeatStruct
from nltk.grammar import FeatureGrammar
from nltk.parse.featurechart import FeatureChartParser, InstantiateVarsChart
from nltk.sem.drt import DrtParser
from nltk.sem.logic import Expression, LogicParser, Variable, VariableExpression

PARSED = 40
REJECTED = 20
LONGEST = 9
# Two of its rules give the same tree for a bare plural.
WITH_EQUAL_TREES = {"feat0"}


def draw(grammar: FeatureGrammar, rng: random.Random) -> list[str]:
    """Expands categories without regard to features, so some sentences have no parse."""
    while True:
        words, pending = [], [grammar.start()]
        while pending and len(words) + len(pending) <= LONGEST:
            symbol = pending.pop()
            if isinstance(symbol, str):
                words.append(symbol)
                continue
            rules = [rule for rule in grammar.productions() if rule.lhs()[TYPE] == symbol[TYPE]]
            if not rules:
                pending.append(symbol)
                break
            pending.extend(reversed(rng.choice(rules).rhs()))
        if words and not pending:
            return words


def terms(value: Any) -> list[Any]:
    """The leaves of a meaning, NLTK's or ours, in a fixed order."""
    if isinstance(value, (dict, FeatStruct)):
        return [leaf for name in sorted(value) for leaf in [name, *terms(value[name])]]
    if isinstance(value, (list, tuple)):
        return [leaf for member in value for leaf in terms(member)]
    return [] if value is None else [value]


def renamed(leaves: list[Any]) -> list[Any]:
    """Numbers the free variables that stand for `@x` in the order in which they come."""
    formulas = [leaf for leaf in leaves if isinstance(leaf, Expression)]
    free = {variable.name for formula in formulas for variable in formula.free()}
    names = [name for name in re.findall(r"\bz\d+\b", " ".join(map(str, formulas))) if name in free]
    for number, name in enumerate(dict.fromkeys(names)):
        old, new = Variable(name), VariableExpression(Variable(f"w{number}"))
        leaves = [leaf.replace(old, new) if isinstance(leaf, Expression) else leaf for leaf in leaves]
    return leaves


def same_meaning(theirs: Any, ours: Any, logic: LogicParser) -> bool:
    wanted, found = terms(theirs), terms(ours)
    if len(wanted) != len(found):
        return False
    # Printing hides how a chain of `&` is bracketed, so NLTK's formulas go through text as ours did.
    wanted = [logic.parse(str(a.simplify())) if isinstance(a, Expression) else a for a in wanted]
    found = [logic.parse(b) if isinstance(a, Expression) else b for a, b in zip(wanted, found)]
    return renamed(wanted) == renamed(found)


def ask_nltk(path: Path, logic: LogicParser) -> dict[str, list[Any]]:
    """Sentences, each with the meaning of every parse."""
    grammar = FeatureGrammar.fromstring(path.read_text(), logic_parser=logic)
    parser = FeatureChartParser(grammar, chart_class=InstantiateVarsChart)
    rng, parsed, rejected = random.Random(1), {}, {}
    for _ in range(600):
        sentence = " ".join(draw(grammar, rng))
        if sentence not in parsed and sentence not in rejected and len(parsed) < PARSED:
            meanings = [tree.label().get("SEM") for tree in parser.parse(sentence.split())]
            (parsed if meanings else rejected)[sentence] = meanings
    assert len(parsed) >= 10, f"{path.name}: only {len(parsed)} sentences have a parse"
    return parsed | dict(list(rejected.items())[:REJECTED])


def distinct_trees(parses: list[Any]) -> list[Any]:
    """NLTK counts trees where dcfg counts derivations."""
    trees = [[node | {"rule": None} for node in parse["nodes"]] for parse in parses]
    return list({json.dumps(tree): tree for tree in trees}.values())


def compare(dcfg: str, grammar: str, answers: dict[str, list[Any]], logic: LogicParser) -> list[str]:
    command = [dcfg, "parse", grammar, "--format", "json", "-k", "1000"]
    output = subprocess.run(command, input="\n".join(answers), capture_output=True, text=True)
    faults = []
    for (sentence, wanted), line in zip(answers.items(), output.stdout.splitlines(), strict=True):
        parses = json.loads(line)["parses"]
        found = [nodes[0]["features"].get("SEM") for nodes in distinct_trees(parses)]
        if len(found) != len(parses) and Path(grammar).stem not in WITH_EQUAL_TREES:
            faults.append(f"{grammar}: {sentence}: {len(parses)} derivations of {len(found)} trees")
        unmatched = list(found)
        for meaning in wanted:
            twins = [ours for ours in unmatched if same_meaning(meaning, ours, logic)]
            if twins:
                unmatched.remove(twins[0])
        if unmatched or len(found) != len(wanted):
            faults.append(f"{grammar}: {sentence}\n  NLTK: {wanted}\n  dcfg: {found}")
    return faults


def main(dcfg: str, folder: str) -> None:
    faults = []
    for path in sorted(Path(folder).glob("*.fcfg")):
        logic = DrtParser() if "DRS(" in path.read_text() else LogicParser()
        answers, imported = ask_nltk(path, logic), f"{path.stem}.dcfg"
        subprocess.run([dcfg, "import", path, "-o", imported], check=True, capture_output=True)
        for grammar in [str(path), imported]:
            faults += compare(dcfg, grammar, answers, logic)
        print(f"{path.name}: {len(answers)} sentences, {sum(map(len, answers.values()))} parses")
    sys.exit("\n".join(faults) or None)


main(*sys.argv[1:])
