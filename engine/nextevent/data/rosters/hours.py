"""The times of day of a calendar. They are read together, as `1:00` after `11:00` is in the afternoon."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nextevent.data import times
from nextevent.data.vocabulary import ALL_DAY
from nextevent.language.problems import Problem, Problems, refusal
from nextevent.language.source import Span
from nextevent.units import DAY, HOUR, clock_text
from nextevent.wording import plain_form

NOON = DAY // 2
DAWN = 6 * HOUR
_THROUGH = re.compile(r" ?(?:[-–—−]|\.\.+) ?| (?:to|till|until|hasta|fins a|fins|a|bis|tot|alle)(?: las?| les)? ")
_LEADING = re.compile(r"^(?:from|at|desde|des de|de|von|van|dalle)(?: las?| les)? ")
_AND = re.compile(r" (?:and|y|i|e|et|und|en) |\s*(?:[;/&+|\n]|, )\s*", re.IGNORECASE)
_NAMED = {"noon": "12:00 pm", "midday": "12:00 pm", "midnight": "00:00"}
_HALF = re.compile(r"[ap]\.? ?m?\.?$")


class Time(NamedTuple):
    """It `is_sure` if it cannot be on a clock of twelve hours, or says which half."""

    seconds: float
    is_sure: bool
    has_half: bool
    text: str
    span: Span


def ends_of(text: str) -> list[str]:
    """The one time in a text, or the two of a range."""
    text = plain_form(text)
    return ["00:00", "24:00"] if text in ALL_DAY else _THROUGH.split(_LEADING.sub("", text))


def ranges_in(text: str) -> list[str]:
    """Each of several, as in `9-14 y 16-20`, or else the text."""
    parts = _AND.split(text)
    return parts if all(len(ends_of(part)) == 2 for part in parts) else [text]


def starts_a_time(text: str) -> bool:
    return text[:1].isdigit() or ends_of(text)[0] in _NAMED or plain_form(text) in ALL_DAY


def is_time(text: str) -> bool:
    return times.time_of_day(_NAMED.get(text, text), dotted=False) is not None


def read_time(text: str, span: Span, bare: dict[str, float]) -> Time | None:
    """`bare` has the numbers that are times."""
    spelt = _NAMED.get(text, text)
    seconds = bare.get(spelt, times.time_of_day(spelt, dotted=False))
    if seconds is None:
        return None
    has_half = bool(_HALF.search(spelt))
    # Those who write `0800` or `8h30` count to 24.
    is_sure = has_half or not HOUR <= seconds < NOON + HOUR or bool(re.fullmatch(r"\d{4}|.*[hu].*", spelt))
    return Time(seconds, is_sure, has_half, text, span)


def settled(days: Sequence[Sequence[Sequence[Time]]], problems: Problems) -> list[list[list[float]]]:
    """Each day has rows, and each row one time or two. Gives their seconds from that day's midnight."""
    rows = [[_with_half(row) for row in day] for day in days]
    written = [[[time.seconds for time in row] for row in day] for day in rows]
    drop = next((time for day in rows for time in _drops(day)), None)
    partial = (row for day in rows for row in day if [time.seconds for time in row] != [0, DAY])
    if drop is None or any(time.is_sure and not time.has_half for row in partial for time in row):
        return written
    if drop.text.startswith("0"):
        problems.extend([_guess(drop, drop.seconds)])
        return written
    problems.extend([_guess(drop, drop.seconds + NOON)])
    return [list(_on_twelve_hours(day)) for day in rows]


def _guess(time: Time, seconds: float) -> Problem:
    return Problem("half-of-day", time.span, {"text": time.text, "time": clock_text(seconds % DAY)})


def _with_half(row: Sequence[Time]) -> Sequence[Time]:
    """In `1-5 pm` and `9am-5`, one end shows the half of the other."""
    if len(row) != 2 or row[0].is_sure == row[1].is_sure or not (row[0].has_half or row[1].has_half):
        return row
    start, end = row
    if end.has_half:
        seconds = end.seconds - ((end.seconds - start.seconds) % NOON or NOON)
        return start._replace(seconds=seconds % DAY, is_sure=True, has_half=True), end
    return start, end._replace(seconds=_next_after(start.seconds, end) % DAY, is_sure=True, has_half=True)


def _drops(day: Sequence[Sequence[Time]]) -> Iterator[Time]:
    """Where the clock goes back."""
    before = 0.0
    for row in day:
        if row[0].seconds < before and not row[0].is_sure:
            yield row[0]
        if len(row) > 1 and row[1].seconds <= row[0].seconds and not row[1].is_sure:
            yield row[1]
        before = row[0].seconds


def _next_after(moment: float, time: Time) -> float:
    step = DAY if time.is_sure else NOON
    return moment + ((time.seconds - moment) % step or step)


def _on_twelve_hours(day: Sequence[Sequence[Time]]) -> Iterator[list[float]]:
    first, before = day[0][0], list[float]()
    if not first.is_sure and first.seconds < DAWN:
        raise refusal("ambiguous-half", first.span, text=first.text)
    for row in day:
        start = _next_after(before[0], row[0]) if before else first.seconds
        # A shift that starts long after the last one ended may just be listed out of order.
        if start >= first.seconds + DAY or (len(before) > 1 and start - before[0] > 9 * HOUR and start != before[1]):
            raise refusal("ambiguous-half", row[0].span, text=row[0].text)
        yield (before := [start, *(_next_after(start, end) for end in row[1:])])
