"""What a benchmark finds, and how it is printed."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

_WARM_UP_ROUNDS = 2


@dataclass(frozen=True)
class Row:
    work: str
    baseline: str
    ours: Sequence[float]
    theirs: Sequence[float]
    #: The highest ratio of our figure to the baseline's that reaches the goal.
    most: float
    unit: str = "s"
    note: str = ""
    #: Whether a goal below 1 is a share of the time, rather than so many times as fast.
    as_time: bool = False

    def __str__(self) -> str:
        ours, theirs = statistics.median(self.ours), statistics.median(self.theirs)
        ratio = ours / theirs
        if self.most < 1 and not self.as_time:
            result, goal = f"{1 / ratio:.1f}x as fast", f"{1 / self.most:.3g}x"
        else:
            result, goal = f"{ratio:.2f}x", f"at most {self.most:.3g}x"
        figures = [
            f"{figure:,.{2 if figure < 100 else 0}f} {self.unit}" for figure in (ours, theirs)
        ]
        verdict = "" if ratio <= self.most else ", **short**"
        work = f"{self.work} ({self.note})" if self.note else self.work
        cells = [work, figures[0], self.baseline, figures[1], result, goal + verdict]
        return f"| {' | '.join(cells)} | {len(self.ours)}, {len(self.theirs)} |"


HEADER = "| Work | Median | Baseline | Median | Ratio | Goal | Runs |\n" + "| --- " * 7 + "|"


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def in_turns(runs: int, *measures: Callable[[], float]) -> list[list[float]]:
    """Each measure's figures. They take turns, so that the machine's mood hits all alike."""
    rounds = [[measure() for measure in measures] for _ in range(runs)]
    return [list(figures) for figures in zip(*rounds, strict=True)]


def after_warm_up(runs: int, *works: Callable[[], object]) -> list[list[float]]:
    """Each work's seconds, less those of the first rounds, in which the JVM compiles."""
    timed = in_turns(_WARM_UP_ROUNDS + runs, *(partial(seconds, work) for work in works))
    return [times[_WARM_UP_ROUNDS:] for times in timed]
