"""Tests of whether a series is a random sample."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers


class Verdict(NamedTuple):
    """The outcome of a test. Both are NaN if it could not be made."""

    statistic: float
    p_value: float


UNTESTED = Verdict(math.nan, math.nan)


def two_sided(z: float) -> Verdict:
    return Verdict(z, float(2 * special.ndtr(-abs(z))))


def ranks(values: Numbers) -> Numbers:
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - (counts - 1) / 2)[which])


def autocorrelations(values: Numbers, lags: int) -> Numbers:
    deviations = values - values.mean()
    total = deviations @ deviations
    return np.array([deviations[lag:] @ deviations[:-lag] / total if total else 0.0 for lag in range(1, lags + 1)])


def ljung_box(correlations: Numbers, n: int) -> Verdict:
    lags = np.arange(1, len(correlations) + 1)
    statistic = float(n * (n + 2) * (correlations**2 / (n - lags)).sum())
    return Verdict(statistic, float(special.chdtrc(len(lags), statistic)))


def runs_about_median(values: Numbers) -> Verdict:
    """Wald and Wolfowitz. Negative for too few runs."""
    high = values > np.median(values)
    high = high if high.any() else values >= np.median(values)
    n, pairs = len(values), 2 * int(high.sum()) * int((~high).sum())
    if pairs <= n:
        return UNTESTED
    runs = 1 + int((high[1:] != high[:-1]).sum())
    return two_sided((runs - 1 - pairs / n) / math.sqrt(pairs * (pairs - n) / (n * n * (n - 1))))


def trend(values: Numbers) -> Verdict:
    """Spearman's correlation with the order of the values."""
    if len(values) < 3 or values.min() == values.max():
        return UNTESTED
    rho = float(np.corrcoef(ranks(values), np.arange(len(values)))[0, 1])
    return Verdict(rho, two_sided(rho * math.sqrt(len(values) - 1)).p_value)
