"""Differences between scenarios, and which scenarios may be the best."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import Estimate, mean_of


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


def clearly_higher(
    samples: Sequence[Numbers], confidence: float, *, paired: bool, doubt: Numbers | float = 0.0
) -> NDArray[np.bool_]:
    """Whether scenario i's mean is above scenario j's, at [i, j]. `doubt` widens the margins.

    Those above no other hold the lowest with this confidence: the screening of Nelson, Swann, Goldsman and Song (2001).
    """
    risk, parts = 1 - bonferroni(confidence, len(samples) - 1), [mean_of(sample) for sample in samples]
    means, squares = np.array([part.mean for part in parts]), np.array([part.standard_error for part in parts]) ** 2
    variances, freedoms = squares[:, None] + squares, np.array([part.degrees_of_freedom for part in parts])
    freedom = np.minimum(freedoms[:, None], freedoms)
    if paired:
        table = np.array([sample[: min(map(len, samples))] for sample in samples])
        complete = np.flatnonzero(np.isfinite(table).all(axis=1))
        if len(complete) > 1 and table.shape[1] > 1:  # Where values are missing, the pairing is not relied on.
            variances[np.ix_(complete, complete)] -= 2 * np.cov(table[complete]) / table.shape[1]
    margins = np.hypot(stdtrit(freedom, risk) * np.sqrt(np.maximum(variances, 0)), doubt)
    return np.asarray(means[:, None] - means > margins + 1e-12 * np.abs(means))


def pareto_front(costs: Numbers) -> list[int]:
    """The rows that no other matches in every column and beats in one."""
    beaten = np.any(np.all(costs[:, None] >= costs, axis=2) & np.any(costs[:, None] > costs, axis=2), axis=1)
    return [int(row) for row in np.flatnonzero(~beaten & np.isfinite(costs).all(axis=1))]
