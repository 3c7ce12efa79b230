"""Times as people write them. The clock starts at 00:00 on a Monday."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import groupby

MINUTE, HOUR, DAY, WEEK = 60, 3600, 86_400, 604_800

_SPELLINGS = {
    0.001: "ms millisecond milliseconds",
    1: "s sec secs second seconds",
    MINUTE: "min mins minute minutes",
    HOUR: "h hr hrs hour hours",
    DAY: "d day days",
    WEEK: "wk week weeks",
}
# Months and years are left out, since they have no fixed length.
SECONDS = {word: seconds for seconds, words in _SPELLINGS.items() for word in words.split()}


def seconds_in(unit: str) -> float | None:
    return SECONDS.get(unit.strip().casefold())


DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAY_NAME = "|".join(f"{day}|{day[:4]}s?|{day[:3]}" for day in DAYS)
UNIT = rf"(?:{'|'.join(sorted(SECONDS, key=len, reverse=True))})(?![^\W\d])"
AMOUNT = re.compile(rf"((?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?) ?({UNIT})", re.IGNORECASE)
DURATION = re.compile(rf"{AMOUNT.pattern}(?: ?{AMOUNT.pattern})*", re.IGNORECASE)
CLOCK = re.compile(
    rf"(?:(?P<day>{DAY_NAME}) +)?(?P<hours>[0-9]{{1,4}}):(?P<minutes>[0-5][0-9])(?::(?P<seconds>[0-5][0-9]))?"
    r"(?: ?(?P<half>[ap])m\b)?",
    re.IGNORECASE,
)
DATE = re.compile(r"[12][0-9]{3}-[0-9]{2}-[0-9]{2}(?![0-9])")
RANGE = re.compile(r"(?<! ) *[-–—] *| to ")


def days_text(days: Sequence[int]) -> str:
    """Such as `Mon-Wed/Fri`. They are in order, from 0 for Monday."""
    runs = [[day for _, day in run] for _, run in groupby(enumerate(days), key=lambda pair: pair[1] - pair[0])]
    return "/".join("-".join(DAYS[day][:3] for day in dict.fromkeys((run[0], run[-1]))) for run in runs)


def day_number(name: str) -> int:
    return [day[:3] for day in DAYS].index(name[:3].title())


def clock_seconds(found: re.Match[str]) -> float:
    hours = int(found["hours"]) % 12 + 12 * (found["half"] in "pP") if found["half"] else int(found["hours"])
    days = day_number(found["day"] or DAYS[0])
    return float(days * DAY + hours * HOUR + int(found["minutes"]) * MINUTE + int(found["seconds"] or 0))


def date_at(text: str, position: int = 0) -> tuple[date | None, float, int] | None:
    """Of `2026-12-21` or `2026-12-21 08:00`: the day, if it exists, the seconds into it, and where the text ends."""
    if not (found := DATE.match(text, position)):
        return None
    clock = CLOCK.match(text, found.end() + 1) if text[found.end() : found.end() + 1] in (" ", "T") else None
    seconds, end = (clock_seconds(clock), clock.end()) if clock and not clock["day"] else (0.0, found.end())
    try:
        return date.fromisoformat(found[0]), seconds, end
    except ValueError:
        return None, seconds, end


def duration_seconds(text: str) -> float:
    return sum(float(amount) * SECONDS[unit.casefold()] for amount, unit in AMOUNT.findall(text))


def clock_text(
    seconds: float, *, with_day: bool = False, with_seconds: bool = False, first_day: date | None = None
) -> str:
    """`08:30`; from the second day on `Tue 08:30`; from the second week on `week 2 Tue 08:30`; or with its date."""
    days, rest = divmod(round(seconds), DAY)
    day = f"{DAYS[days % 7][:3]} " if with_day or days > 0 else ""
    if first_day and 0 <= days <= (date.max - first_day).days:
        day = f"{DAYS[days % 7][:3]} {first_day + timedelta(days)} "
    elif days >= 7:
        day = f"week {days // 7 + 1} {day}"
    exact = f":{rest % MINUTE:02}" if with_seconds or rest % MINUTE > 0 else ""
    return f"{day}{rest // HOUR:02}:{rest % HOUR // MINUTE:02}{exact}"
