"""Charts that set scenarios against each other."""

from collections.abc import Sequence

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.document.measures import MeasureRecord
from nextevent.document.study import Document, EffectRecord
from nextevent.report.charts.canvas import BLUE, GREY, INK, ORANGE, PALETTE, RED, Canvas, legend_above, numbers
from nextevent.report.text.figures import Estimated, ends_of, exists, figure
from nextevent.report.text.sentences import is_clear, swings
from nextevent.wording import shortened

MOST_LABELLED = 24
MOST_CURVES = 6
MARKERS = "osD^vP"


def interval_chart(
    canvas: Canvas, rows: Sequence[tuple[str, Estimated]], key: str, axis: str, *, from_zero: bool = False
) -> Markup:
    """A dot and an interval for each named entry. Too many to name are shown in order of size."""
    rows = [row for row in rows if exists(row[1][key])]
    named = len(rows) <= MOST_LABELLED
    rows = rows if named else sorted(rows, key=lambda row: row[1][key])
    centres = numbers([entry[key] for _, entry in rows])
    arms = np.abs(np.array([numbers(ends_of(entry, key)) for _, entry in rows]).reshape(-1, 2).T - centres)
    strong, places = (
        np.array([not from_zero or is_clear(entry, key) for _, entry in rows], dtype=bool),
        np.arange(len(rows)),
    )

    def draw(axes: Axes) -> None:
        if from_zero:
            axes.axvline(0, color=INK, linewidth=0.8)
        for chosen, colour, face in ((strong, BLUE, BLUE), (~strong, GREY, "white")):
            style = {"markersize": 5 if named else 2, "elinewidth": 1.6 if named else 0.6, "markerfacecolor": face}
            axes.errorbar(centres[chosen], places[chosen], xerr=arms[:, chosen], fmt="o", color=colour, **style)  # type: ignore[arg-type]
        axes.set_yticks(places if named else [], [shortened(name) for name, _ in rows] if named else [])
        axes.set(xlabel=axis, ylim=(len(rows) - 0.4, -0.6), ylabel="" if named else f"{len(rows)} in order")
        axes.grid(axis="x")

    height = 0.75 + 0.24 * max(2, len(rows)) if named else 3.2
    return canvas.chart(draw, f"Intervals of {axis} for {len(rows)} cases. The table has the figures.", height)


def scenario_chart(canvas: Canvas, results: Document, label: str) -> Markup:
    rows = [(each["name"], each["measures"][label]) for each in results["scenarios"] if label in each["measures"]]
    return interval_chart(canvas, rows, "mean", rows[0][1]["unit"] or label)


def difference_chart(canvas: Canvas, results: Document, label: str) -> Markup:
    first = results["scenarios"][0]["name"]
    rows = [(row["b"], row) for row in results["comparisons"] if row["measure"] == label and row["a"] == first]
    return interval_chart(canvas, rows, "difference", "difference from the first", from_zero=True)


def effect_chart(canvas: Canvas, effects: list[EffectRecord]) -> Markup:
    largest = sorted(effects, key=lambda each: -abs(each["effect"] or 0))[:MOST_LABELLED]
    return interval_chart(
        canvas, [(each["name"], each) for each in largest], "effect", "effect, low to high", from_zero=True
    )


def validation_chart(canvas: Canvas, label: str, measure: MeasureRecord) -> Markup:
    rows = [("model", measure), ("real system", measure["validation"]["observed"])]
    return interval_chart(canvas, rows, "mean", measure["unit"] or label)


def tornado_chart(canvas: Canvas, results: Document, label: str) -> Markup:
    found = swings(results, label)

    def draw(axes: Axes) -> None:
        for end, colour, name in ((1, BLUE, "at its low value"), (2, ORANGE, "at its high value")):
            changes, halves = (numbers([swing[end][key] for swing in found]) for key in ("difference", "half_width"))  # type: ignore[index]
            axes.barh(
                np.arange(len(found)) + 0.36 * end - 0.54,
                changes,
                0.36,
                xerr=halves,
                color=colour,
                label=name,
                ecolor=INK,
            )
        axes.axvline(0, color=INK, linewidth=0.8)
        axes.set_yticks(range(len(found)), [shortened(factor) for factor, _, _ in found])
        axes.set(xlabel="difference from the base", ylim=(len(found) - 0.4, -0.6))
        legend_above(axes)

    return canvas.chart(draw, f"How far each factor moves {label}, largest first.", 1.1 + 0.36 * len(found))


def response_axis(results: Document) -> str | None:
    """The swept parameter with the most values, if they are numbers."""
    factors = results["design"]["factors"] if results["design"] and results["design"]["type"] == "sweep" else []
    values = {name: [each["parameters"].get(name) for each in results["scenarios"]] for name in factors}
    counts = {name: len(set(found)) for name, found in values.items() if all(isinstance(v, int | float) for v in found)}
    return max(counts, key=counts.__getitem__) if counts and max(counts.values()) > 1 else None


def response_chart(canvas: Canvas, results: Document, label: str, across: str) -> Markup:
    curves: dict[str, list[Estimated]] = {}
    for scenario in (each for each in results["scenarios"] if label in each["measures"]):
        others = [part for part in scenario["name"].split(", ") if not part.startswith(f"{across}=")]
        curves.setdefault(", ".join(others), []).append(
            {"x": scenario["parameters"][across], **scenario["measures"][label]}
        )
    names = list(curves)
    shown = [names[k] for k in np.unique(np.linspace(0, len(names) - 1, MOST_CURVES).round().astype(int))]

    def draw(axes: Axes) -> None:
        for name, colour, marker in zip(shown, PALETTE, MARKERS, strict=False):
            points = sorted(curves[name], key=lambda point: point["x"])
            x, mean = (numbers([point[key] for point in points]) for key in ("x", "mean"))
            low, high = (numbers(ends) for ends in zip(*map(ends_of, points), strict=True))
            axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
            axes.plot(
                x, mean, marker=marker, markersize=4 if len(x) < 30 else 0, color=colour, label=shortened(name, 15)
            )
            if not (x % 1).any():
                axes.locator_params(axis="x", integer=True)
        if len(shown) > 1:
            legend_above(axes)
        axes.set(xlabel=across, ylabel=curves[shown[0]][0]["unit"])
        axes.grid(axis="y")

    return canvas.chart(draw, f"{label} against {across}, with intervals. The table has the figures.", 3)


def pareto_chart(canvas: Canvas, results: Document) -> Markup:
    """Of the first two goals."""
    selection, scenarios = results["selection"], results["scenarios"]
    assert selection
    across, up = list(selection["goals"])[:2]
    x, dx, y, dy = (
        numbers([s["measures"][label][key] for s in scenarios])
        for label in (across, up)
        for key in ("mean", "half_width")
    )
    best = np.array([each["name"] in selection["best"] for each in scenarios])

    def draw(axes: Axes) -> None:
        axes.errorbar(
            x[~best], y[~best], dy[~best], dx[~best], "o", color=GREY, markersize=3, elinewidth=0.6, label="others"
        )
        axes.errorbar(
            x[best], y[best], dy[best], dx[best], "D", color=RED, markersize=5, elinewidth=1, label="best trade-offs"
        )
        named: list[float] = []
        for k in np.flatnonzero(best):
            if any(abs(y[k] - other) <= (np.nanmax(y) - np.nanmin(y)) / 14 for other in named):
                continue  # Its name would lie over another.
            named.append(y[k])
            leftward = x[k] > np.nanmean([np.nanmin(x), np.nanmax(x)])
            place = {
                "xytext": (-6 if leftward else 6, 5),
                "textcoords": "offset points",
                "ha": "right" if leftward else "left",
            }
            axes.annotate(shortened(scenarios[k]["name"]), (x[k], y[k]), fontsize=8, **place)  # type: ignore[arg-type]
        axes.set(xlabel=across, ylabel=up)
        legend_above(axes)

    return canvas.chart(
        draw, f"{up} against {across} for each scenario; {figure(best.sum())} are on the Pareto front.", 3.4
    )
