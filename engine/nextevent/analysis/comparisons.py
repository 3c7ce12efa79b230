"""Differences between scenarios, and which scenarios may be the best."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import Estimate, Estimates, mean_of, means_of, students


def contrast(samples: Sequence[Numbers], weights: Sequence[float], *, paired: bool) -> Estimate:
    """A weighted sum of means. Paired samples give it for each replication; others need Welch's interval."""
    if paired:
        n = min(map(len, samples))
        with np.errstate(all="ignore"):
            return mean_of(np.asarray(weights) @ np.array([sample[:n] for sample in samples]))
    parts = [mean_of(sample) for sample in samples]
    errors = np.array([weight * part.standard_error for weight, part in zip(weights, parts, strict=True)])
    mean, error = sum(w * part.mean for w, part in zip(weights, parts, strict=True)), math.hypot(*errors)
    shares = (errors / error) ** 2 if error > 0 else np.ones(len(parts))
    freedom = 1 / (shares**2 / [max(1, part.degrees_of_freedom) for part in parts]).sum()
    return Estimate(mean, error, min(part.n for part in parts), float(freedom))


def share_saved(used: Estimate, without: Estimate) -> float:
    """The share of the variance that pairing removed."""
    ratio = used.standard_error / without.standard_error if without.standard_error > 0 else math.nan
    return 1 - ratio * ratio


def bonferroni(confidence: float, intervals: int) -> float:
    """The level for each interval at which all hold together."""
    return 1 - (1 - confidence) / max(1, intervals)


def table_of(samples: Sequence[Numbers]) -> Numbers:
    """A row for each, with NaN after the end of one that is shorter."""
    table = np.full((len(samples), max(map(len, samples))), np.nan)
    for row, sample in zip(table, samples, strict=True):
        row[: len(sample)] = sample
    return table


def welch_errors(one: Estimates, other: Estimates) -> tuple[Numbers, Numbers]:
    """The standard errors of the differences of independent means, and their degrees of freedom."""
    error = np.hypot(one.standard_error, other.standard_error)
    shares = (
        np.where(error > 0, each.standard_error / error, 1.0) ** 4 / np.maximum(1, each.n - 1) for each in (one, other)
    )
    return error, 1 / (next(shares) + next(shares))


def clearly_higher(
    table: Numbers, rivals: NDArray[np.int_], confidence: float, *, paired: bool, doubt: Numbers | float = 0.0
) -> NDArray[np.bool_]:
    """Whether row i's mean is above that of the j-th of the `rivals`, at [i, j]. `doubt` widens the margins.

    Those above no other hold the lowest with this confidence: the screening of Nelson, Swann, Goldsman and Song (2001).
    """
    found = means_of(table)
    squares, freedom = found.standard_error**2, np.maximum(0, np.minimum(found.n[:, None], found.n[rivals]) - 1)
    variances = squares[:, None] + squares[rivals]
    if paired and table.shape[1] > 1:  # Where values are missing, the pairing is not relied on.
        centred = np.where((found.n == table.shape[1])[:, None], table - found.mean[:, None], 0.0)
        variances -= 2 * centred @ centred[rivals].T / (table.shape[1] * (table.shape[1] - 1))
    reach = students(freedom, 2 * bonferroni(confidence, len(table) - 1) - 1)
    margins = np.hypot(reach * np.sqrt(np.maximum(variances, 0)), doubt)
    return np.asarray(found.mean[:, None] - found.mean[rivals] > margins + 1e-12 * np.abs(found.mean[rivals]))


def pareto_front(costs: Numbers) -> list[int]:
    """The rows that no other matches in every column and beats in one."""
    left, front = np.flatnonzero(np.isfinite(costs).all(axis=1)), []
    left = left[np.lexsort(costs[left].T[::-1])]
    while len(left):
        is_equal = (costs[left] == costs[left[0]]).all(axis=1)
        front += left[is_equal].tolist()
        left = left[(costs[left] < costs[left[0]]).any(axis=1)]
    return sorted(front)
