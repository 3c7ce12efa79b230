"""Maximum likelihood in which each value stands for the interval that rounds to it.

So zeros and rounded values do no harm, and discrete and continuous families are ranked on one scale.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.laws import Law

MOST_INTERVALS = 1000
EXTREMES_KEPT_APART = 25
# The width given to a value that was not rounded, as a share of the spread.
FINEST = 1e-6

Values = dict[str, float]


class _Intervals:
    """Neighbours often share an end, at which a curve is then worked out once."""

    def __init__(self, lows: Numbers, highs: Numbers) -> None:
        self.ends, places = np.unique(np.r_[lows, highs], return_inverse=True)
        self.lows, self.highs = np.split(places, 2)

    def rises(self, curve: Callable[[Numbers], Numbers]) -> Numbers:
        heights = curve(self.ends)
        return heights[self.highs] - heights[self.lows]


class Observations:
    def __init__(self, values: Numbers, step: float) -> None:
        self.ordered, self.step, self.n = np.sort(values), step, len(values)
        self.least, self.greatest = float(self.ordered[0]), float(self.ordered[-1])
        self.mean, self.sd = float(values.mean()), float(values.std())
        distinct, counts = np.unique(values, return_counts=True)
        reach = np.full(len(distinct), step / 2) if step else FINEST * np.minimum(np.abs(distinct) + 1e-290, self.sd)
        self.lows, self.highs, self.counts = distinct - reach, distinct + reach, counts
        if len(distinct) > MOST_INTERVALS:  # Speed: narrow groups lose next to no information.
            inner = np.linspace(EXTREMES_KEPT_APART, len(distinct) - EXTREMES_KEPT_APART, MOST_INTERVALS).astype(int)
            firsts = np.unique(np.r_[:EXTREMES_KEPT_APART, inner, inner[-1] : len(distinct)])
            bounds = np.r_[self.lows[0], (self.highs[firsts[1:] - 1] + self.lows[firsts[1:]]) / 2, self.highs[-1]]
            self.lows, self.highs, self.counts = bounds[:-1], bounds[1:], np.add.reduceat(counts, firsts)
        middle = int(np.searchsorted(np.cumsum(self.counts), self.n / 2))
        self.lower = _Intervals(self.lows[:middle], self.highs[:middle])
        self.upper = _Intervals(self.lows[middle:], self.highs[middle:])

    def log_likelihood(self, law: Law) -> float:
        lower, upper = self.lower.rises(law.below), -self.upper.rises(law.above)
        return float(self.counts @ np.log(np.fmax(np.concatenate([lower, upper]), 1e-300)))


@dataclass(frozen=True)
class Unknown:
    """A parameter to estimate, and the open range that it lies in. `unit` is a telling change in one with no bounds."""

    start: float
    low: float = 0.0
    high: float = math.inf
    unit: float = 1.0
    whole: bool = False

    def value(self, free: float) -> float:
        """The value for any real number, with the start at 0."""
        growth = math.exp(max(-40.0, min(40.0, free)))
        if math.isinf(self.low):
            return (
                self.start + free * self.unit
                if math.isinf(self.high)
                else self.high - (self.high - self.start) * growth
            )
        if math.isinf(self.high):
            return self.low + (self.start - self.low) * growth
        odds = growth * (self.start - self.low) / (self.high - self.start)
        return self.low + (self.high - self.low) * odds / (1 + odds)


@dataclass(frozen=True)
class Candidate:
    """`law` and `written` take all the parameters. `read_off` counts those that were set straight from the data."""

    name: str
    unknowns: Mapping[str, Unknown]
    law: Callable[[Values], Law]
    written: Callable[[Values], str]
    settled: Values = field(default_factory=dict)
    read_off: int = 0


@dataclass(frozen=True)
class Fitted:
    candidate: Candidate
    values: Values
    log_likelihood: float
    n: int

    @property
    def law(self) -> Law:
        return self.candidate.law(self.values)

    @property
    def estimated(self) -> int:
        return len(self.candidate.unknowns) + self.candidate.read_off

    @cached_property
    def bic(self) -> float:
        ends = self.candidate.unknowns.keys() & {"min", "max", "shift"}
        cost = self.estimated + sum(map(self.surcharge, sorted(ends)))
        return cost * math.log(self.n) - 2 * self.log_likelihood

    def surcharge(self, end: str) -> float:
        """An abrupt end of the range counts up to twice, for it buys more fit by chance.

        Where the tail goes as the k-th power of the distance, k < 2, the end's error shrinks as n^(-1/k), not n^(-1/2).
        """
        law, at = self.law, self.values[end]
        near, far = at + np.array([0.001, 0.002]) * (law.quantile(0.5) - at)
        inner, outer = map(float, (law.above if end == "max" else law.below)([near, far]))
        power = math.log2(outer / inner) if 0 < inner < outer else 2.0
        return min(1.0, max(0.0, 2 / power - 1))

    def nudged(self) -> list[Law]:
        """A count that the data pin down is as good as known, and gets no nudge."""
        laws = []
        for name, unknown in self.candidate.unknowns.items():
            value = self.values[name]
            if not unknown.whole or value * value > self.n / 20:
                room = min(value - unknown.low, unknown.high - value)
                nudge = 1e-4 * (unknown.unit if math.isinf(room) else max(room, 1e-3 * abs(value - unknown.start)))
                inward = -1 if unknown.high - value < value - unknown.low else 1
                laws.append(self.candidate.law(self.values | {name: value + inward * nudge}))
        return laws


def fit(candidate: Candidate, observations: Observations) -> Fitted:
    """A count is first fitted as a fraction, and then tried at the whole numbers on either side."""
    unknowns = candidate.unknowns

    def values_at(free: Numbers) -> Values:
        return candidate.settled | {
            name: unknowns[name].value(x) for name, x in zip(unknowns, free.tolist(), strict=True)
        }

    def misfit(free: Numbers) -> float:
        return -observations.log_likelihood(candidate.law(values_at(free)))

    best = np.zeros(len(unknowns))
    for reach in (0.4, 0.1)[: len(unknowns)]:  # The simplex can stall, so it starts again from where it ended.
        simplex = best + np.vstack([np.zeros(len(best)), reach * np.eye(len(best))])
        options = {"initial_simplex": simplex, "xatol": 1e-4, "fatol": 1e-4, "maxfev": 120 * len(best)}
        best = minimize(misfit, best, method="Nelder-Mead", options=options).x  # type: ignore[call-overload]
    values = values_at(best)
    count = next((name for name, unknown in unknowns.items() if unknown.whole), None)
    if count is None:
        return Fitted(candidate, values, -misfit(best), observations.n)
    others = {name: unknown for name, unknown in unknowns.items() if name != count}
    wholes = {max(math.ceil(unknowns[count].low), side(values[count])) for side in (math.floor, math.ceil)}
    tried = (fit(replace(candidate, unknowns=others, settled={count: float(n)}), observations) for n in sorted(wholes))
    return replace(max(tried, key=lambda each: each.log_likelihood), candidate=candidate)
