"""What Student's interval misses when nearly all values are the same. Arrays have the replications on the last axis."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaincinv, ndtri

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import ROUNDING

# Fewer replications than this, and a third at most, depart from the usual value.
FEW = 10
# What has not been seen may come in bursts: a queue that is once full turns several away.
LARGEST_UNSEEN_BURST = 10.0


class Reach(NamedTuple):
    """How much further the ends of an interval lie, to be added as a square. `is_rare` if the usual is to see none."""

    below: Numbers
    above: Numbers
    is_rare: NDArray[np.bool_]


def rare_reach(
    values: Numbers, confidence: float, *, counted: NDArray[np.bool_] | bool = False, yes_or_no: bool = False
) -> Reach:
    """The gamma interval of Fay and Feuer (1997), which allows for one more departure as large as any that was seen."""
    known = np.isfinite(values)
    n = np.maximum(1, known.sum(axis=-1))
    opening = np.sort(values[..., : 2 * FEW + 1], axis=-1)
    usual = np.take_along_axis(opening, np.isfinite(opening).sum(axis=-1, keepdims=True) // 2 % opening.shape[-1], -1)
    departs = known & (np.abs(values - usual) > ROUNDING * np.abs(usual))
    seen = departs.sum(axis=-1)
    few = (seen < FEW) & (3 * seen <= n) & (n > 1) & np.isfinite(usual[..., 0])
    if not few.any():
        return Reach(np.zeros(n.shape), np.zeros(n.shape), few)
    departures, none, always = np.where(departs, values - usual, 0.0), usual[..., 0] == 0, usual[..., 0] == 1
    burst = 1.0 if yes_or_no else counted * np.maximum(1.0, LARGEST_UNSEEN_BURST / (seen + 1))
    below = _beyond_student(np.maximum(0.0, -departures), 1.0 * (always & yes_or_no), confidence)
    above = _beyond_student(np.maximum(0.0, departures), none * burst, confidence)
    return Reach(np.where(few, below / n, 0.0), np.where(few, above / n, 0.0), few & (none | (always & yes_or_no)))


def _beyond_student(sizes: Numbers, unseen: Numbers, confidence: float) -> Numbers:
    total, squares, next_size = sizes.sum(axis=-1), (sizes**2).sum(axis=-1), np.maximum(sizes.max(axis=-1), unseen)
    mean, variance = total + next_size, squares + next_size**2
    # With none seen, only this end can be wrong.
    level = np.where(total > 0, (1 + confidence) / 2, confidence)
    arm = gammaincinv(mean**2 / variance, level) * variance / mean - total
    student = ndtri((1 + confidence) / 2) ** 2 * squares
    return np.asarray(np.nan_to_num(np.sqrt(np.maximum(0.0, arm**2 - student)), posinf=0.0))


def most_that_differ(n: NDArray[np.int_], confidence: float) -> Numbers:
    """The largest share of all replications that could differ from n which were alike."""
    return np.asarray(1 - (1 - confidence) ** (1 / n))
