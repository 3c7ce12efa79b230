"""A calendar as people write one, to the times at which its value changes."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from nextevent import units
from nextevent.data.timetables import read_timetable
from nextevent.language.nodes import Entry, Mapping, Node, Sequence, mapping_of, typed_at
from nextevent.language.problems import refusal
from nextevent.language.reader import reading_of
from nextevent.language.syntax import plain_number
from nextevent.language.text import named_file
from nextevent.units import DAY, DAYS, WEEK
from nextevent.wording import closest, quoted

_FILE_KEYS = ("file", "column", "sheet", "decimal", "separator", "encoding")
_EVERY = "every"


class _Stretch(NamedTuple):
    """In seconds. With no end, it lasts until the next begins."""

    start: float
    end: float | None
    written: Entry


def read_calendar(table: Node, time_unit: str, sheets: list[Path]) -> Node:
    """The settings of the calendar block. The file that it reads, if any, is added to `sheets`."""
    entries = [entry for entry in table.pairs() if entry.key.text not in (_EVERY, "description")]
    if "file" in table:
        for key in (key for key, _ in entries if key.text not in _FILE_KEYS):
            details = {"owner": "a calendar from a file", "known": quoted((*_FILE_KEYS, _EVERY))}
            raise refusal("unknown-key", key.span, name=key.text, suggestion=closest(key.text, _FILE_KEYS), **details)
        sheets.append(named_file(table["file"].as_text(), table["file"].span))
        entries = read_timetable(sheets[-1], reading_of(table, time_unit), table["file"].span)
    if not entries:
        raise refusal("empty-calendar", table.span)
    reader = _Reader(time_unit)
    stretches = [stretch for entry in entries for stretch in reader.stretches(entry)]
    cycle = WEEK if reader.days else DAY if reader.clock else math.inf
    if every := table[_EVERY]:
        cycle = math.inf if every.as_text() == "never" else plain_number(every, time_unit) * reader.unit
    changes = _changes(stretches, cycle, table)
    if cycle == WEEK and reader.days:
        _check_days(changes, stretches, table)
    return mapping_of(
        table.span,
        times=Sequence(table.span, [typed_at(reader.text(time), value.span) for time, value in changes.items()]),
        values=Sequence(table.span, list(changes.values())),
        every=typed_at(
            {WEEK: "1 week", DAY: "1 day"}.get(int(cycle), every.as_text()) if cycle < math.inf else "", every.span
        ),
    )


class _Reader:
    def __init__(self, time_unit: str) -> None:
        self.time_unit = time_unit
        self.unit = units.seconds_in(time_unit) or 1.0
        self.clock = self.days = False

    def text(self, seconds: float) -> str:
        if self.clock and seconds < WEEK and seconds % 1 == 0:
            return units.clock_text(seconds, with_day=self.days)
        return repr(seconds / self.unit).removesuffix(".0")

    def stretches(self, entry: Entry, before: str = "") -> Iterator[_Stretch]:
        days, times = units.split_days(f"{before} {entry.key.text}".strip())
        if isinstance(entry.value, Mapping) and days and not times:
            for inner in entry.value.pairs():
                yield from self.stretches(inner, entry.key.text)
            return
        if not entry.value:
            raise refusal("empty-calendar-cell", entry.key.span)
        self.days |= bool(days)
        self.clock |= bool(days)
        ends = [self.seconds(each, entry) for each in units.RANGE.split(times)] if times else [0.0, DAY]
        if len(ends) > 2 or not (days or times):
            raise refusal("bad-calendar-time", entry.key.span)
        if self.clock and units.seconds_in(self.time_unit) is None:
            raise refusal("needs-time-unit", entry.key.span)
        end = ends[1] + DAY * (self.clock and ends[1] <= ends[0]) if len(ends) == 2 else None
        if end is not None and end <= ends[0]:
            raise refusal("bad-calendar-time", entry.key.span)
        yield from (_Stretch(day * DAY + ends[0], end and day * DAY + end, entry) for day in days or [0])

    def seconds(self, text: str, entry: Entry) -> float:
        if (found := units.CLOCK.fullmatch(text)) and not found["day"]:
            self.clock = True
            return units.clock_seconds(found)
        if units.DURATION.fullmatch(text):
            return plain_number(typed_at(text, entry.key.span), self.time_unit) * self.unit
        # A bare number under a day could be an hour, or be in the model's unit.
        if re.fullmatch(r"[0-9]{1,15}(\.[0-9]+)?", text) and not (self.clock and float(text)):
            return float(text) * self.unit
        raise refusal("bad-calendar-time", entry.key.span)


def _changes(stretches: list[_Stretch], cycle: float, table: Node) -> dict[float, Node]:
    """From time 0, in order."""
    for stretch in stretches:
        if not cycle > 0 or stretch.start > cycle or (stretch.end or 0) - stretch.start > cycle:
            raise refusal("beyond-cycle", stretch.written.key.span)
    ordered, nothing = sorted(stretches, key=lambda each: each.start % cycle), typed_at("0", table.span)
    starts = [each.start % cycle for each in ordered]
    for each, start, following, other in zip(
        ordered, starts, [*starts[1:], starts[0] + cycle], [*ordered[1:], ordered[0]], strict=True
    ):
        if following == start or start + ((each.end or each.start) - each.start) > following:
            raise refusal("calendar-overlap", other.written.key.span, other=each.written.key.text)
    changes: dict[float, Node] = {each.end % cycle: nothing for each in ordered if each.end is not None}
    changes |= {start: each.written.value for start, each in zip(starts, ordered, strict=True)}
    changes.setdefault(0.0, changes[max(changes)] if cycle < math.inf else nothing)
    return dict(sorted(changes.items()))


def _check_days(changes: dict[float, Node], stretches: list[_Stretch], table: Node) -> None:
    """A day that is left out may be meant as closed, or as more of the day before."""
    for day in set(range(len(DAYS))) - {each.start // DAY % len(DAYS) for each in stretches}:
        if changes[max(time for time in changes if time < (day + 1) * DAY)].data() != 0:
            raise refusal("day-left-out", table.span, day=DAYS[day], short=DAYS[day][:3])
