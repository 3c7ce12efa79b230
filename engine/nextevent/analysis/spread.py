"""The distribution of independent values: variance, skewness and quantiles, each with an interval."""

import math
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers, in_order, in_parts
from nextevent.analysis.describe import moment, quantile_of, skewness


class Interval(NamedTuple):
    """An end that the values are too few to place is NaN."""

    estimate: float
    low: float
    high: float


def variance(values: Numbers, confidence: float) -> Interval:
    """Bonett's interval (2006), which allows for long tails. The χ² interval holds only for normal values."""
    n, z = len(values), -special.ndtri((1 - confidence) / 2)
    trimmed = int(n / (2 * math.sqrt(n - 4)))
    centre, estimate = in_order(values)[trimmed : n - trimmed].mean(), float(values.var(ddof=1))
    kurtosis, widening = moment(values, centre, math.sqrt(estimate * (n - 1) / n), 4), n / (n - z)
    margin = z * widening * math.sqrt((kurtosis - (n - 3) / n) / (n - 1))
    return Interval(estimate, widening * estimate * math.exp(-margin), widening * estimate * math.exp(margin))


def skew(values: Numbers, confidence: float) -> Interval:
    """By the jackknife. Long tails make it too narrow, as they do any interval for a third moment."""
    n, mean, sd = len(values), values.mean(), values.std()
    third_moment, estimate = moment(values, mean, sd, 3), skewness(values)

    def without_each(part: Numbers) -> Numbers:
        x = (part - mean) / sd
        first, second, third = -x / (n - 1), (n - x * x) / (n - 1), (n * third_moment - x * x * x) / (n - 1)
        spread = second - first * first
        return np.asarray((third - first * (3 * second - 2 * first * first)) / (spread * np.sqrt(spread)))

    with np.errstate(all="ignore"):
        without = np.concatenate([without_each(part) for part in in_parts(values)])
    margin = -float(special.stdtrit(n - 1, (1 - confidence) / 2)) * math.sqrt((n - 1) * without.var())
    return Interval(estimate, estimate - margin, estimate + margin)


def quantile(ordered: Numbers, share: float, confidence: float) -> Interval:
    """Between two of the values, chosen by the binomial distribution, so it holds for any distribution."""
    n, risk = len(ordered), (1 - confidence) / 2

    def at_most(count: int) -> float:
        return float(special.betainc(n - count, count + 1, 1 - share))

    below, above = bisect_right(range(n), risk, key=at_most) - 1, bisect_left(range(n), 1 - risk, key=at_most)
    low, high = ordered[below] if below >= 0 else math.nan, ordered[above] if above < n else math.nan
    return Interval(quantile_of(ordered, share), float(low), float(high))
