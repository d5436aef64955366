"""Runs one timed program in a process of its own."""

import os
import statistics
import subprocess
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .setup import PROGRAMS, WORK, Command, Failure

# Repeat for at least PASSES passes and LEAST CPU seconds, but start no pass after MOST seconds.
REPEATED = {"BENCH_PASSES": "3", "BENCH_LEAST": "1", "BENCH_MOST": "5"}
ONCE = {"BENCH_PASSES": "1", "BENCH_LEAST": "0", "BENCH_MOST": "0"}
TIMED_OUT = 124


class OutOfTime(Failure):
    """The program used up the time that it was given."""


@dataclass(frozen=True)
class Usage:
    """What a whole process took, with its children: seconds and KiB."""

    cpu: float
    wall: float
    peak: int


def execute(
    command: Command, output: Path, env: dict[str, str] | None = None, patience: int | None = None
) -> Usage:
    # Not RLIMIT_CPU, under which the process's CPU clock advances only by whole ticks.
    if patience is not None:
        command = ["timeout", "--foreground", str(patience), *command]
    # A direct child's peak would start from the size of this interpreter; GNU time is small.
    peak, errors = WORK / "peak", WORK / "stderr"
    timed: Command = ["time", "--quiet", "--format=%M", f"--output={peak}", *command]
    with output.open("wb") as out, errors.open("wb") as err:
        start = time.perf_counter()
        child = subprocess.Popen(timed, stdout=out, stderr=err, env=env)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    shown = " ".join(map(str, command))
    if patience is not None and child.returncode == TIMED_OUT:
        raise OutOfTime(f"{shown} took over {patience} s")
    if child.returncode != 0:
        cause = errors.read_text(errors="replace")[-2000:]
        raise Failure(f"{shown} ended with status {child.returncode}:\n{cause}")
    return Usage(usage.ru_utime + usage.ru_stime, wall, int(peak.read_text()))


@dataclass(frozen=True)
class Timing:
    passes: list[float]

    @property
    def median(self) -> float:
        return statistics.median(self.passes)

    @property
    def first(self) -> float:
        return self.passes[0]


class Report:
    """The `KEY VALUE` lines of a program that times itself; see src/measure.rs."""

    def __init__(self, command: Command, once: bool = False, patience: int | None = None) -> None:
        output = WORK / "report"
        execute(command, output, {**os.environ, **ONCE} if once else None, patience)
        self._values: dict[str, list[str]] = defaultdict(list)
        for line in output.read_text().splitlines():
            key, _, value = line.partition(" ")
            self._values[key].append(value)
        self.answers = self._values["answer"]
        self.load = Timing([float(value) for value in self._values["load"]])
        self.parse = Timing([float(value) for value in self._values["parse"]])
        self.peak = self.number("peak")

    def number(self, key: str) -> int:
        return int(self._values[key][0])

    @property
    def growth(self) -> int:
        """The KiB that parsing added to the process; at least one page."""
        return max(self.peak - self.number("before"), 4)


def ours(
    work: str, grammar: Path, sentences: Path, once: bool = False, patience: int | None = None
) -> Report:
    return Report([PROGRAMS / "time-dcfg", work, grammar, sentences], once, patience)


def agree(who: str, answers: Sequence[object], expected: Sequence[object]) -> None:
    if len(answers) != len(expected):
        raise Failure(f"{who} gave {len(answers)} answers for {len(expected)} sentences")
    for number, (answer, right) in enumerate(zip(answers, expected), 1):
        if str(answer) != str(right):
            raise Failure(f"{who} answers {answer} for sentence {number}, and not {right}")
