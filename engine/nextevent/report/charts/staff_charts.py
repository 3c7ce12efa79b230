"""The staff on duty, drawn with the demand on them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.analysis.arrays import Numbers
from nextevent.document.model import CalendarRecord
from nextevent.document.study import Document
from nextevent.report.charts.canvas import INK, ORANGE, SKY, Canvas, legend_above, numbers
from nextevent.report.text.readable import spaced

MOST_CHARTS, POINTS = 4, 400


def charts(canvas: Canvas, document: Document) -> Iterator[tuple[str, Markup]]:
    """For those whose number follows a calendar."""
    flow, calendars = (
        document["model"].get("flow"),
        {each["name"]: each for each in document["model"].get("calendars", ())},
    )
    nodes = [each for each in flow["nodes"] if each.get("on_duty") in calendars] if flow else []
    for node in nodes[:MOST_CHARTS]:
        assert flow
        name, calendar = node["name"], calendars[str(node["on_duty"])]
        lines = [each["target"] for each in flow["links"] if each["kind"] == "uses" and each["source"] == name] or [
            name
        ]
        if found := _by_period(document, name, lines, calendar) or _over_time(document, name, lines):
            draw = partial(_draw, canvas, calendar, *found)
            yield (
                f"Staff and demand: {spaced(name)}",
                canvas.chart(draw, f"How many are on duty at {name}, served and waiting."),
            )


def _on_duty(calendar: CalendarRecord, times: Numbers) -> Numbers:
    within = times % calendar["every"] if calendar["every"] else times
    return np.asarray(numbers(calendar["values"])[np.searchsorted(calendar["starts"], within, "right") - 1])


def _by_period(
    document: Document, name: str, lines: list[str], calendar: CalendarRecord
) -> tuple[Numbers, Numbers, Numbers] | None:
    periods = document["scenarios"][0]["periods"]
    if not periods or f"{name}_utilisation" not in periods["measures"]:
        return None
    starts, means = (
        numbers(periods["starts"]),
        {label: numbers(each["mean"]) for label, each in periods["measures"].items()},
    )
    on_duty = _on_duty(calendar, starts[:, None] + periods["length"] * (np.arange(60) + 0.5) / 60).mean(axis=1)
    waiting = sum((means.get(f"{each}_mean_waiting", 0 * starts) for each in lines), 0 * starts)
    return np.append(starts, starts[-1] + periods["length"]), means[f"{name}_utilisation"] * on_duty, waiting


def _over_time(document: Document, name: str, lines: list[str]) -> tuple[Numbers, Numbers, Numbers] | None:
    found = document["scenarios"][0]["state_over_time"]
    paths = {each["label"]: numbers(each.get("mean", each["first"])) for each in found["levels"]} if found else {}
    if not found or (busy := paths.get(f"{name}_busy")) is None:
        return None
    waiting = sum((paths.get(f"size({each}_line)", 0 * busy) for each in lines), 0 * busy)
    return numbers([document["scenarios"][0]["start"], *found["times"]]), busy, waiting


def _draw(
    canvas: Canvas, calendar: CalendarRecord, edges: Numbers, busy: Numbers, waiting: Numbers, axes: Axes
) -> None:
    busy, waiting, fine = np.nan_to_num(busy), np.nan_to_num(waiting), np.linspace(edges[0], edges[-1], POINTS + 1)
    axes.stairs(busy, edges, fill=True, color=SKY, alpha=0.6, label="being served")
    axes.stairs(busy + waiting, edges, baseline=busy, fill=True, color=ORANGE, alpha=0.6, label="waiting")
    axes.stairs(
        _on_duty(calendar, (fine[1:] + fine[:-1]) / 2), fine, baseline=None, color=INK, linewidth=1.6, label="on duty"
    )
    canvas.time_axis(axes, edges[0], edges[-1])
    axes.set(ylim=(0, None), ylabel="on average")
    legend_above(axes)
