"""The settings of a parse, and their checks."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

Predicate = Callable[..., object]

_GREATEST_COST = 2**64 - 1


@dataclass(frozen=True, kw_only=True)
class Options:
    """How a grammar parses. None stands for what the grammar declares, or for no bound."""

    rank: Literal["cost"] | float | None = None
    max_cost: int | None = None
    input: Literal["words", "text"] | None = None
    constraints: Literal["early", "late", "selective"] = "selective"
    max_memory: int = 2048
    max_time: float | None = None
    max_sentence_bytes: int = 16 << 20
    max_feature_depth: int = 200
    max_reductions: int = 10_000
    externs: Mapping[str, Predicate] | None = None


def check(options: Options, declared: Mapping[str, object]) -> None:
    rank, max_cost, input = options.rank, options.max_cost, options.input
    constraints, max_time = options.constraints, options.max_time
    if rank not in (None, "cost") and not (isinstance(rank, int | float) and 0 <= rank < math.inf):
        raise ValueError(f"rank must be 'cost' or a finite rate of 0 or more, not {rank!r}")
    if max_cost is not None and not (isinstance(max_cost, int) and 0 <= max_cost <= _GREATEST_COST):
        raise ValueError(f"max_cost must be None or a natural number, not {max_cost!r}")
    if input not in (None, "words", "text"):
        raise ValueError(f"input must be 'words' or 'text', not {input!r}")
    if constraints not in ("early", "late", "selective"):
        raise ValueError(f"constraints must be 'early', 'late' or 'selective', not {constraints!r}")
    if max_time is not None and not (isinstance(max_time, int | float) and 0 < max_time < math.inf):
        raise ValueError(f"max_time must be None or a number of seconds above 0, not {max_time!r}")
    for name in ("max_memory", "max_sentence_bytes", "max_feature_depth", "max_reductions"):
        limit = getattr(options, name)
        if not (isinstance(limit, int) and limit > 0):
            raise ValueError(f"{name} must be a whole number above 0, not {limit!r}")
    for name, predicate in (options.externs or {}).items():
        if name not in declared:
            raise ValueError(f"the grammar declares no extern {name!r}; it has {list(declared)}")
        if not callable(predicate):
            raise TypeError(f"the extern {name!r} must be callable, not {predicate!r}")
