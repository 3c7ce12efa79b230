"""The periods that are to be staffed, and the shifts that may cover them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from nextevent import units
from nextevent.compiler.program import Program
from nextevent.data.rosters import hours
from nextevent.data.rosters.days import HOLIDAY, read_days
from nextevent.language.expressions.syntax import plain_number
from nextevent.language.nodes import Node, typed_at
from nextevent.language.problems import ModelError, refusal
from nextevent.language.source import Span
from nextevent.units import DAY, HOUR, WEEK

MOST_SHIFTS = 5000
Stretch = tuple[float, float]


@dataclass(frozen=True)
class Horizon:
    """From time 0 to `end`, in periods. If it `repeats`, that is the cycle."""

    period: float
    end: float
    repeats: bool

    @property
    def starts(self) -> list[float]:
        return [tidy(k * self.period) for k in range(math.ceil(self.end / self.period - 1e-9))]

    def within(self, start: float, end: float) -> list[Stretch]:
        """What runs past the end of a cycle comes round again."""
        if self.repeats:
            start, end = start % self.end, start % self.end + end - start
        parts = [(start, min(end, self.end)), *([(0.0, end - self.end)] if self.repeats else [])]
        return [(tidy(a), tidy(b)) for a, b in parts if b - a > 1e-9]


@dataclass(frozen=True)
class Shift:
    """One way to employ one person. `most` is for all that share its name."""

    name: str
    span: Span
    start: float
    length: float
    days: str
    breaks: tuple[Stretch, ...]
    on_duty: tuple[Stretch, ...]
    cost: float
    most: float


def tidy(time: float) -> float:
    return round(time, 9)


def horizon_of(program: Program) -> Horizon:
    run = program.model.run
    cycle, closing = (program.ahead(each) if each else None for each in (run.cycle, run.periods_until))
    if isinstance(cycle, float):
        return Horizon(program.period, cycle, repeats=True)
    return Horizon(
        program.period, min(program.until, closing if isinstance(closing, float) else math.inf), repeats=False
    )


def read_shifts(shifts: Node, horizon: Horizon, time_unit: str) -> Iterator[Shift]:
    count, unit = 0, units.seconds_in(time_unit)
    for key, node in shifts.pairs():
        length = plain_number(node["length"], time_unit)
        breaks = sorted(
            (begins := plain_number(at, time_unit), begins + plain_number(lasts, time_unit))
            for at, lasts in node["breaks"].pairs()
        )
        marks = [0.0, *(time for each in breaks for time in each), length]
        if not 0 < length < math.inf or marks != sorted(marks) or (horizon.repeats and length > horizon.end):
            raise _bad(
                key, node, "the `length` must be above 0 and within a cycle, and hold the `breaks` one after another"
            )
        working = list(zip(marks[::2], marks[1::2], strict=True))
        for days, offsets in _days(key, node["days"], horizon, unit):
            cost = node["cost"].data() or length * len(offsets) * (unit or HOUR) / HOUR
            for start in _starts(key, node["starts"], horizon, time_unit):
                on_duty = (
                    part
                    for day in offsets
                    for a, b in working
                    for part in horizon.within(day + start + a, day + start + b)
                )
                own = tuple((start + a, start + b) for a, b in breaks)
                most = math.inf if node["most"].data() is None else node["most"].data()
                yield Shift(key.text, key.span, start, length, days, own, tuple(on_duty), float(cost), most)
                if (count := count + 1) > MOST_SHIFTS:
                    raise refusal("model-too-large", key.span, limit=f"{MOST_SHIFTS:,} shifts, counting each start")


def _bad(key: Node, place: Node, because: str) -> ModelError:
    return refusal("bad-shift", place.span, name=key.as_text(), because=because)


def _days(key: Node, days: Node, horizon: Horizon, unit: float | None) -> list[tuple[str, list[float]]]:
    """With none given, each day of the horizon is staffed on its own."""
    if days:
        (found,) = read_days([days.as_text()])
        if not found or HOLIDAY in found or not unit or horizon.end * unit <= DAY:
            raise _bad(key, days, "`days` must be like `Mon-Fri`, in a run whose `cycle` is a week")
        return [(units.days_text(sorted(found)), [day * DAY / unit for day in found])]
    if not unit or horizon.end * unit <= DAY:
        return [("", [0.0])]
    count = math.ceil(horizon.end * unit / DAY - 1e-9)
    names = (units.DAYS[day][:3] if horizon.end * unit <= WEEK else f"day {day + 1}" for day in range(count))
    return [(name, [day * DAY / unit]) for day, name in enumerate(names)]


def _starts(key: Node, starts: Node, horizon: Horizon, time_unit: str) -> Iterator[float]:
    for each in starts.as_list():
        ends = [plain_number(typed_at(text, each.span), time_unit) for text in hours.ends_of(each.as_text())]
        if ends[-1] < ends[0] and ":" in each.as_text():  # Past midnight.
            ends[-1] += DAY / (units.seconds_in(time_unit) or math.inf)
        if len(ends) > 2 or not 0 <= ends[0] <= ends[-1] < math.inf:
            raise _bad(key, each, "`starts` must be a time, or a range from an earlier to a later one")
        count = math.floor(min((ends[-1] - ends[0]) / horizon.period, MOST_SHIFTS) + 1e-9)
        yield from (tidy(ends[0] + k * horizon.period) for k in range(count + 1))
