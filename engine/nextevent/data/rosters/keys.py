"""The keys of a calendar, each spelt in the one way that `blocks/calendars.py` reads."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nextevent import units
from nextevent.data import bare_times
from nextevent.data.bare_times import CLOCK, PLAIN
from nextevent.data.rosters import hours
from nextevent.data.rosters.days import HOLIDAY, Days, names_days, read_days
from nextevent.language.nodes import Entry, Node, typed_at
from nextevent.language.problems import Problem, Problems, refusal
from nextevent.language.source import Span
from nextevent.units import DAY, HOUR, MINUTE

LONGEST_KEY = 1000
_DATES = re.compile(rf"{units.DATE.pattern}(?:(?:{units.RANGE.pattern}){units.DATE.pattern})?T?")
_TRAILING_WORDS = re.compile(r"(.*\d(?: ?[ap]\.?m\.?| ?h)?)[ ,]+\(?(\D+?)\)?", re.IGNORECASE)


class Text(NamedTuple):
    text: str
    span: Span


class Row(NamedTuple):
    """`days` may be dates. `ends` has no time, one, or the two of a range."""

    days: Text | None
    ends: list[Text]
    value: Node

    @property
    def span(self) -> Span:
        return self.ends[0].span if self.ends else self.days.span if self.days else self.value.span


def split_key(text: str) -> tuple[str, str]:
    """Its days or dates, and its times."""
    if len(text) > LONGEST_KEY:
        return text, ""
    if dates := _DATES.match(text):
        return dates[0].removesuffix("T"), text[dates.end() :].strip()
    if (found := _TRAILING_WORDS.fullmatch(text)) and text[0].isdigit() and len(found[2]) > 2:
        is_time = hours.ends_of(text)[-1] in ("noon", "midnight") or units.DURATION.fullmatch(hours.ends_of(text)[-1])
        if not is_time and not found[2].isspace() and names_days(found[2]):
            return found[2], found[1]
    starts = (0, *(each.end() for each in re.finditer(r"[ ,:]+", text)))
    at = next((k for k in starts if hours.starts_a_time(text[k:]) or _is_led_time(text[k:])), len(text))
    return text[:at].rstrip(" ,:"), text[at:]


def _is_led_time(text: str) -> bool:
    return hours.ends_of(text)[0][:1].isdigit()


def row_of(key: Text, value: Node, days: Text | None = None) -> Row:
    own, times = split_key(key.text)
    ends = [Text(each, key.span) for each in hours.ends_of(times)] if times else []
    return Row(Text(own, key.span) if own else days, ends, value)


def standard_entries(rows: Sequence[Row], numbers: str, problems: Problems) -> list[Entry]:
    """`numbers` says whether a bare number is a `CLOCK` time, or `PLAIN`."""
    for row in rows:
        if len(row.ends) > 2 or not (row.days or row.ends):
            raise refusal("bad-calendar-time", row.span)
    days = _days(rows)
    times = _times(rows, [", ".join(each) for each in days], numbers, problems)
    return [
        Entry(typed_at(f"{prefix} {time}".strip(), row.span), row.value)
        for row, prefixes, time in zip(rows, days, times, strict=True)
        for prefix in prefixes
    ]


def _days(rows: Sequence[Row]) -> list[list[str]]:
    """Those that share a cell, as a column of a grid does, count once in the order of the week."""
    cells = list(dict.fromkeys(row.days for row in rows if row.days and not _DATES.fullmatch(row.days.text)))
    found = dict(zip(cells, read_days([cell.text for cell in cells]), strict=True))
    doubtful = [cell for cell, days in found.items() if days is None]
    for cell in sorted(doubtful, key=lambda each: names_days(each.text)):
        raise refusal("ambiguous-day" if names_days(cell.text) else "bad-calendar-time", cell.span, text=cell.text)
    return [list(_spelt(found.get(row.days) or ())) or [row.days.text] if row.days else [""] for row in rows]


def _spelt(days: Days) -> Iterator[str]:
    if usual := [units.DAYS[day][:3] for day in days if day != HOLIDAY]:
        yield ",".join(usual)
    if HOLIDAY in days:
        yield "holiday"


def _times(rows: Sequence[Row], days: list[str], numbers: str, problems: Problems) -> list[str]:
    """What is no time of day is left as it was written."""
    bare = _bare([end for row in rows for end in row.ends if bare_times.NUMBER.fullmatch(end.text)], rows, numbers)
    spelt = ["-".join(end.text for end in row.ends) for row in rows]
    if numbers == PLAIN and not bare and not any(map(_has_clock, rows)):
        return spelt
    by_day: dict[str, dict[int, list[hours.Time]]] = defaultdict(dict)
    for index, row in enumerate(rows):
        read = [time for end in row.ends if (time := hours.read_time(end.text, end.span, bare))]
        if read and len(read) == len(row.ends):
            by_day[days[index]][index] = read
    settled = hours.settled([list(each.values()) for each in by_day.values()], problems)
    for (day, own), found in zip(by_day.items(), settled, strict=True):
        for index, ends in zip(own, found, strict=True):
            back = DAY if ends[0] > DAY and not day else 0
            spelt[index] = "-".join(_clock_text(end - back) for end in ends)
        problems.extend(_past_midnight(day, list(own.values()), found) if day else ())
    return spelt


def _has_clock(row: Row) -> bool:
    """`8 h` alone is a length of time."""
    lengths = (units.DURATION.fullmatch(end.text) or bare_times.NUMBER.fullmatch(end.text) for end in row.ends)
    return bool(row.days) or not all(lengths)


def _bare(ends: list[Text], rows: Sequence[Row], numbers: str) -> dict[str, float]:
    texts = [end.text for end in ends]
    is_clock = numbers == CLOCK or bare_times.are_padded(texts) or any(row.days for row in rows)
    if not (texts and is_clock):
        return {}
    if doubtful := bare_times.first_in_doubt(texts):
        raise refusal("ambiguous-hour", ends[texts.index(doubtful)].span, text=doubtful)
    if (seconds := bare_times.as_times(texts)) is None:
        end = next((end for end in ends if bare_times.as_times([end.text]) is None), ends[0])
        raise refusal("bad-calendar-time", end.span, text=end.text)
    return dict(zip(texts, seconds, strict=True))


def _clock_text(seconds: float) -> str:
    whole = round(seconds)
    return f"{whole // HOUR:02}:{whole % HOUR // MINUTE:02}" + (f":{whole % MINUTE:02}" if whole % MINUTE else "")


def _past_midnight(days: str, rows: list[list[hours.Time]], seconds: list[list[float]]) -> Iterator[Problem]:
    for row, before, now in zip(rows[1:], seconds, seconds[1:], strict=False):
        if before[0] >= 18 * HOUR and now[0] < hours.DAWN:
            yield Problem("past-midnight", row[0].span, {"text": row[0].text, "days": days})
