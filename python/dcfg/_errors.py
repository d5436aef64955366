"""The exceptions, and what they carry."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeVar

from . import _native

T = TypeVar("T")


class Diagnostic(NamedTuple):
    """An error or a warning about a grammar. Lines and columns count from 1."""

    code: str
    severity: Literal["error", "warning"]
    message: str
    help: str
    file: str
    line: int
    column: int
    rendered: str

    def __str__(self) -> str:
        return self.rendered.rstrip()


class Place(NamedTuple):
    """A word of a sentence. `word` counts from 0, and is None in unsegmented text."""

    text: str
    word: int | None
    bytes: tuple[int, int]


class Error(Exception):
    """The base of dcfg's exceptions."""

    __module__ = "dcfg"


class GrammarError(Error):
    """A grammar does not compile. The message shows each error with its source lines."""

    __module__ = "dcfg"

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = tuple(diagnostics)


class ParseError(Error):
    """A sentence was not parsed."""

    __module__ = "dcfg"


class NoParseError(ParseError):
    """The grammar does not derive the sentence. `stopped_at` is None if that ended early."""

    __module__ = "dcfg"

    def __init__(
        self,
        message: str,
        stopped_at: Place | None = None,
        expected: Sequence[str] = (),
        unknown_words: Sequence[Place] = (),
    ) -> None:
        super().__init__(message)
        self.stopped_at = stopped_at
        self.expected = tuple(expected)
        self.unknown_words = tuple(unknown_words)


class LimitError(ParseError):
    """The parse met a limit, so it is not known whether the grammar derives the sentence."""

    __module__ = "dcfg"


def parse_error(failure: _native.Failure) -> ParseError:
    kind, message = failure.kind(), failure.message()
    if kind != "no parse":
        return LimitError(message) if kind == "limit" else ParseError(message)
    place = failure.stopped_at()
    unknown = [Place(*word) for word in failure.unknown_words()]
    return NoParseError(message, Place(*place) if place else None, failure.expected(), unknown)


def checked(answer: T | _native.Failure) -> T:
    if isinstance(answer, _native.Failure):
        raise parse_error(answer)
    return answer


def unless_rejected(answer: T | _native.Failure) -> T | None:
    """None for a sentence without a parse. Any other failure is raised."""
    if isinstance(answer, _native.Failure) and answer.kind() == "no parse":
        return None
    return checked(answer)
