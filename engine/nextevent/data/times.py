"""Durations, times of day and timestamps, as seconds."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.data.vocabulary import month_number, seconds_in
from nextevent.units import DAY, HOUR, MINUTE

_CLOCK = re.compile(
    r"(?P<sign>-?)(?:(?P<days>\d{1,6}) ?(?:d|days?),? )?(?P<first>\d{1,9}):(?P<second>[0-5]\d)(?::(?P<third>[0-5]\d))?"
    r"(?P<fraction>[.,]\d+)? ?(?:(?P<half>[ap])\.? ?m\.?)?",
    re.IGNORECASE,
)
_TIME_OF_DAY = re.compile(
    r"(?P<hours>\d\d?)(?:(?P<joint>[:.]| ?[hu] ?)?(?P<minutes>[0-5]\d)(?:[:.](?P<seconds>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])(?:\.? ?m\.?)?|(?P<word>h|hs|hrs|u|uhr|uur)\.?)?",
    re.IGNORECASE,
)
_PARTS = re.compile(r"(?<!\d)(\d+(?:\.\d+)?) ?([a-z]+) ?", re.IGNORECASE)
_DATE = re.compile(
    r"(?P<a>\d{4}|\d\d?|[^\W\d]{3,12})(?:\.? |(?P<joint>[-/.]))(?P<b>\d\d?|[^\W\d]{2,12})"
    r"(?:(?:[.,]? |\.?[-/.])(?P<c>\d{4}|\d\d?)(?![\d:]))?\.?(?:,?[ T](?P<time>.+?)(?: ?(?:Z|UTC|GMT))?)?"
)
_STANDARD = re.compile(r"(?:19[1-9]|2\d\d)\d-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?", re.ASCII)
_WEEKDAY = re.compile(r"[^\W\d]{2,12}(?:-feira)?\.?,? ")
_LINKS = re.compile(r"(?<= )(?:(?:de|del|of|at|a las?|a les|à|um) |d')|(?<=\d)(?:st|nd|rd|th|er)\b", re.IGNORECASE)
# A spreadsheet's day 0, in its two systems. Before March 1900 it counts a leap day that never was.
_DAY_ZERO = (dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1))
_OF_DAY_ZERO = re.compile(r"\b(?:1899|190[0-7])\b")
_EPOCH = dt.datetime(2000, 1, 3)  # A Monday.
_ANY_YEAR = 2001


class Clock(NamedTuple):
    """`4:30` read as hours and minutes, and as minutes and seconds. They are equal where the text settles it."""

    hours_first: float
    minutes_first: float


class Stamp(NamedTuple):
    """Seconds since the start of a Monday, with the day and with the month first; None where that is no date."""

    day_first: float | None
    month_first: float | None


def clock(text: str) -> Clock | None:
    found = _CLOCK.fullmatch(text)
    if found is None:
        return _in_words(text) or _spelt_time(text) or _over_a_day(text)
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


def _spelt_time(text: str) -> Clock | None:
    seconds = _unusual_time(text, dotted=False)
    return None if seconds is None else Clock(seconds, seconds)


def _over_a_day(text: str) -> Clock | None:
    """A spreadsheet shows 36 hours in a cell for times of day as noon on 1 January 1900."""
    found = _OF_DAY_ZERO.search(text) and _stamp(text)
    if not found:
        return None
    moment = _EPOCH + dt.timedelta(seconds=min(each for each in found if each is not None))
    seconds = (moment - _DAY_ZERO[moment.year >= 1904]).total_seconds()
    seconds -= DAY if DAY <= seconds < 61 * DAY and moment.year < 1904 else 0
    return Clock(seconds, seconds) if 0 <= seconds < 1500 * DAY else None


def time_of_day(text: str, *, dotted: bool = True) -> float | None:
    """`8.30` and `0830` alone are times only if they may be `dotted`."""
    if (seconds := _unusual_time(text, dotted)) is not None:
        return seconds
    found = clock(text) if ":" in text or _OF_DAY_ZERO.search(text) else None
    return found.hours_first if found and 0 <= found.hours_first <= DAY else None


def _unusual_time(text: str, dotted: bool) -> float | None:
    """Such as `8h30`, `8.30 pm` or `8am`."""
    found = _TIME_OF_DAY.fullmatch(text)
    if found is None or not (found["half"] or found["word"] or found["minutes"]):
        return None
    if not (dotted or found["half"] or found["word"] or found["joint"] not in (None, ".")):
        return None
    hours = int(found["hours"])
    if found["half"] and hours <= 12:
        hours = hours % 12 + 12 * (found["half"] in "pP")
    seconds = hours * HOUR + int(found["minutes"] or 0) * MINUTE + float((found["seconds"] or "0").replace(",", "."))
    return seconds if seconds <= DAY else None


def standard_stamps(cells: Sequence[str | float]) -> Numbers | None:
    """Speed: for cells that are all empty, or like `2026-03-16 09:10:00` with no offset."""
    if not all(isinstance(cell, str) and (not cell or _STANDARD.fullmatch(cell)) for cell in cells):
        return None
    try:
        moments = np.array(cells, dtype="datetime64[us]")
    except ValueError:
        return None
    return np.asarray((moments - np.datetime64(_EPOCH)) / np.timedelta64(1, "s"))


def midnight_of(day: dt.date) -> float:
    return float((day - _EPOCH.date()).days * DAY)


def day_of(seconds: float) -> dt.date:
    return _EPOCH.date() + dt.timedelta(seconds // DAY)


@lru_cache(maxsize=100_000)
def _day_or_time(text: str, is_day: bool) -> Stamp | None:
    if is_day:
        return None if _OF_DAY_ZERO.search(text) else _stamp(text)
    return None if (seconds := time_of_day(text)) is None else Stamp(seconds, seconds)


def stamp(text: str) -> Stamp | None:
    day, _, time = text.partition(" ")  # Speed: a long log has the same days and times over and over.
    if ":" in time and len(day) > 5 and (dates := _day_or_time(day, True)) and (clock := _day_or_time(time, False)):
        return Stamp(*(None if each is None else each + (clock[0] or 0.0) for each in dates))
    return None if _OF_DAY_ZERO.search(text) and _over_a_day(text) else _stamp(text)


def _stamp(text: str) -> Stamp | None:
    if text[4:5] == "-" == text[7:8]:
        try:
            moment = dt.datetime.fromisoformat(text)
            seconds = (moment.replace(tzinfo=None) - _EPOCH - (moment.utcoffset() or dt.timedelta())).total_seconds()
            return Stamp(seconds, seconds)
        except ValueError:
            pass
    text = _LINKS.sub("", text)
    weekday = _WEEKDAY.match(text)  # Or else a month.
    return (weekday and _date_and_time(text[weekday.end() :])) or _date_and_time(text)


def _date_and_time(text: str) -> Stamp | None:
    found = _DATE.fullmatch(text)
    if not found or (found["joint"] != "/" and not found["c"]):
        return None
    if (time := time_of_day(found["time"]) if found["time"] else 0.0) is None:
        return None
    a, b, c = found["a"], found["b"], found["c"] or str(_ANY_YEAR)
    if len(a) == 4 and a.isdigit():
        one = other = _seconds(a, b, c, time)
    else:
        one, other = _seconds(c, b, a, time), _seconds(c, a, b, time)
        if not (a.isdigit() and b.isdigit()) or (found["joint"] == "." and one is not None):
            one = other = other if one is None else one
    return None if one is None and other is None else Stamp(one, other)


def _seconds(year: str, month: str, day: str, time: float) -> float | None:
    try:
        full_year = int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900)
        number = int(month) if month.isdigit() else month_number(month) or 0
        return (dt.datetime(full_year, number, int(day)) - _EPOCH).total_seconds() + time
    except ValueError:
        return None
