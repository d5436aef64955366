"""The values of features that Python has no type for."""

from collections.abc import Callable
from typing import Any

# The keys under which a nested structure has its name and its slash.
TYPE = "*type*"
SLASH = "*slash*"


class Term(str):
    """A logic term in NLTK's notation, fully reduced."""

    __slots__ = ()


class OneOf(frozenset[str]):
    """Atoms of which any would do."""

    __slots__ = ()


class ValueSet(tuple[Any, ...]):
    """The members of a set, sorted. They may be structures, which a `set` could not hold."""

    __slots__ = ()


_TYPES: dict[str, Callable[[Any], object]] = {
    "term": Term,
    "tuple": tuple,
    "set": ValueSet,
    "one of": OneOf,
}


def wrap(kind: str, content: Any) -> object:
    return _TYPES[kind](content)
