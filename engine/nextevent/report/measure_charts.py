"""Charts of the measures."""

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.analysis.arrays import present
from nextevent.experiment.document import Json
from nextevent.report.canvas import BLUE, INK, RED, SKY, Canvas, legend_above, numbers
from nextevent.report.figures import Shown, exists, figure

FEWEST_VALUES = 5


def spread_chart(canvas: Canvas, label: str, measure: Json) -> Markup | None:
    """The values of the replications, with their mean and its interval."""
    values = present(numbers(measure["values"]))
    if len(values) < FEWEST_VALUES or not measure["half_width"]:
        return None
    mean, half = measure["mean"], measure["half_width"]
    low, high = np.quantile(values, [0.002, 0.99]) if len(values) > 1000 else (values.min(), values.max())

    def draw(axes: Axes) -> None:
        counts, edges = np.histogram(values, min(40, int(2 * len(values) ** 0.4)), (low, high))
        axes.stairs(counts, edges, fill=True, color=SKY, alpha=0.55)
        axes.axvspan(mean - half, mean + half, color=BLUE, alpha=0.35, linewidth=0, label="interval")
        axes.axvline(mean, color=INK, label="mean")
        if exists(measure["expect"]):
            axes.axvline(measure["expect"], color=RED, linestyle="--", label="expected")
        axes.set(xlabel=measure["unit"], ylabel="replications")
        axes.locator_params(axis="y", integer=True)
        legend_above(axes)

    extent = f"from {figure(values.min(), 3)} to {figure(values.max(), 3)}"
    return canvas.chart(draw, f"{label} ranges {extent}, with a mean of {Shown.of(measure).mean}.")
