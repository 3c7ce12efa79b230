"""The cheapest shifts that cover a need, by whole-number linear programming (Dantzig, 1954)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nextevent import units
from nextevent.analysis.arrays import Numbers
from nextevent.experiment.planning.question import Staffing
from nextevent.experiment.planning.shifts import Horizon
from nextevent.language.problems import Problem, RunError
from nextevent.units import DAY, WEEK, clock_text
from nextevent.wording import number_text

# The solver is stopped by a count, and not by the clock, so that its answer is the same each time.
MOST_NODES = 5000

Counts = NDArray[np.int_]


class Slots:
    """The stretches of the horizon in which nobody comes on or goes off duty."""

    def __init__(self, question: Staffing) -> None:
        self.question, horizon = question, question.horizon
        marks = {time for shift in question.shifts for stretch in shift.on_duty for time in stretch}
        self.starts = np.array(sorted(time for time in {*horizon.starts, *marks} if time < horizon.end - 1e-9))
        self.lengths = np.diff([*self.starts, horizon.end])
        self.period_of = np.searchsorted(horizon.starts, self.starts, side="right") - 1
        self.covered = np.zeros((len(self.starts), len(question.shifts)), dtype=int)
        for column, shift in enumerate(question.shifts):
            for start, end in shift.on_duty:
                self.covered[(self.starts >= start) & (self.starts < end), column] = 1

    def by_period(self, on_duty: Counts) -> Numbers:
        return np.asarray(
            np.bincount(self.period_of, on_duty * self.lengths) / np.bincount(self.period_of, self.lengths)
        )

    def cheapest(self, needs: Counts) -> Counts:
        """How many work each shift."""
        from scipy.optimize import LinearConstraint, milp

        shifts, wanted = self.question.shifts, needs[self.period_of]
        if len(bare := np.flatnonzero((wanted > 0) & ~self.covered.any(axis=1))):
            time = time_text(float(self.starts[bare[0]]), self.question)
            raise self.impossible(
                f"nobody can be on duty at {time}. Add a shift, or one with its break at another time"
            )
        names = list(dict.fromkeys(shift.name for shift in shifts))
        of_name = np.array([[shift.name == name for shift in shifts] for name in names], dtype=int)
        most = [next(shift.most for shift in shifts if shift.name == name) for name in names]
        found = milp(
            [shift.cost for shift in shifts],
            integrality=np.ones(len(shifts), dtype=int),
            constraints=[LinearConstraint(self.covered, lb=wanted), LinearConstraint(of_name, ub=most)],
            options={"node_limit": MOST_NODES},
        )
        if found.x is None:
            at_most = np.where(self.covered @ of_name.T > 0, most, 0).sum(axis=1)
            worst = int(np.argmax(wanted - at_most))
            time = time_text(float(self.starts[worst]), self.question)
            raise self.impossible(f"the `most` that can be had are too few. At {time}, {wanted[worst]} are needed")
        return np.rint(found.x).astype(int)

    def impossible(self, because: str) -> RunError:
        return RunError([Problem("no-roster", self.question.shifts[0].span, {"because": because})])


def _is_on_a_clock(horizon: Horizon, unit: float | None) -> bool:
    length = round(horizon.end * unit, 6) if unit else 0
    return length in (DAY, WEEK) or (0 < length < DAY and not horizon.repeats)


def time_text(time: float, question: Staffing) -> str:
    unit = units.seconds_in(question.watched.program.model.time_unit)
    if unit and _is_on_a_clock(question.horizon, unit):
        return clock_text(time * unit, with_day=question.horizon.end * unit > DAY + 1)
    return np.format_float_positional(time, 9, trim="-")


def changes_of(starts: Sequence[float], counts: Sequence[int], question: Staffing) -> list[tuple[float, int]]:
    """Only where the number changes, and at each midnight, as a weekly calendar must name every day."""
    unit, horizon = units.seconds_in(question.watched.program.model.time_unit) or 0, question.horizon
    is_weekly = round(horizon.end * unit, 6) == WEEK
    found = [
        (start, count)
        for k, (start, count) in enumerate(zip(starts, counts, strict=True))
        if not k or count != counts[k - 1] or (is_weekly and round(start * unit, 6) % DAY == 0)
    ]
    closes = not horizon.repeats and 0 < horizon.end * unit < DAY - 1 and counts[-1]
    found += [(horizon.end, 0)] if closes else []
    is_daily = _is_on_a_clock(horizon, unit) and not is_weekly
    return found[1:] if is_daily and len(found) > 1 and found[0][1] == found[-1][1] else found


def calendar_text(changes: Sequence[tuple[float, int]], question: Staffing) -> str:
    unit, horizon = units.seconds_in(question.watched.program.model.time_unit), question.horizon
    entries = [f"{time_text(time, question)}: {count}" for time, count in changes]
    every = [f"every: {number_text(horizon.end, 15)}"] if horizon.repeats and not _is_on_a_clock(horizon, unit) else []
    return "{" + ", ".join(entries + every) + "}"
