"""Each calendar as it was read, and the doubts about calendars and logs that only the whole model can raise."""

import math
from collections.abc import Iterator

import numpy as np

from nextevent.blocks.calendars import Calendar, Gaps
from nextevent.blocks.instances import Instance
from nextevent.blocks.network import Network
from nextevent.compiler.program import Program
from nextevent.compiler.routines.lists import KnownList
from nextevent.document.model import CalendarRecord
from nextevent.experiment.planning.amounts import Amounts
from nextevent.language.problems import Problem
from nextevent.units import DAY, DAYS, HOUR, WEEK, clock_text, seconds_in

_RATES = {"per_hour": HOUR, "per_day": DAY, "rate": None}


def calendar_records(network: Network | None, program: Program) -> list[CalendarRecord]:
    return [_record(name, each, network, program) for name, each in network.calendars.items()] if network else []


def _listed(program: Program, name: str) -> list[float]:
    found = program.parameters[name]
    assert isinstance(found, KnownList)
    return list(found.numbers)


def _users(name: str, network: Network) -> list[tuple[Instance, str]]:
    blocks = network.instances.values()
    return [(block, setting) for block in blocks for setting, value in block.values.items() if value.as_text() == name]


def _record(name: str, calendar: Calendar, network: Network, program: Program) -> CalendarRecord:
    starts, values = (
        np.array(_listed(program, f"{name}_{part}")[calendar.first_usual :]) for part in ("starts", "levels")
    )
    starts, unit = starts - starts[0], seconds_in(network.time_unit)
    rates = [
        _RATES[setting] or unit
        for block, setting in _users(name, network)
        if block.type == "arrivals" and setting in _RATES
    ]
    counts = "slots" if calendar.gaps == Gaps.EMPTY else "arrivals" if rates else "hours"
    hours = total = None
    if unit and calendar.cycle < math.inf and np.isfinite(values).all():
        lengths, rounds = np.diff([*starts * unit, calendar.cycle]), WEEK / calendar.cycle
        hours = float(lengths[values != 0].sum() / HOUR * rounds)
        total = float(values @ lengths / (rates[0] if rates and rates[0] else HOUR) * rounds)
    return {
        "name": name,
        "file": calendar.file.name if calendar.file else None,
        "starts": starts.tolist(),
        "values": [each if math.isfinite(each) else None for each in values.tolist()],
        "every": calendar.cycle / (unit or 1) if calendar.cycle < math.inf else None,
        "has_special_days": calendar.first_usual > 0,
        "counts": counts,
        "weekly_hours": None if counts == "slots" else hours,
        "weekly_total": None if counts == "slots" else total,
    }


def calendar_doubts(amounts: Amounts) -> Iterator[Problem]:
    yield from _all_night(amounts)
    yield from _other_weekday(amounts.network, amounts.program)


def _all_night(amounts: Amounts) -> Iterator[Problem]:
    """Only if the run gets so far, and the arrivals that use it have no end of their own."""
    network, program, unit = amounts.network, amounts.program, seconds_in(amounts.network.time_unit) or 1
    for name, calendar in network.calendars.items():
        users = _users(name, network)
        if users and all(block.type == "arrivals" and "until" in block.values for block, _ in users):
            continue
        for night in calendar.nights:
            since_due = (program.start * unit - night.due) % calendar.cycle
            begins = program.start * unit + (0 if since_due < night.morning - night.due else calendar.cycle - since_due)
            if begins < amounts.ends * unit:
                times = {"due": clock_text(night.due % DAY), "morning": clock_text(night.morning % DAY)}
                yield Problem(
                    "runs-all-night", night.row.key.span, {"name": name, "value": night.row.value.as_text(), **times}
                )
                break


def _other_weekday(network: Network, program: Program) -> Iterator[Problem]:
    weekly = [name for name, each in network.calendars.items() if each.cycle == WEEK]
    for name, column in program.data.items():
        if column.weekday and weekly:
            details = {"day": DAYS[column.weekday], "calendar": weekly[0]}
            yield Problem("other-weekday", program.model.data[name].span, details)
