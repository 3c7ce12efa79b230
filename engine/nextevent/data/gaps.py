"""The times between arrivals, and whether one distribution can stand for them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.arrivals import SLOT, Pattern, pattern_of
from nextevent.data.cells import DURATIONS, NUMBERS, TIMESTAMPS
from nextevent.data.observations import Observations
from nextevent.language.problems import Problem
from nextevent.units import DAY, HOUR


@dataclass(frozen=True)
class Gaps:
    """`moments` are in seconds and in order, if they are on a clock. If `dated`, they count from a Monday."""

    values: Numbers
    warnings: list[Problem]
    moments: Numbers | None = None
    dated: bool = False

    @cached_property
    def pattern(self) -> Pattern | None:
        """Unless they come at one rate, day and night."""
        found = None if self.moments is None else pattern_of(self.moments, weekly=self.dated)
        return found if found and not found.is_steady else None

    def while_open(self) -> "np.typing.NDArray[np.bool_]":
        """Which gaps take in no time at which it is closed."""
        if self.pattern is None or self.moments is None or len(self.moments) != len(self.values) + 1:
            return np.full(len(self.values), True)
        closed = self.pattern.by_slot().ravel() == 0
        weeks, slots = np.divmod((self.moments // SLOT).astype(int), len(closed))
        return np.asarray(np.diff(weeks * closed.sum() + np.cumsum(closed)[slots]) == 0)


def gaps_of(found: Observations) -> Gaps:
    values, warnings = found.values, list[Problem]()
    gaps = np.diff(values)
    if (gaps <= 0).all():  # The newest comes first.
        values = values[::-1]
    elif found.kind == DURATIONS:
        # A row a little out of order is no new day.
        moments = np.sort(values + DAY * np.append(0, np.cumsum(gaps < -2 * HOUR)))
        reason = "before which the clock goes back, as on a new day"
        return Gaps(gaps[gaps >= 0], found.left_out(1 + np.flatnonzero(gaps < 0), reason), moments)
    elif (gaps < 0).any():
        warnings.append(Problem("sorted-times", found.span(1 + int((gaps < 0).argmax())), {"where": found.where}))
        values = np.sort(values)
    return Gaps(np.diff(values), warnings, None if found.kind == NUMBERS else values, found.kind == TIMESTAMPS)
