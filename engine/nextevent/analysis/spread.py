"""The distribution of independent values: variance, skewness and quantiles, each with an interval."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.describe import skewness


class Interval(NamedTuple):
    """An end that the values are too few to place is NaN."""

    estimate: float
    low: float
    high: float


def variance(values: Numbers, confidence: float) -> Interval:
    """Bonett's interval (2006), which allows for long tails. The χ² interval holds only for normal values."""
    n, z = len(values), -special.ndtri((1 - confidence) / 2)
    trimmed = int(n / (2 * math.sqrt(n - 4)))
    centre, estimate = np.sort(values)[trimmed : n - trimmed].mean(), float(values.var(ddof=1))
    kurtosis, widening = (((values - centre) / values.std()) ** 4).mean(), n / (n - z)
    margin = z * widening * math.sqrt((kurtosis - (n - 3) / n) / (n - 1))
    return Interval(estimate, widening * estimate * math.exp(-margin), widening * estimate * math.exp(margin))


def skew(values: Numbers, confidence: float) -> Interval:
    """By the jackknife. Long tails make it too narrow, as they do any interval for a third moment."""
    n, x = len(values), (values - values.mean()) / values.std()
    first, second, third = ((np.sum(power) - power) / (n - 1) for power in (x, x * x, x * x * x))
    with np.errstate(all="ignore"):
        without = (third - 3 * first * second + 2 * first**3) / (second - first * first) ** 1.5
    margin = -float(special.stdtrit(n - 1, (1 - confidence) / 2)) * math.sqrt((n - 1) * without.var())
    return Interval(estimate := skewness(values), estimate - margin, estimate + margin)


def quantile(ordered: Numbers, share: float, confidence: float) -> Interval:
    """Between two of the values, chosen by the binomial distribution, so it holds for any distribution."""
    n, risk, reach = len(ordered), (1 - confidence) / 2, int(5 * math.sqrt(len(ordered))) + 5
    counts = np.arange(max(0, int(n * share) - reach), min(n, int(n * share) + reach))
    at_most = special.betainc(n - counts, counts + 1, 1 - share)
    lows, highs = counts[at_most <= risk], counts[at_most >= 1 - risk]
    low, high = ordered[lows[-1]] if len(lows) else math.nan, ordered[highs[0]] if len(highs) else math.nan
    return Interval(float(np.interp(share * (n - 1), np.arange(n), ordered)), float(low), float(high))
