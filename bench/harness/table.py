"""The Markdown table, and how figures are written in it."""

import math
import os
import platform
import subprocess
from dataclasses import dataclass
from pathlib import Path

from .worker import Timing

# A first pass this many times slower than the median is shown beside it.
COLD = 1.5


@dataclass(frozen=True)
class Line:
    work: str
    ours: str
    peer: str = ""
    theirs: str = ""
    ratio: str = ""
    target: str = ""
    met: bool | None = None
    peaks: tuple[int, ...] = ()

    def markdown(self, judge: bool) -> str:
        verdict = "" if self.met is None or not judge else "yes" if self.met else "**no**"
        peaks = " / ".join(figure(peak / 1024) for peak in self.peaks)
        cells = [self.work, self.ours, self.peer, self.theirs, self.ratio, self.target]
        return "| " + " | ".join(cell.replace("|", "\\|") for cell in [*cells, verdict, peaks]) + " |"


def race(
    work: str, ours: Timing, peer: str, theirs: Timing, target: float | None, peaks: tuple[int, ...]
) -> Line:
    """A line whose target is to be so many times as fast as the peer."""
    ratio = theirs.median / ours.median
    goal, met = ("", None) if target is None else (f"{target:,g} ×", ratio >= target)
    return Line(work, timing(ours), peer, timing(theirs), times(ratio), goal, met, peaks)


def figure(value: float) -> str:
    """Three significant digits, or the whole part if that is longer."""
    places = 2 - math.floor(math.log10(abs(value))) if value else 0
    return f"{value:,.{max(places, 0)}f}"


def times(ratio: float) -> str:
    return f"{figure(ratio)} ×"


def seconds(value: float) -> str:
    return f"{figure(value)} s" if abs(value) >= 1 else f"{figure(value * 1000)} ms"


def timing(passes: Timing) -> str:
    cold = f" (first {seconds(passes.first)})" if passes.first > COLD * passes.median else ""
    return seconds(passes.median) + cold


def header(quick: bool) -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    rustc = subprocess.run(["rustc", "-V"], capture_output=True, text=True).stdout.split(" (")[0]
    cores = len(os.sched_getaffinity(0))
    warning = " Quick run: these figures show only that the rows work." if quick else ""
    return (
        f"{next(models, platform.machine())}, {cores} cores, Linux, {rustc}.{warning}\n\n"
        "| work | dcfg | against | its figure | ratio | target | met | peak MiB, dcfg / other |\n"
        "|---|--:|---|--:|--:|---|---|--:|"
    )
