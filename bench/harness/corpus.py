"""Reads NLTK's grammar and sentence files without dcfg's help, and numbers them for the peers."""

import re
from collections.abc import Iterable
from pathlib import Path

from .setup import write

TOKEN = re.compile(r""""[^"]*"|'[^']*'|\[[^\]]*\]|\||[^\s|]+""")


class Numbered:
    """A `.cfg` or `.pcfg` file with a rule on each line. The start symbol is number 0."""

    def __init__(self, path: Path) -> None:
        self._name = path.stem
        self._numbers: dict[str, int] = {}
        self._weights: dict[tuple[int, ...], str] = {}
        for line in meaningful_lines(path):
            if line.startswith("%start"):
                self._number(line.split()[1])
            else:
                left, _, right = line.partition("->")
                self._add(self._number(left.strip()), TOKEN.findall(right))

    def _number(self, symbol: str) -> int:
        return self._numbers.setdefault(symbol, len(self._numbers))

    def _add(self, left: int, tokens: list[str]) -> None:
        symbols, weight = [left], "1"
        for token in [*tokens, "|"]:
            if token == "|":
                self._weights[tuple(symbols)] = weight
                symbols, weight = [left], "1"
            elif token[0] == "[":
                weight = token[1:-1]
            else:
                symbols.append(self._number(terminal(token[1:-1]) if token[0] in "\"'" else token))

    def knows(self, sentence: str) -> bool:
        return all(terminal(word) in self._numbers for word in sentence.split())

    def files(self, sentences: list[str]) -> list[Path]:
        """The rules and the sentences, as src/numbered.rs reads them."""
        rules = (" ".join([weight, *map(str, rule)]) for rule, weight in self._weights.items())
        words = (" ".join(str(self._numbers[terminal(w)]) for w in s.split()) for s in sentences)
        return [write_lines(f"{self._name}.rules", rules), write_lines(f"{self._name}.words", words)]


def terminal(word: str) -> str:
    return f'"{word}"'


def meaningful_lines(path: Path) -> list[str]:
    lines = (line.strip() for line in path.read_text(encoding="latin-1").split("\n"))
    return [line for line in lines if line and not line.startswith("#")]


def published_counts(path: Path) -> list[tuple[str, int]]:
    """Each sentence of a file of `COUNT: SENTENCE` lines, with its number of parses."""
    pairs = (line.split(":", 1) for line in meaningful_lines(path))
    return [(sentence.strip(), int(count)) for count, sentence in pairs]


def write_lines(name: str, lines: Iterable[str]) -> Path:
    return write(name, "".join(f"{line}\n" for line in lines))
