"""A calendar as people write one, to the times at which its value changes."""

import math
import re
from collections.abc import Iterator
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from nextevent import units
from nextevent.blocks.special_days import HOLIDAY, Changes, Dates, read_holidays, split_dates, with_special_days
from nextevent.data.bare_times import CLOCK, PLAIN
from nextevent.data.rosters.days import names_days
from nextevent.data.rosters.keys import Row, Text, row_of, split_key, standard_entries
from nextevent.data.rosters.sheet import MOST_ROWS, read_timetable
from nextevent.language.expressions.syntax import plain_number
from nextevent.language.nodes import Entry, Mapping, Node, Sequence, mapping_of, typed_at
from nextevent.language.problems import Problems, refusal
from nextevent.language.reader import reading_of
from nextevent.language.sections.moments import first_day
from nextevent.language.yaml.text import named_file
from nextevent.units import DAY, DAYS, HOUR, WEEK
from nextevent.wording import closest, quoted

_FILE_KEYS = ("file", "column", "sheet", "decimal", "separator", "encoding", "dates", "times", "where")
_EVERY = "every"


class _Stretch(NamedTuple):
    """In seconds. With no end, it lasts until the next begins."""

    start: float
    end: float | None
    written: Entry


class Night(NamedTuple):
    """The last row of a day runs on to the next morning. Had it been like the others, it would end at `due`."""

    row: Entry
    due: float
    morning: float
    cycle: float


class Gaps(Enum):
    """What holds where a calendar says nothing."""

    ZERO = auto()  # After a range.
    HOLD = auto()  # The value before, even after a range.
    EMPTY = auto()  # Each value is for its own time alone, and none carries over to the next day.


def is_timetable(node: Node) -> bool:
    keys = [key.text for key, _ in node.pairs() if key.text != _EVERY]
    return bool(keys) and all(key[:1].isdigit() or names_days(split_key(key)[0]) for key in keys)


def _holiday(key: str) -> str | None:
    """What follows that word, if it comes first."""
    first, _, rest = key.partition(" ")
    return rest if first == HOLIDAY else None


class Calendar(NamedTuple):
    """`settings` are those of the calendar block. Its `cycle` is in seconds, and begins at the change `first_usual`."""

    settings: Node
    gaps: Gaps
    cycle: float
    first_usual: int
    nights: list[Night]
    file: Path | None


def read_calendar(table: Node, document: Node, gaps: Gaps, has_all: bool, problems: Problems) -> Calendar:
    """Unless the model `has_all` as a name of its own, that word is a number without limit."""
    time_unit, dates = document["time_unit"].as_text().strip(), Dates(first_day(document), read_holidays(document))
    file = named_file(table["file"].as_text(), table["file"].span) if "file" in table else None
    reader, entries = _Reader(time_unit), _entries(table, document, file, problems)
    dated = {entry: split_dates(entry.key, dates.first) for entry in entries if units.DATE.match(entry.key.text)}
    on_holidays = [(entry, rest) for entry in entries if (rest := _holiday(entry.key.text)) is not None]
    usual = [entry for entry in entries if entry not in dated and _holiday(entry.key.text) is None]
    stretches = [stretch for entry in usual for stretch in reader.stretches(entry)]
    cycle = WEEK if reader.days else DAY if reader.clock else math.inf
    if every := table[_EVERY]:
        cycle = math.inf if every.as_text() == "never" else plain_number(every, time_unit) * reader.unit
    nothing, special = typed_at("0", table.span), dict[int, list[_Stretch]]()
    if not usual:  # Dates alone make a timeline.
        stretches, dated = [each for entry, found in dated.items() for each in reader.on_dates(entry, *found)], {}
    if not stretches:
        raise refusal("empty-calendar", table.span)
    changes = _changes(stretches, cycle, nothing, gaps)
    if cycle == WEEK and reader.days and gaps == Gaps.ZERO:
        _check_days(changes, stretches, table)
    if on_holidays or (reader.days and gaps != Gaps.HOLD):
        own = [each for entry, times in on_holidays for each in reader.in_a_day(entry, times)]
        special = dict.fromkeys(dates.holidays, own)
    for day in {day for days, _ in dated.values() for day in days}:
        rows = (reader.in_a_day(entry, times) for entry, (days, times) in dated.items() if day in days)
        special[day] = [each for row in rows for each in row]
    by_day: dict[int, Changes] = {
        day: _changes(own, DAY, nothing, gaps) if own else {0.0: nothing} for day, own in special.items()
    }
    if special and len(changes) * (max(special) + 1) * DAY / cycle > MOST_ROWS:
        raise refusal("table-too-large", table.span, limit=f"{MOST_ROWS:,} changes up to its last date")
    changes, lead_in = with_special_days(changes, cycle, by_day, nothing if gaps == Gaps.EMPTY else None)
    values = [
        typed_at("never", each.span) if each.as_text() == "all" and not has_all else each for each in changes.values()
    ]
    first_usual = list(changes).index(lead_in)
    settings = mapping_of(
        table.span,
        times=Sequence(table.span, [typed_at(reader.text(time), value.span) for time, value in changes.items()]),
        values=Sequence(table.span, values),
        every=typed_at(
            {WEEK: "1 week", DAY: "1 day"}.get(int(cycle), every.as_text()) if cycle < math.inf else "", every.span
        ),
        again=typed_at(str(first_usual + 1) if lead_in else "", table.span),
    )
    nights = list(_nights(stretches, cycle, is_sheet=bool(file))) if reader.clock and gaps == Gaps.ZERO else []
    return Calendar(settings, gaps, cycle, first_usual, nights, file)


def _entries(table: Node, document: Node, file: Path | None, problems: Problems) -> list[Entry]:
    entries = [entry for entry in table.pairs() if entry.key.text not in (_EVERY, "description")]
    if file is None:
        return standard_entries([row for entry in entries for row in _rows(entry)], PLAIN, problems)
    for key in (key for key, _ in entries if key.text not in _FILE_KEYS):
        details = {"owner": "a calendar from a file", "known": quoted((*_FILE_KEYS, _EVERY))}
        raise refusal("unknown-key", key.span, name=key.text, suggestion=closest(key.text, _FILE_KEYS), **details)
    if table["times"] and table["times"].as_text() not in (CLOCK, PLAIN):
        raise refusal("not-an-option", table["times"].span, subject="`times`", options=quoted((CLOCK, PLAIN), "or"))
    return read_timetable(file, reading_of(table, document), table["file"].span, problems)


def _rows(entry: Entry) -> list[Row]:
    row = row_of(Text(entry.key.text, entry.key.span), entry.value)
    if row.ends or not (row.days and isinstance(entry.value, Mapping)):
        return [row]
    inner = [row_of(Text(key.text, key.span), value, row.days) for key, value in entry.value.pairs()]
    for each in (each for each in inner if each.days is not row.days):
        raise refusal("bad-calendar-time", each.span)
    return inner


def _nights(stretches: list[_Stretch], cycle: float, *, is_sheet: bool) -> Iterator[Night]:
    """A sheet, or a table in equal steps, often lists only the opening hours."""
    ordered = sorted(stretches, key=lambda each: each.start)
    following = [*(each.start for each in ordered[1:]), ordered[0].start + cycle]
    open_ended = [(each, end) for each, end in zip(ordered, following, strict=True) if each.end is None]
    steps = [end - each.start for each, end in open_ended if each.start // DAY == end // DAY]
    if cycle < math.inf and len(steps) > 1 and (is_sheet or (len(steps) > 2 and len(set(steps)) == 1)):
        for each, end in open_ended:
            if end - each.start > max(4 * HOUR, 2 * max(steps)) and each.written.value.data() != 0:
                yield Night(each.written, each.start + max(steps), end, cycle)


class _Reader:
    def __init__(self, time_unit: str) -> None:
        self.time_unit = time_unit
        self.unit = units.seconds_in(time_unit) or 1.0
        self.clock = self.days = False

    def text(self, seconds: float) -> str:
        if self.clock and seconds < WEEK and seconds % 1 == 0:
            return units.clock_text(seconds, with_day=self.days)
        return f"{seconds:.0f} s" if self.clock and seconds % 1 == 0 else repr(seconds / self.unit).removesuffix(".0")

    def in_a_day(self, entry: Entry, times: str) -> Iterator[_Stretch]:
        """Of a row for a holiday or a date, whose key has these `times` after that."""
        if split_key(times)[0]:
            raise refusal("bad-calendar-time", entry.key.span)
        return self.stretches(Entry(typed_at(times or "00:00-24:00", entry.key.span), entry.value))

    def on_dates(self, entry: Entry, days: list[int], times: str) -> Iterator[_Stretch]:
        """A date alone holds until the next. What began before the run holds from its start."""
        is_open = len(days) == 1 and not times
        for each in self.in_a_day(entry, "00:00" if is_open else times):
            for day in days:
                yield _Stretch(day * DAY + each.start, each.end and day * DAY + each.end, each.written)

    def stretches(self, entry: Entry) -> Iterator[_Stretch]:
        named, times = split_key(entry.key.text)
        days = [units.day_number(name) for name in named.split(",") if name]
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


def _changes(stretches: list[_Stretch], cycle: float, nothing: Node, gaps: Gaps) -> dict[float, Node]:
    """From time 0, in order."""
    for stretch in stretches:
        if not cycle > 0 or stretch.start > cycle or (stretch.end or stretch.start) - stretch.start > cycle:
            raise refusal("beyond-cycle", stretch.written.key.span)

    def within(time: float) -> float:
        return time % cycle if cycle < math.inf else time

    ordered = sorted(stretches, key=lambda each: within(each.start))
    starts = [within(each.start) for each in ordered]
    for each, start, following, other in zip(
        ordered, starts, [*starts[1:], starts[0] + cycle], [*ordered[1:], ordered[0]], strict=True
    ):
        if following == start or start + ((each.end or each.start) - each.start) > following:
            raise refusal("calendar-overlap", other.written.key.span, other=each.written.key.text)
    changes = {within(each.end): nothing for each in ordered if each.end is not None and gaps != Gaps.HOLD}
    changes |= {start: each.written.value for start, each in zip(starts, ordered, strict=True)}
    if gaps == Gaps.EMPTY:
        opening = nothing
    elif earlier := [time for time in changes if time < 0 or cycle < math.inf]:
        opening = changes[max(earlier)]
    else:
        opening = changes[min(changes)] if gaps == Gaps.HOLD else nothing
    return {0.0: opening} | {time: changes[time] for time in sorted(changes) if time >= 0}


def _check_days(changes: dict[float, Node], stretches: list[_Stretch], table: Node) -> None:
    """A day that is left out may be meant as closed, or as more of the day before."""
    for day in set(range(len(DAYS))) - {each.start // DAY % len(DAYS) for each in stretches}:
        if changes[max(time for time in changes if time < (day + 1) * DAY)].data() != 0:
            raise refusal("day-left-out", table.span, day=DAYS[day], short=DAYS[day][:3])
