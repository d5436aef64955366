"""From dcfg's trees and feature values to NLTK's."""

from typing import Any

import nltk
from nltk.featstruct import SLASH, TYPE, FeatureValueSet, FeatureValueTuple
from nltk.grammar import FeatStructNonterminal
from nltk.sem.drt import DrtParser
from nltk.sem.logic import LogicalExpressionException, LogicParser

from .. import _values
from .._tree import Node, Tree

_SPECIAL_FEATURES = {_values.TYPE: TYPE, _values.SLASH: SLASH}


def to_nltk(tree: Tree, features: bool) -> Any:
    built: dict[Node, Any] = {}
    for node in reversed(list(tree.nodes())):
        if node.is_word:
            built[node] = node.label
            continue
        label = _value({**node.features, _values.TYPE: node.label}, {}) if features else node.label
        built[node] = nltk.Tree(label, [built.pop(child) for child in node.children])
    return built[tree.root]


def _expression(term: _values.Term) -> Any:
    try:
        return (DrtParser() if "([" in term else LogicParser()).parse(str(term))
    except LogicalExpressionException:
        # NLTK refuses some sound terms, such as `f(x)`, whose predicate looks like an individual.
        return term


def _value(value: Any, structures: dict[int, Any]) -> Any:
    """`structures` keeps re-entrant values shared. The runtime's limit bounds the recursion."""
    if isinstance(value, dict):
        if id(value) not in structures:
            structure = structures[id(value)] = FeatStructNonterminal()
            for name, member in value.items():
                structure[_SPECIAL_FEATURES.get(name, name)] = _value(member, structures)
        return structures[id(value)]
    if isinstance(value, _values.Term):
        return _expression(value)
    if isinstance(value, tuple):
        members = [_value(member, structures) for member in value]
        if not isinstance(value, _values.ValueSet):
            return FeatureValueTuple(members)
        for member in members:
            if isinstance(member, FeatStructNonterminal):
                member.freeze()
        return FeatureValueSet(members)
    return value
