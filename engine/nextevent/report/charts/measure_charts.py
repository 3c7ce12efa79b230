"""Charts of the measures of one scenario, and of the method that estimated them."""

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.document.measures import MeasureRecord
from nextevent.document.study import PilotRecord, PrecisionRecord, ScenarioRecord
from nextevent.report.charts.canvas import (
    BLUE,
    GREY,
    INK,
    PALE,
    PALETTE,
    RED,
    SKY,
    Canvas,
    legend_above,
    numbers,
    told_apart,
)
from nextevent.report.text.figures import ends_of, exists
from nextevent.report.text.sentences import amount
from nextevent.report.text.tables import in_period
from nextevent.wording import shortened

MOST_POINTS = 300


def spread_chart(canvas: Canvas, label: str, measure: MeasureRecord) -> Markup:
    """The values of the replications, with their mean and its interval."""
    found, fit = measure["distribution"], measure.get("goodness_of_fit")
    assert found
    edges, mean, half = numbers(found["histogram"]["edges"]), measure["mean"], measure["half_width"] or 0

    def draw(axes: Axes) -> None:
        axes.stairs(numbers(found["histogram"]["density"]), edges, fill=True, color=SKY, alpha=0.5)
        if fit:
            axes.plot(
                (edges[1:] + edges[:-1]) / 2, numbers(fit["density"]), color=RED, label=shortened(fit["distribution"])
            )
        elif (smooth := found["smooth_density"]) and len(edges) > 4:  # A curve through so few values misleads.
            axes.plot(numbers(smooth["x"]), numbers(smooth["density"]), color=BLUE, linewidth=1.2)
        if exists(mean):
            axes.axvspan(mean - half, mean + half, color=INK, alpha=0.15, linewidth=0)
            axes.axvline(mean, color=INK, label="mean and interval")
        if exists(measure["expect"]) and not fit:
            axes.axvline(measure["expect"], color=RED, linestyle="--", label="expected")
        axes.set(xlabel=measure["unit"], yticks=[])
        axes.spines["left"].set_visible(False)
        legend_above(axes)

    return canvas.chart(draw, f"A histogram of {label} over the replications. Its mean is {amount(measure)}.", 2.2)


def sequence_chart(canvas: Canvas, label: str, measure: MeasureRecord, pieces: str) -> Markup:
    """The batches or groups of cycles in order, in which a drift or runs would show."""
    values = numbers(measure["values"][:MOST_POINTS])

    def draw(axes: Axes) -> None:
        if exists(mean := measure["mean"]) and exists(half := measure["half_width"]):
            axes.axhspan(mean - half, mean + half, color=SKY, alpha=0.35, linewidth=0, label="interval of the mean")
            legend_above(axes)
        axes.plot(np.arange(len(values)) + 1, values, "o-", color=BLUE, linewidth=0.7, markersize=3)
        axes.set(xlabel=pieces, ylabel=measure["unit"])

    return canvas.chart(draw, f"{label} in each {pieces}, about a mean of {amount(measure)}.")


def antithetic_chart(canvas: Canvas, label: str, measure: MeasureRecord) -> Markup:
    values = numbers(measure["values"][: 2 * MOST_POINTS])

    def draw(axes: Axes) -> None:
        axes.plot(values[: len(values) // 2 * 2 : 2], values[1::2], "o", color=BLUE, markersize=3)
        axes.set(xlabel="first of a pair", ylabel="second")

    return canvas.chart(draw, f"{label} in the two replications of each pair. A downward slope saves variance.")


def welch_chart(canvas: Canvas, pilot: PilotRecord, warmup: float, time_unit: str) -> Markup:
    mean, smooth = numbers(pilot["mean"]), numbers(pilot["moving_average"])
    times = pilot["window"] * (np.arange(len(mean)) + 0.5)

    def draw(axes: Axes) -> None:
        axes.axvspan(0, warmup, color=PALE, linewidth=0, label="warm-up")
        axes.plot(times, mean, color=GREY, linewidth=0.6, label="mean of pilots")
        axes.plot(times[: len(smooth)], smooth, color=BLUE, label="smoothed")
        axes.set(xlabel=time_unit or "time", ylabel=pilot["unit"], xlim=(0, None))
        legend_above(axes)

    return canvas.chart(draw, f"Welch's plot of {pilot['measure']}, which should be level after the warm-up.")


def block_chart(canvas: Canvas, pilot: PilotRecord) -> Markup:
    means, halves = (numbers([block[key] for block in pilot["blocks"]]) for key in ("mean", "half_width"))

    def draw(axes: Axes) -> None:
        axes.errorbar(np.arange(len(means)) + 1, means, halves, fmt="o", color=BLUE, markersize=4)
        axes.set(xlabel="tenth of the run", ylabel=pilot["unit"], xticks=np.arange(len(means)) + 1)
        axes.grid(axis="y")

    return canvas.chart(draw, f"{pilot['measure']} in each tenth of the pilot runs, with intervals.")


def precision_chart(canvas: Canvas, precision: PrecisionRecord) -> Markup:
    counts, ratios = (
        numbers([stage[key] for stage in precision["stages"]]) for key in ("replications", "half_width_over_target")
    )

    def draw(axes: Axes) -> None:
        axes.axhline(1, color=RED, linestyle="--", label="target")
        axes.plot(counts, ratios, "o-", color=BLUE, markersize=4)
        axes.set(xlabel="replications", ylabel="half-width ÷ target", ylim=(0, None), xlim=(0, None))
        legend_above(axes)

    return canvas.chart(draw, "The widest interval against its target, as replications were added.")


def period_chart(canvas: Canvas, scenarios: list[ScenarioRecord], label: str) -> Markup:
    shown = [each for each in scenarios if each["periods"] and label in each["periods"]["measures"]][:3]

    def draw(axes: Axes) -> None:
        names = told_apart([each["name"] for each in shown], 16)
        doubtful = []
        for scenario, name, colour, style in zip(shown, names, PALETTE, ("-", "--", ":"), strict=False):
            periods = scenario["periods"]
            assert periods
            edges = numbers([*periods["starts"], periods["starts"][-1] + periods["length"]])
            found = [in_period(periods["measures"][label], k) for k in range(len(edges) - 1)]
            mean, sparse = (
                numbers([each["mean"] for each in found]),
                np.array([each.get("few_seen", False) for each in found]),
            )
            low, high = (numbers(ends) for ends in zip(*map(ends_of, found), strict=True))
            # Each period has its own two ends, so that one with no value takes nothing from its neighbours.
            times, sound = np.repeat(edges, 2)[1:-1], np.repeat(~sparse | sparse.all(), 2)
            axes.fill_between(
                times, np.repeat(low, 2), np.repeat(high, 2), sound, color=colour, alpha=0.25, linewidth=0
            )
            axes.plot(times, np.where(sound, np.repeat(mean, 2), np.nan), style, color=colour, label=name)
            doubtful.append(((edges[1:] + edges[:-1])[sparse] / 2, mean[sparse], colour))
        lowest, highest = axes.get_ylim()
        for middles, means, colour in doubtful:  # Drawn last, and at the edge if need be, so as not to set the scale.
            axes.plot(
                middles,
                np.clip(means, lowest, highest),
                "o",
                color=colour,
                markerfacecolor="white",
                markersize=4,
                clip_on=False,
            )
        axes.set_ylim(lowest, highest)
        if len(shown) > 1:
            legend_above(axes)
        canvas.time_axis(axes, edges[0], edges[-1])
        axes.set_ylabel(shown[0]["measures"][label]["unit"])
        axes.grid(axis="y")

    return canvas.chart(draw, f"{label} in each period, with its interval. The table below has the figures.")
