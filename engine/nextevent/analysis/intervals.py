"""Confidence intervals for means."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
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
        return student(self.degrees_of_freedom, confidence) * self.standard_error

    def count_for(self, half_width: float, confidence: float) -> int:
        """About how many values would give that half-width."""
        return _count_for(self.n, self.standard_error / half_width, confidence)

    def count_to_halve(self, confidence: float) -> int:
        return _count_for(self.n, 2 / student(self.degrees_of_freedom, confidence), confidence)


class Estimates(NamedTuple):
    """Of many samples at once, with the `least` and the `most` of each."""

    mean: Numbers
    standard_error: Numbers
    n: NDArray[np.int_]
    least: Numbers
    most: Numbers

    @property
    def are_constant(self) -> NDArray[np.bool_]:
        return np.asarray((self.n > 1) & (self.most - self.least <= ROUNDING * np.abs(self.least)))


@lru_cache(maxsize=1000)
def student(freedom: float, confidence: float) -> float:
    """How many standard errors an interval reaches on each side."""
    return -float(stdtrit(freedom, (1 - confidence) / 2))


def students(freedom: ArrayLike, confidence: float) -> Numbers:
    distinct, places = np.unique(freedom, return_inverse=True)
    return np.asarray(-stdtrit(distinct, (1 - confidence) / 2)[places].reshape(np.shape(freedom)))


@lru_cache(maxsize=1000)
def _count_for(n: int, error_over_half_width: float, confidence: float) -> int:
    count = float(n)
    for _ in range(8):  # The t quantile itself depends on the count.
        ratio = student(max(1, count - 1), confidence) * error_over_half_width
        count = math.sqrt(count * min(1e18, n * ratio * ratio))
    return math.ceil(count)


def jackknifed(whole: Numbers | float, without_each: Numbers) -> Numbers:
    """Pseudo-values, whose mean and Student's interval are those of the jackknife."""
    return np.asarray(whole + (without_each.shape[-1] - 1) * (whole - without_each))


def mean_of(values: Numbers) -> Estimate:
    """Student's interval from independent values, leaving out those that are missing."""
    found = means_of(values)
    return Estimate(float(found.mean), float(found.standard_error), int(found.n), max(0, int(found.n) - 1))


def means_of(values: Numbers) -> Estimates:
    """Along the last axis."""
    known = np.isfinite(values)
    n, counted = known.sum(axis=-1), True if known.all() else known
    least, most = values.min(-1, initial=np.inf, where=counted), values.max(-1, initial=-np.inf, where=counted)
    with np.errstate(all="ignore"):
        scale = np.ldexp(0.5, np.frexp(np.maximum(-least, most))[1])  # Exact, and keeps squares from overflowing.
        scaled = values / scale[..., None]
        mean = scaled.sum(-1, where=counted) / n
        scaled -= mean[..., None]
        error = np.sqrt(np.square(scaled, out=scaled).sum(-1, where=counted) / (n - 1)) / np.sqrt(n) * scale
    are_equal = least == most  # Summing would leave a spread of rounding errors.
    error = np.where(n < 2, np.nan, np.where(are_equal, 0.0, error))
    return Estimates(np.where(are_equal, least, mean * scale), error, n, least, most)


def is_constant(values: Numbers) -> bool:
    values = present(values)
    return len(values) > 1 and bool(values.max() - values.min() <= ROUNDING * abs(values[0]))
