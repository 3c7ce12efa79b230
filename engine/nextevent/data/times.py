"""Durations, times of day and timestamps, as seconds."""

import datetime as dt
import re
from typing import NamedTuple

from nextevent.units import DAY, HOUR, MINUTE, seconds_in

_CLOCK = re.compile(
    r"(?P<sign>-?)(?:(?P<days>\d{1,6}) ?(?:d|days?),? )?(?P<first>\d{1,9}):(?P<second>[0-5]\d)(?::(?P<third>[0-5]\d))?"
    r"(?P<fraction>[.,]\d+)? ?(?:(?P<half>[ap])\.? ?m\.?)?",
    re.IGNORECASE,
)
_PARTS = re.compile(r"(?<!\d)(\d+(?:\.\d+)?) ?([a-z]+) ?", re.IGNORECASE)
_DATE = re.compile(
    r"(?i:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
    r"(?P<a>\d{4}|\d\d?|[^\W\d]{3,10})(?:\.? |(?P<joint>[-/.]))(?P<b>\d\d?|[^\W\d]{3,10})"
    r"(?:(?:[.,]? |[-/.])(?P<c>\d{4}|\d\d?)(?![\d:]))?\.?(?:,?[ T](?P<time>.+?)(?: ?(?:Z|UTC|GMT))?)?"
)
_MONTHS = {
    name: number
    for number, name in enumerate(
        ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"), 1
    )
}
_EPOCH = dt.datetime(2000, 1, 1)
_ANY_YEAR = 2001


class Clock(NamedTuple):
    """`4:30` read as hours and minutes, and as minutes and seconds. They are equal where the text settles it."""

    hours_first: float
    minutes_first: float


class Stamp(NamedTuple):
    """Seconds since a midnight, with the day and with the month first; None where that is no date."""

    day_first: float | None
    month_first: float | None


def clock(text: str) -> Clock | None:
    found = _CLOCK.fullmatch(text)
    if found is None:
        return _in_words(text)
    first, second, fraction = int(found["first"]), int(found["second"]), float("0." + (found["fraction"] or ".")[1:])
    sign = -1 if found["sign"] else 1
    if found["half"]:
        first = first % 12 + 12 * (found["half"] in "pP")
    in_hours = sign * (
        int(found["days"] or 0) * DAY + first * HOUR + second * MINUTE + int(found["third"] or 0) + fraction
    )
    if found["third"] or found["half"] or found["days"]:
        return Clock(in_hours, in_hours)
    in_minutes = sign * (first * MINUTE + second + fraction)
    return Clock(in_minutes if found["fraction"] else in_hours, in_minutes)


def _in_words(text: str) -> Clock | None:
    """Such as `1 h 30 min`, or `4m 30s`."""
    parts = _PARTS.findall(text)
    units = [MINUTE if unit == "m" and len(parts) > 1 else seconds_in(unit) for _, unit in parts]
    if not parts or _PARTS.sub("", text) or None in units:
        return None
    seconds = sum(float(amount) * (unit or 0) for (amount, _), unit in zip(parts, units, strict=True))
    return Clock(seconds, seconds)


def stamp(text: str) -> Stamp | None:
    if text[4:5] == "-" == text[7:8]:
        try:
            moment = dt.datetime.fromisoformat(text)
            seconds = (moment.replace(tzinfo=None) - _EPOCH - (moment.utcoffset() or dt.timedelta())).total_seconds()
            return Stamp(seconds, seconds)
        except ValueError:
            pass
    found = _DATE.fullmatch(text)
    time = found and clock(found["time"] or "0:00")
    if not (found and time and 0 <= time.hours_first <= DAY) or (found["joint"] != "/" and not found["c"]):
        return None
    a, b, c = found["a"], found["b"], found["c"] or str(_ANY_YEAR)
    if len(a) == 4 and a.isdigit():
        one = other = _seconds(a, b, c, time.hours_first)
    else:
        one, other = _seconds(c, b, a, time.hours_first), _seconds(c, a, b, time.hours_first)
        if not (a.isdigit() and b.isdigit()) or (found["joint"] == "." and one is not None):
            one = other = other if one is None else one
    return None if one is None and other is None else Stamp(one, other)


def _seconds(year: str, month: str, day: str, time: float) -> float | None:
    try:
        full_year = int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900)
        number = int(month) if month.isdigit() else _MONTHS[month[:3].lower()]
        return (dt.datetime(full_year, number, int(day)) - _EPOCH).total_seconds() + time
    except (ValueError, KeyError):
        return None
