"""Confidence intervals for means."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from nextevent.analysis.arrays import Numbers, present

# Values that differ by less than this share of their size differ only by rounding.
ROUNDING = 1e-11
# A 95% interval covers less by about a quarter of skewness² / n (Edgeworth), so this costs it 3 points.
MOST_SKEW = 0.12


@dataclass(frozen=True)
class Estimate:
    """What cannot be worked out is NaN: the mean of no values, or the spread of one."""

    mean: float
    standard_error: float
    n: int
    degrees_of_freedom: float

    def half_width(self, confidence: float) -> float:
        if math.isnan(self.standard_error):
            return math.nan
        return -float(stdtrit(self.degrees_of_freedom, (1 - confidence) / 2)) * self.standard_error

    def count_for(self, half_width: float, confidence: float) -> int:
        """About how many values would give that half-width."""
        count = float(self.n)
        for _ in range(8):  # The t quantile itself depends on the count.
            ratio = -float(stdtrit(max(1, count - 1), (1 - confidence) / 2)) * self.standard_error / half_width
            count = math.sqrt(count * min(1e18, self.n * ratio * ratio))
        return math.ceil(count)


def jackknifed(whole: float, without_each: Numbers) -> Numbers:
    """Pseudo-values, whose mean and Student's interval are those of the jackknife."""
    return whole + (len(without_each) - 1) * (whole - without_each)


def mean_of(values: Numbers) -> Estimate:
    """Student's interval from independent values, leaving out those that are missing."""
    values = present(values)
    n = len(values)
    if n < 2:
        return Estimate(float(values[0]) if n else math.nan, math.nan, n, 0)
    if values.min() == values.max():  # Summing would leave a spread of rounding errors.
        return Estimate(float(values[0]), 0.0, n, n - 1)
    scale = 2.0 ** (math.frexp(np.abs(values).max())[1] - 1)  # Exact, and keeps squares from overflowing.
    scaled = values / scale
    return Estimate(float(scaled.mean()) * scale, float(scaled.std(ddof=1)) / math.sqrt(n) * scale, n, n - 1)


def is_constant(values: Numbers) -> bool:
    values = present(values)
    return len(values) > 1 and bool(values.max() - values.min() <= ROUNDING * abs(values[0]))
