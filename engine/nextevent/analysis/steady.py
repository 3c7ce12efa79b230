"""Whether and when a series settles. `paths` have a row for each independent replication."""

import math

import numpy as np
from scipy.special import stdtr

from nextevent.analysis.arrays import Numbers, present
from nextevent.analysis.independence import UNTESTED, Verdict, ranks, two_sided
from nextevent.analysis.intervals import mean_of


def average(paths: Numbers, axis: int) -> Numbers:
    """Of the values that are there; NaN where none is."""
    found = np.isfinite(paths)
    with np.errstate(all="ignore"):
        return np.asarray(np.where(found, paths, 0).sum(axis) / found.sum(axis))


def blocks(paths: Numbers, count: int) -> Numbers:
    return np.array([average(part, 1) for part in np.array_split(paths, count, axis=1)]).T


def mser(series: Numbers) -> int:
    """How many values to drop, up to half, for the least marginal standard error of the rest (White, 1997)."""
    tails = (present(series[dropped:]) for dropped in range(len(series) // 2 + 1))
    return int(np.argmin([tail.var() / len(tail) if len(tail) > 1 else math.inf for tail in tails]))


def welch_average(series: Numbers, reach: int) -> Numbers:
    """Welch's moving average, whose window shrinks toward the start."""
    spans = ((index, min(index, reach)) for index in range(len(series) - reach))
    return np.array([average(series[index - half : index + half + 1], 0) for index, half in spans])


def shift(early: Numbers, late: Numbers) -> Verdict:
    """The paired t test of the replications' means in two stretches. The statistic is late less early."""
    change = mean_of(late - early)
    if not change.standard_error > 0:
        return Verdict(change.mean, float(abs(change.mean) <= 1e-9 * np.abs(early).max())) if change.n > 1 else UNTESTED
    return Verdict(change.mean, float(2 * stdtr(change.degrees_of_freedom, -abs(change.mean) / change.standard_error)))


def serial_correlation(values: Numbers) -> Verdict:
    """Von Neumann's ratio on the ranks, one-sided for neighbours that are alike. The statistic is the correlation."""
    order, n = ranks(present(values)), len(present(values))
    if n < 8 or not order.var():
        return UNTESTED
    correlation = float(1 - (np.diff(order) ** 2).sum() / (2 * n * order.var()))
    half = two_sided(correlation / math.sqrt((n - 2) / (n * n - 1))).p_value / 2
    return Verdict(correlation, half if correlation > 0 else 1 - half)
