"""How much one scenario's measure differs from another's, for many pairs at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.comparisons import table_of, welch_errors
from nextevent.analysis.intervals import means_of, students
from nextevent.analysis.rare import FEW, rare_reach
from nextevent.experiment.conclusions.samples import Sample


class Differences(NamedTuple):
    means: Numbers
    half_widths: Numbers
    variance_saved: Numbers
    few_seen: NDArray[np.bool_]


def differences_of(
    firsts: Sequence[Sample], seconds: Sequence[Sample], confidence: float, *, paired: bool
) -> Differences:
    """Each of the `seconds` less its first."""
    both = [*firsts, *seconds]
    with np.errstate(all="ignore"):
        before, after = np.split(table_of([each.independent for each in both]), 2)
        one, other = means_of(before), means_of(after)
        means, (apart, freedom) = other.mean - one.mean, welch_errors(one, other)
        error, rarely = apart, np.zeros(len(firsts))
        if paired:
            found = means_of(after - before)
            means, error, freedom = found.mean, found.standard_error, np.maximum(0.0, found.n - 1)
            rarely = _rare_differences(both, confidence)
        student = students(freedom, confidence) * error
        widenings = np.hypot(*np.split(np.array([each.widening for each in both]), 2))
        half_widths = np.hypot(student, np.hypot(rarely, widenings))
        few = np.logical_or(*np.split(np.array([each.few_seen for each in both]), 2)) | (rarely > student)
        saved = 1 - np.where(apart > 0, error / apart, np.nan) ** 2
    return Differences(means, half_widths, saved, few & (np.abs(means) <= half_widths))


def _rare_differences(both: list[Sample], confidence: float) -> Numbers:
    """On the same random numbers, two scenarios may differ in only a few replications."""
    before, after = np.split(table_of([each.values[: 4 * FEW] for each in both]), 2)
    lengths = np.minimum(*np.split(np.array([len(each.values) for each in both]), 2))
    differing = ((before != after) & (np.arange(before.shape[1]) < lengths[:, None])).sum(axis=1)
    found, rows = np.zeros(len(before)), np.flatnonzero((lengths > 1) & (differing < FEW))
    if len(rows):
        before, after = np.split(table_of([both[row].values for row in (*rows, *(rows + len(before)))]), 2)
        reach = rare_reach(after - before, confidence)
        found[rows] = np.maximum(reach.below, reach.above)
    return found
