"""A quantile of all observations, from their counts in bins, where only groups of them are independent."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import student


class BinnedQuantile(NamedTuple):
    """The `pulls` of the groups add up to its error. `blur` is how far off the width of a bin may have put it."""

    value: float
    pulls: Numbers
    blur: float
    beyond: float  # How many observations lie on its thinner side.


@dataclass(frozen=True)
class Binned:
    """The bins are in order, and `counts` are by group and bin. Bins that are neighbours have keys that are."""

    keys: NDArray[np.int64]
    least: Numbers
    greatest: Numbers
    counts: Numbers

    def quantile(self, p: float, confidence: float) -> BinnedQuantile:
        """Woodruff's interval (1952): that of the share below the quantile, read off the distribution."""
        in_bins, in_groups = self.counts.sum(axis=0), self.counts.sum(axis=1)
        ends, total = np.cumsum(in_bins), float(in_bins.sum())

        def ranked(rank: float) -> float:
            k = int(ends.searchsorted(rank, "right"))
            share = (rank - ends[k] + in_bins[k]) / max(1.0, in_bins[k] - 1)
            return float(self.least[k] + share * (self.greatest[k] - self.least[k]))

        def at(share: float) -> float:
            position = min(max(share, 0.0), 1.0) * (total - 1)
            low = ranked(math.floor(position))
            return low + position % 1 * (ranked(math.ceil(position)) - low)

        k = min(int(np.searchsorted(ends, p * total)), len(ends) - 1)
        below = self.counts[:, :k].sum(axis=1) + self.counts[:, k] * (p * total - ends[k] + in_bins[k]) / in_bins[k]
        errors = (p * in_groups - below) / total
        groups, value = max(2, int(np.count_nonzero(in_groups))), at(p)
        margin = student(groups - 1, confidence) * math.sqrt(errors @ errors * groups / (groups - 1))
        slope = max(at(p + margin) - value, value - at(p - margin)) / margin if margin > 1e-12 else 0.0
        return BinnedQuantile(value, slope * errors, self.blur(k, in_bins), total * min(p, 1 - p))

    def blur(self, k: int, in_bins: Numbers) -> float:
        """Values are evenly spread in a bin that holds about as many as its neighbours."""
        beside = [in_bins[self.keys == self.keys[k] + step].sum() for step in (-1, 1)]
        unevenness = sum(abs(count - in_bins[k]) for count in beside) / (2 * in_bins[k])
        return float(min(1.0, 2 * unevenness**2 + unevenness / 4) * (self.greatest[k] - self.least[k]))
