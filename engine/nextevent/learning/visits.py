"""What a log says, whatever its form: a row for each time that a case came to a step."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers

Codes = NDArray[np.int_]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Visits:
    """Times are in seconds from a Monday, and NaN where unknown. A code is -1 where unknown.

    One who was `lost` has no `start`, and left at `end`. A row `is_open` if it had not ended when the log did.
    The rows of a case are together, in order.
    """

    case: Codes
    step: Codes
    joined: Numbers
    start: Numbers
    end: Numbers
    worker: Codes
    kind: Codes
    lost: Mask
    is_open: Mask
    steps: list[str] = field(default_factory=list)
    kinds: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.case)

    def only(self, rows: Mask | Codes) -> "Visits":
        arrays: dict[str, Any] = {name: each[rows] for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **arrays)

    def in_order(self) -> "Visits":
        return self.only(np.lexsort((self.end, np.where(np.isnan(self.start), self.first_seen, self.start), self.case)))

    @property
    def first_seen(self) -> Numbers:
        return np.fmin(np.fmin(self.joined, self.start), self.end)

    @property
    def last_seen(self) -> Numbers:
        return np.fmax(np.fmax(self.joined, self.start), self.end)

    @property
    def firsts(self) -> Codes:
        """The first row of each case."""
        return np.flatnonzero(np.append(True, self.case[1:] != self.case[:-1])[: len(self)])

    @property
    def arrivals(self) -> Numbers:
        return np.fmin.reduceat(self.first_seen, self.firsts)

    @property
    def departures(self) -> Numbers:
        return np.fmax.reduceat(self.last_seen, self.firsts)

    def of_cases(self, chosen: Mask) -> "Visits":
        return self.only(np.repeat(chosen, np.diff([*self.firsts, len(self)])))

    def resolution(self) -> float:
        """The step, in seconds, to which times were rounded."""
        seen = self.first_seen[:2000]
        return next((float(step) for step in (900, 300, 60, 1) if not (np.round(seen, 3) % step).any()), 0.001)
