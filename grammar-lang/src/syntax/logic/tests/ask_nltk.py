"""For each term on standard input, prints how NLTK shows it and its normal form.

The normal form is fully bracketed, with referents unsorted. A refusal gives an empty line.
"""

import sys

from nltk.sem import drt, logic


def exact(term: logic.Expression) -> str:
    if isinstance(term, logic.AbstractVariableExpression):
        return str(term)
    if isinstance(term, logic.ApplicationExpression):
        return f"({exact(term.function)})({exact(term.argument)})"
    if isinstance(term, logic.NegatedExpression):
        return f"-({exact(term.term)})"
    if isinstance(term, logic.VariableBinderExpression):
        binder = "\\" if isinstance(term, logic.LambdaExpression) else term.getQuantifier()
        return f"{binder} {term.variable}.({exact(term.term)})"
    if isinstance(term, drt.DRS):
        text = f"([{','.join(map(str, term.refs))}],[{','.join(map(exact, term.conds))}])"
    else:
        text = f"({exact(term.first)}) {term.getOp()} ({exact(term.second)})"
    consequent = getattr(term, "consequent", None)
    return f"({text}) -> ({exact(consequent)})" if consequent else text


# NLTK numbers new variables from 1 without looking at those in use: start it beyond ours.
for _ in range(100):
    logic.unique_variable()

for line in sys.stdin.read().splitlines():
    parser = drt.DrtParser() if "[" in line else logic.LogicParser()
    try:
        parsed = parser.parse(line)
        print(parsed, exact(parsed.simplify()), sep="\t")
    except (logic.LogicalExpressionException, RecursionError, ValueError):
        print()
