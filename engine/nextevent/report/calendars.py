"""A calendar as it was read, in words and as a chart."""

import math
from itertools import groupby

from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.document.model import CalendarRecord
from nextevent.report.charts.canvas import BLUE, SKY, Canvas, numbers
from nextevent.report.text.figures import figure
from nextevent.units import DAY, DAYS, WEEK, clock_text, days_text, seconds_in

MOST_STRETCHES = 8
Stretch = tuple[float, float, float]


def _stretches(calendar: CalendarRecord, unit: float) -> list[Stretch]:
    """Each with its start, end and value. Equal neighbours are one."""
    values = [math.inf if each is None else float(each) for each in calendar["values"]]
    times = [round(each * unit, 6) for each in (*calendar["starts"], calendar["every"] or math.inf)]
    same = (list(run) for _, run in groupby(range(len(values)), key=values.__getitem__))
    return [(times[run[0]], times[run[-1] + 1], values[run[0]]) for run in same]


def _value(value: float) -> str:
    return "all" if value == math.inf else figure(value, 4)


def _listed(parts: list[str]) -> str:
    more = [f"and {len(parts) - MOST_STRETCHES} more"] if len(parts) > MOST_STRETCHES + 1 else parts[MOST_STRETCHES:]
    return ", ".join(parts[:MOST_STRETCHES] + more) or "0"


def lines(calendar: CalendarRecord, time_unit: str) -> list[str]:
    """One for each kind of day."""
    unit = seconds_in(time_unit) or 0
    cycle = round((calendar["every"] or 0) * unit)
    if cycle not in (DAY, WEEK):
        changes = [f"{_value(value)} from {figure(start, 6)}" for start, _, value in _stretches(calendar, 1)]
        again = f"again every {figure(calendar['every'], 6)} {time_unit}" if calendar["every"] else "not repeated"
        return [f"{_listed(changes)}; {again.strip()}"]
    days: dict[tuple[str, ...], list[int]] = {}
    for day in range(len(DAYS)):
        midnight = day * DAY % cycle
        own = [(max(a - midnight, 0), min(b - midnight, DAY), value) for a, b, value in _stretches(calendar, unit)]
        parts = [
            f"{_range(start, end, calendar)}: {_value(value)}" for start, end, value in own if value and start < end
        ]
        days.setdefault(tuple(parts), []).append(day)
    return [f"{days_text(own)}  {_listed(list(parts))}" for parts, own in days.items()]


def _range(start: float, end: float, calendar: CalendarRecord) -> str:
    if calendar["counts"] == "slots":
        return clock_text(start)
    return f"{clock_text(start)}–{'24:00' if end == DAY else clock_text(end)}"


def summary(calendar: CalendarRecord) -> str:
    hours, total, parts = calendar["weekly_hours"], calendar["weekly_total"], []
    if hours is not None and total is not None:
        what = "arrivals" if calendar["counts"] == "arrivals" else "hours' worth"
        parts.append(f"{figure(total, 5)} {what} a week, in {figure(hours, 5)} open hours")
    if calendar["has_special_days"]:
        parts.append("holidays and dates apart")
    return ", ".join(parts)


def chart(canvas: Canvas, calendar: CalendarRecord) -> Markup:
    starts, values = numbers(calendar["starts"]), numbers(calendar["values"])
    end = calendar["every"] or 1.25 * starts[-1] or 1

    def draw(axes: Axes) -> None:
        axes.stairs(values, [*starts, end], fill=True, color=SKY, alpha=0.5)
        axes.stairs(values, [*starts, end], color=BLUE)
        canvas.time_axis(axes, 0, end)

    return canvas.chart(draw, f"The value of {calendar['name']} through time.", height=1.7)
