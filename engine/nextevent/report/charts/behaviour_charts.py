"""Charts of how the system behaved: its state over time, and the spread of its observations."""

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from nextevent.document.behaviour import HistogramRecord, PathRecord
from nextevent.document.study import ScenarioRecord
from nextevent.report.charts.canvas import BLUE, GREY, PALE, SKY, Canvas, legend_above, numbers
from nextevent.report.text.figures import figure, percent


def level_chart(canvas: Canvas, scenario: ScenarioRecord, level: PathRecord) -> Markup:
    assert scenario["state_over_time"]
    start, warmup = scenario["start"], scenario["warmup"]
    times, first = numbers(scenario["state_over_time"]["times"]), numbers(level["first"])

    def draw(axes: Axes) -> None:
        if warmup:
            axes.axvspan(start, start + warmup, color=PALE, linewidth=0)
        if "mean" in level and not level["low"] == level["high"] == level["first"]:
            band = (numbers(level["low"]), numbers(level["high"]))
            axes.fill_between(times, *band, step="pre", color=SKY, alpha=0.3, linewidth=0, label="8 runs in 10")
            axes.step(times, first, color=GREY, linewidth=0.7, label="first run")
            axes.plot(times, numbers(level["mean"]), color=BLUE, label="mean")
            legend_above(axes)
        else:
            axes.step(times, first, color=BLUE, linewidth=1.2)
        if np.array_equal(first, np.round(first), equal_nan=True):
            axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True))
        canvas.time_axis(axes, start, times[-1])
        axes.set_ylabel(level["unit"])
        axes.grid(axis="y")

    seen = first[np.isfinite(first)]
    extent = f"from {figure(seen.min(), 3)} to {figure(seen.max(), 3)}" if len(seen) else "over no finite value"
    return canvas.chart(draw, f"{level['label']} over time. In the first replication it ranges {extent}.")


def varied(histograms: list[HistogramRecord]) -> list[HistogramRecord]:
    return [each for each in histograms if each["least"] != each["greatest"]]


def histogram_chart(canvas: Canvas, histogram: HistogramRecord) -> Markup:
    counts, width, total = numbers(histogram["counts"]), histogram["width"], histogram["n"]
    edges = histogram["start"] + width * np.arange(len(counts) + 1) - 0.5 * histogram["whole"]
    zeros = zeros_apart(histogram)
    counts[0] -= zeros

    def draw(axes: Axes) -> None:
        axes.stairs(counts / total, edges, fill=True, color=BLUE, alpha=0.85)
        if histogram["whole"]:
            axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
        axes.vlines(edges[1:-1], 0, np.minimum(counts[1:], counts[:-1]) / total, color="white", linewidth=0.5)
        if zeros:
            axes.plot([], [], " ", label=f"{percent(zeros / total, 3)} are exactly 0, and are not drawn")
            legend_above(axes)
        axes.yaxis.set_major_formatter(FuncFormatter(lambda share, _: percent(share)))
        axes.set(xlabel=histogram["unit"], ylim=(0, None))
        axes.grid(axis="y")

    extent = f"from {figure(histogram['least'], 3)} to {figure(histogram['greatest'], 3)}"
    return canvas.chart(draw, f"Histogram of {total:,} values of {histogram['label']}, {extent}.")


def zeros_apart(histogram: HistogramRecord) -> int:
    """Those who did not wait at all would tower over the rest, and are counted in words."""
    lumped = (
        histogram["least"] == 0 and histogram["greatest"] > 0 and not (histogram["whole"] and histogram["width"] == 1)
    )
    return int(histogram["zeros"]) if lumped else 0
