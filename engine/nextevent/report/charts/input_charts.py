"""Charts of samples, fits and generators."""

import math
from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.document.plain import Json
from nextevent.report.charts.canvas import BLUE, GREY, INK, PALE, RED, SKY, Canvas, legend_above, numbers
from nextevent.report.text.figures import figure

SQUARE = 3.4
# Normal to the planes on which RANDU's triples lie.
RANDU_NORMAL = (9, -6, 1)


def density_chart(canvas: Canvas, histogram: Json, curve: Json | None, curve_name: str, unit: str = "") -> Markup:
    """A curve with no `x` has a value for each bar."""
    edges, bars = numbers(histogram["edges"]), numbers(histogram["density"])

    def draw(axes: Axes) -> None:
        axes.stairs(bars, edges, fill=True, color=SKY, alpha=0.6, label="observed")
        if curve:
            x = numbers(curve["x"]) if "x" in curve else (edges[1:] + edges[:-1]) / 2
            axes.plot(
                x,
                numbers(curve["density"]),
                "o-" if len(x) <= len(bars) else "-",
                markersize=3,
                color=RED,
                label=curve_name,
            )
            legend_above(axes)
        highest = min(np.nanmax(numbers(curve["density"])), 1.5 * bars.max()) if curve else 0
        axes.set(xlabel=unit, ylabel="density", ylim=(0, 1.08 * max(bars.max(), highest)))

    return canvas.chart(
        draw, f"A histogram of the values{f', with the {curve_name} density over it' if curve else ''}."
    )


def scatter_chart(canvas: Canvas, x: Any, y: Any, x_label: str, y_label: str, *, diagonal: bool = False) -> Markup:
    across, up = numbers(x), numbers(y)

    def draw(axes: Axes) -> None:
        if diagonal:
            ends = [np.nanmin([across, up]), np.nanmax([across, up])]
            axes.plot(ends, ends, color=GREY, linewidth=1)
        # Size: the points are one path of empty strokes with round ends.
        gaps = np.full(len(across), np.nan)
        dots = (np.column_stack([values, values, gaps]).ravel() for values in (across, up))
        axes.plot(*dots, color=BLUE, linewidth=3.2 if len(up) < 500 else 1.8, solid_capstyle="round", snap=False)
        axes.set(xlabel=x_label, ylabel=y_label)

    expectation = "A good fit follows the diagonal." if diagonal else "Random values show no pattern."
    return canvas.chart(draw, f"Points of {y_label} against {x_label}. {expectation}", SQUARE if diagonal else 2.8)


def correlation_chart(canvas: Canvas, correlations: list[float], n: int) -> Markup:
    def draw(axes: Axes) -> None:
        bound = 1.96 / math.sqrt(n)
        axes.axhspan(-bound, bound, color=PALE, linewidth=0, label="where chance puts 19 in 20")
        axes.bar(range(1, len(correlations) + 1), correlations, 0.5, color=BLUE)
        axes.axhline(0, color=INK, linewidth=0.6)
        axes.set(xlabel="lag", ylabel="correlation", xticks=range(1, len(correlations) + 1))
        legend_above(axes)

    return canvas.chart(draw, f"Correlations at each lag. At lag 1 it is {correlations[0]:.2f}.", 2.8)


def triples_chart(canvas: Canvas, values: list[float]) -> Markup:
    """The unit cube of successive triples, seen from the side at which RANDU's planes are edge on."""
    triples, normal = np.lib.stride_tricks.sliding_window_view(numbers(values), 3), numbers(RANDU_NORMAL)
    sideways = np.cross(normal, [0, 1, 6])
    across, up = (triples @ (axis / np.linalg.norm(axis)) for axis in (normal, sideways))
    return scatter_chart(canvas, across, up, "across the cube", "along the cube")


def shape_chart(canvas: Canvas, entry: Json) -> Markup:
    """The distribution of one of a model's inputs."""
    shape, shares = entry["shape"], numbers(entry["shape"]["shares"])
    edges = np.linspace(shape["edges"][0], shape["edges"][1], len(shares) + 1)

    def draw(axes: Axes) -> None:
        if shape["whole"]:
            axes.bar(edges[1:] - 0.5, shares, 0.7, color=BLUE)
            axes.locator_params(axis="x", integer=True)
        else:
            middles = np.r_[edges[0], (edges[1:] + edges[:-1]) / 2, edges[-1]]
            axes.fill_between(middles, np.pad(shares, 1, mode="edge"), color=SKY, alpha=0.7, linewidth=0)
            axes.axvline(shape["median"], color=INK, linewidth=1)
        axes.set(xlabel=entry["unit"], yticks=[], ylim=(0, None))
        axes.spines["left"].set_visible(False)

    return canvas.chart(draw, f"The distribution of {entry['name']}. {shape_sentence(shape)}", 1.7)


def shape_sentence(shape: Json) -> str:
    low, median, high = (figure(shape[key] if abs(shape[key]) > 1e-200 else 0, 3) for key in ("low", "median", "high"))
    return f"The middle value is {median}, and 9 in 10 lie from {low} to {high}."
