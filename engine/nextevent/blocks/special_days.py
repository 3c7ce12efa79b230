"""Holidays and other dates, on which a calendar leaves its usual round."""

import math
from datetime import date
from typing import NamedTuple

from nextevent import units
from nextevent.language.nodes import Node
from nextevent.language.problems import refusal
from nextevent.language.sections.moments import first_day
from nextevent.units import DAY

HOLIDAY = "holiday"
MOST_DAYS = 3700

Changes = dict[float, Node]


class Dates(NamedTuple):
    """Days count from `first`, which is None unless the run starts on a date."""

    first: date | None
    holidays: list[int]


def split_dates(node: Node, first: date | None) -> tuple[list[int], str]:
    """The days of the date, or the range of them, that a text starts with; and the rest of it."""
    text, days = node.as_text(), list[int]()
    while (found := units.DATE.match(text)) and len(days) < 2:
        day, _, _ = units.date_at(found[0]) or (None, 0, 0)
        if day is None:
            raise refusal("bad-date", node.span)
        if first is None:
            raise refusal("needs-dated-start", node.span)
        days.append((day - first).days)
        text = text[found.end() :]
        if (between := units.RANGE.match(text)) and units.DATE.match(text, between.end()):
            text = text[between.end() :]
    if days and not (days[0] <= days[-1] <= MOST_DAYS):
        raise refusal("bad-dates", node.span, limit=f"{MOST_DAYS:,}")
    return list(range(days[0], days[-1] + 1)) if days else [], text.strip()


def read_holidays(document: Node) -> list[int]:
    found = []
    for node in document["holidays"].as_list():
        days, rest = split_dates(node, first_day(document))
        if rest or not days:
            raise refusal("bad-date", node.span)
        found += days
    return found


def with_special_days(
    usual: Changes, cycle: float, special: dict[int, Changes], nothing: Node | None
) -> tuple[Changes, float]:
    """The usual round is written out until the last special day is past. Gives the time from which it repeats.

    At the midnight after one, the usual value comes back, or `nothing` if values do not last.
    """
    special = {day: changes for day, changes in special.items() if day >= 0}
    if not special:
        return usual, 0.0
    rounds = math.ceil((max(special) + 1) * DAY / cycle)
    begins = [k * cycle for k in range(rounds + 1)] if cycle < math.inf else [0.0]
    timeline = {begin + time: value for begin in begins for time, value in usual.items()}
    changes = {time: value for time, value in timeline.items() if time // DAY not in special}
    for day, own in special.items():
        changes |= {day * DAY + time: value for time, value in own.items()}
        if day + 1 not in special:
            midnight = (day + 1.0) * DAY
            latest = max(time for time in timeline if time <= midnight)
            changes[midnight] = timeline[latest] if nothing is None or latest == midnight else nothing
    return dict(sorted(changes.items())), begins[-1]
