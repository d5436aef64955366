"""Parse trees. A tree stays in Rust, and its parts become Python objects when first asked for."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

from . import _native, _values


class Arc(NamedTuple):
    """A dependency between two words, which are numbered from 0."""

    dependent: int
    governor: int
    function: str | None


class _Table:
    """The nodes of a tree in preorder. They are flat, so that no depth is too great."""

    def __init__(self, tree: _native.Tree) -> None:
        self.tree = tree
        self.rows = tree.nodes()
        self.children: list[list[int]] = [[] for _ in self.rows]
        for index, row in enumerate(self.rows):
            if row[2] is not None:
                self.children[row[2]].append(index)
        self._features: list[dict[str, Any] | None] | None = None

    def features(self, index: int) -> dict[str, Any]:
        if self._features is None:
            self._features = self.tree.features(_values.wrap)
        return self._features[index] or {}


class Node:
    """A category or a word in a `Tree`."""

    __slots__ = ("_index", "_row", "_table")

    def __init__(self, table: _Table, index: int) -> None:
        self._table, self._index, self._row = table, index, table.rows[index]

    @property
    def label(self) -> str:
        """The name of the category, or the word."""
        return self._row[0]

    @property
    def is_word(self) -> bool:
        return self._row[1]

    @property
    def parent(self) -> Node | None:
        return None if self._row[2] is None else Node(self._table, self._row[2])

    @property
    def children(self) -> list[Node]:
        return [Node(self._table, child) for child in self._table.children[self._index]]

    @property
    def span(self) -> tuple[int, int]:
        """The start and end of the slice of `Tree.words` that it covers."""
        return self._row[3]

    @property
    def text(self) -> str:
        """The part of the input that it covers."""
        return self._table.tree.text(self._index) or ""

    @property
    def head(self) -> str | None:
        return self._row[4]

    @property
    def function(self) -> str | None:
        return self._row[5]

    @property
    def governor(self) -> str | None:
        """For `X(-g)`, the head that it modifies."""
        return self._row[6]

    @property
    def head_word(self) -> int | None:
        """The number of the word at which its arcs start and end."""
        return self._row[7]

    @property
    def rule(self) -> int | None:
        """The number of the rule that built it, from 1."""
        return self._row[8]

    @property
    def features(self) -> dict[str, Any]:
        """Its features, with all that the whole tree says of them."""
        return self._table.features(self._index)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node):
            return NotImplemented
        return self._table is other._table and self._index == other._index

    def __hash__(self) -> int:
        return hash((id(self._table), self._index))

    def __repr__(self) -> str:
        return f"<Node {self.label!r} over {self.span}>"


class Tree:
    """One parse of a sentence. It prints in brackets, and a notebook draws it."""

    __slots__ = ("_table", "_tree")
    _table: _Table

    def __init__(self, tree: _native.Tree) -> None:
        self._tree = tree

    @property
    def cost(self) -> int:
        return self._tree.cost()

    @property
    def log_weight(self) -> float:
        """The natural logarithm of the weight."""
        return self._tree.log_weight()

    @property
    def words(self) -> list[str]:
        return self._tree.words()

    @property
    def arcs(self) -> list[Arc]:
        """The dependency arcs, in the order of their dependents."""
        return [Arc(*arc) for arc in self._tree.arcs()]

    @property
    def derivation(self) -> list[int]:
        """The leftmost derivation, as rule numbers."""
        return self._tree.derivation()

    @property
    def root(self) -> Node:
        return next(self.nodes())

    def nodes(self) -> Iterator[Node]:
        """Every node, words too, each before its children."""
        if not hasattr(self, "_table"):
            self._table = _Table(self._tree)
        return (Node(self._table, index) for index in range(len(self._table.rows)))

    def to_nltk(self, *, features: bool = False) -> Any:
        """An `nltk.Tree`. Its labels are strings, or with `features` NLTK's feature categories."""
        from .nltk._export import to_nltk

        return to_nltk(self, features)

    def to_svg(self) -> str:
        """A picture of the tree and its arcs."""
        return _native.svg([self._tree])

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        return self._tree.bracket()

    def __repr__(self) -> str:
        return f"<Tree {self}>"

    def __eq__(self, other: object) -> bool:
        return self._tree.equals(other._tree) if isinstance(other, Tree) else NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> NoReturn:
        raise TypeError("a dcfg.Tree cannot be pickled; pickle str(tree) or tree.to_nltk()")
