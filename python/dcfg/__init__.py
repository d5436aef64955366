"""Exact parsing with grammars of ambiguous, human language.

Start from `Grammar`. The module `dcfg.nltk` has drop-in replacements for NLTK's parsers.
"""

from ._completion import Completion, Suggestion
from ._errors import (
    Diagnostic,
    Error,
    GrammarError,
    LimitError,
    NoParseError,
    ParseError,
    Place,
)
from ._grammar import Grammar
from ._options import Options
from ._tree import Arc, Node, Tree
from ._values import OneOf, Term, ValueSet

__all__ = [
    "Arc",
    "Completion",
    "Diagnostic",
    "Error",
    "Grammar",
    "GrammarError",
    "LimitError",
    "NoParseError",
    "Node",
    "OneOf",
    "Options",
    "ParseError",
    "Place",
    "Suggestion",
    "Term",
    "Tree",
    "ValueSet",
]
