"""A whole run's figures in bounded memory, for the plots and the rates."""

from __future__ import annotations

import math
from collections import deque
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from hybrid_async import Stats

MOST_SAMPLES = 400
MOST_SWITCHES = 100
RATE_SECONDS = 1.5


class Sample(NamedTuple):
    """NaN stands for a figure that has no value."""

    seconds: float = 0.0
    population: float = 1
    move_rate: float = math.nan
    recent_eval: float = math.nan
    best_eval: float = math.nan
    solutions: float = 0


class History:
    def __init__(self) -> None:
        self.switches: deque[tuple[float, str]] = deque(maxlen=MOST_SWITCHES)  # when, and to what
        self._samples: list[Sample] = []  # the last is the present, and the others are `_spacing` apart
        self._spacing = 0.0
        self._recent: deque[Stats] = deque(maxlen=50)

    def record(self, stats: Stats) -> None:
        last = self._recent[-1] if self._recent else stats
        if stats.strategy != last.strategy:
            self.switches.append((last.seconds, stats.strategy))
            self._recent = deque([last], self._recent.maxlen)  # so that the rates are the new strategy's
        self._recent.append(stats)
        while len(self._recent) > 2 and stats.seconds - self._recent[1].seconds >= RATE_SECONDS:
            self._recent.popleft()
        rate = self.rate("moves")
        evals = [each.recent_eval for each in self._recent if rate and each.recent_eval is not None]
        figures = (stats.population, rate, fmean(evals) if evals else None, stats.best_eval, stats.solutions)
        samples = self._samples
        if len(samples) > 1 and samples[-1].seconds - samples[-2].seconds <= self._spacing:
            samples.pop()
        samples.append(Sample(stats.seconds, *(math.nan if x is None else x for x in figures)))
        if len(samples) > MOST_SAMPLES:
            self._spacing = 2 * (stats.seconds - samples[0].seconds) / MOST_SAMPLES
            self._samples = [*samples[:-1:2], samples[-1]]

    def rate(self, counter: str) -> float:
        """Of one of the counters in `Stats`, for each second lately."""
        if not self._recent or (first := self._recent[0]).seconds >= (last := self._recent[-1]).seconds:
            return 0.0
        return float(getattr(last, counter) - getattr(first, counter)) / (last.seconds - first.seconds)

    def series(self, figure: str) -> Any:
        column = Sample._fields.index(figure)
        return np.array([sample[column] for sample in self._samples], float)
