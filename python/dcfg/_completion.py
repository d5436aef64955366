"""What may follow the beginning of a sentence."""

from typing import Literal, NamedTuple


class Suggestion(NamedTuple):
    """A terminal that can replace `prefix[start:]`."""

    text: str
    kind: Literal["word", "regex", "pattern"]
    start: int


class Completion(NamedTuple):
    """`next` can follow the whole prefix, and `finishing` is what its end can grow into."""

    is_sentence: bool
    next: list[Suggestion]
    finishing: list[Suggestion]
