"""The settings of a parse, and their checks."""

import math
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

Predicate = Callable[..., object]

_GREATEST_COST = 2**64 - 1


class Options(NamedTuple):
    """How a grammar parses. None stands for what the grammar declares, or for no bound."""

    rank: Literal["cost"] | float | None = None
    max_cost: int | None = None
    input: Literal["words", "text"] | None = None
    constraints: Literal["early", "late", "selective"] = "selective"
    max_memory: int = 2048
    externs: Mapping[str, Predicate] | None = None


def check(options: Options, declared: Mapping[str, object]) -> None:
    rank, max_cost, input, constraints, max_memory, externs = options
    if rank not in (None, "cost") and not (isinstance(rank, int | float) and 0 <= rank < math.inf):
        raise ValueError(f"rank must be 'cost' or a finite rate of 0 or more, not {rank!r}")
    if max_cost is not None and not (isinstance(max_cost, int) and 0 <= max_cost <= _GREATEST_COST):
        raise ValueError(f"max_cost must be None or a natural number, not {max_cost!r}")
    if input not in (None, "words", "text"):
        raise ValueError(f"input must be 'words' or 'text', not {input!r}")
    if constraints not in ("early", "late", "selective"):
        raise ValueError(f"constraints must be 'early', 'late' or 'selective', not {constraints!r}")
    if not (isinstance(max_memory, int) and max_memory > 0):
        raise ValueError(f"max_memory must be a whole number of MiB above 0, not {max_memory!r}")
    for name, predicate in (externs or {}).items():
        if name not in declared:
            raise ValueError(f"the grammar declares no extern {name!r}; it has {list(declared)}")
        if not callable(predicate):
            raise TypeError(f"the extern {name!r} must be callable, not {predicate!r}")
