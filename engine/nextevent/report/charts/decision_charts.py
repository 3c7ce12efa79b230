"""Charts of what `optimise` found."""

from collections.abc import Iterator, Sequence

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.document.optimum import MET, FigureRecord, OptimumRecord, SlopeRecord, StaffingRecord
from nextevent.report.charts.canvas import BLUE, GREY, ORANGE, RED, SKY, Canvas, legend_above, numbers
from nextevent.report.text.figures import figure


def _plot(
    axes: Axes, x: Sequence[float], figures: Sequence[FigureRecord], colours: Sequence[str], size: float
) -> float:
    """Gives the factor by which they were scaled."""
    scale = 100.0 if figures[0]["share"] else 1.0
    mean = scale * numbers([each["mean"] for each in figures])
    axes.plot(x, mean, color=GREY, linewidth=0.8, zorder=1)
    axes.vlines(
        x,
        scale * numbers([each["low"] for each in figures]),
        scale * numbers([each["high"] for each in figures]),
        colours,
    )
    axes.scatter(x, mean, c=colours, s=size, zorder=3)
    axes.set_ylabel("%" if figures[0]["share"] else figures[0]["unit"])
    axes.grid(axis="y")
    return scale


def slope_charts(canvas: Canvas, optimum: OptimumRecord, slope: SlopeRecord) -> Iterator[tuple[str, Markup]]:
    """Each with its title: the goal, and each condition on an estimate."""
    name, points = slope["parameter"], [each for each in slope["points"] if each["goal"]]
    x = [each["values"][name] for each in points]
    colours = [
        ORANGE
        if each["values"] == optimum["values"]
        else BLUE
        if all(c["verdict"] == MET for c in each["conditions"])
        else GREY
        for each in points
    ]

    def chart(what: str, figures: list[FigureRecord], bounds: list[float | None]) -> tuple[str, Markup]:
        def draw(axes: Axes) -> None:
            scale = _plot(axes, x, figures, colours, 45)
            if bounds:
                axes.plot(x, scale * numbers(bounds), "--", color=RED, linewidth=1, label="the limit")
                legend_above(axes)
            axes.set_xticks(x, [figure(each) for each in x])
            axes.set_xlabel(name)

        return f"{what}, as {name} moves", canvas.chart(draw, f"{what} for values of {name} round the chosen one.", 2.2)

    if len(points) > 1 and optimum["text"] != name:
        yield chart(optimum["text"], [each["goal"] for each in points if each["goal"]], [])
    for k, condition in enumerate(optimum["conditions"] if len(points) > 1 else ()):
        if not condition["figure"]["certain"]:
            own = [each["conditions"][k] for each in points]
            yield chart(condition["text"], [each["figure"] for each in own], [each["bound"] for each in own])


def staff_chart(canvas: Canvas, found: StaffingRecord) -> Markup:
    periods = found["periods"]
    edges = [*(each["start"] for each in periods), periods[-1]["start"] + found["period"]]
    times, counts = numbers([[0, found["changes"][-1][1]], *found["changes"]]).T

    def draw(axes: Axes) -> None:
        axes.stairs(numbers([each["busy"] for each in periods]), edges, fill=True, color=SKY, alpha=0.45, label="work")
        axes.stairs([each["needs"] for each in periods], edges, color=BLUE, linewidth=1.6, label="needed")
        if found["roster"]:
            axes.stairs(
                counts, np.append(times, max(edges[-1], times[-1])), color=ORANGE, linewidth=1.6, label="on duty"
            )
        canvas.time_axis(axes, edges[0], edges[-1])
        legend_above(axes)

    return canvas.chart(draw, "The work, and how many are needed, in each period.")


def target_charts(canvas: Canvas, found: StaffingRecord) -> Iterator[tuple[str, Markup]]:
    periods = [each for each in found["periods"] if each["conditions"]]
    x = [each["start"] + found["period"] / 2 for each in periods]
    for k, condition in enumerate(periods[0]["conditions"] if periods else ()):

        def draw(axes: Axes, k: int = k) -> None:
            own = [each["conditions"][k] for each in periods]
            colours = [BLUE if each["verdict"] == MET else RED for each in own]
            scale = _plot(axes, x, [each["figure"] for each in own], colours, 12)
            axes.plot(
                x, scale * numbers([each["bound"] for each in own]), "--", color=RED, linewidth=1, label="the target"
            )
            canvas.time_axis(axes, found["periods"][0]["start"], found["periods"][-1]["start"] + found["period"])
            legend_above(axes)

        yield condition["text"], canvas.chart(draw, f"{condition['text']}, in each period.")
