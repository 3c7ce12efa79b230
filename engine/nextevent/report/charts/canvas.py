"""The look that all charts share, and their way into a page as inline SVG."""

import io
import math
import re
import threading
import warnings
from collections.abc import Callable
from itertools import count
from typing import Any

import matplotlib as mpl
import numpy as np
from markupsafe import Markup, escape
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from nextevent.analysis.arrays import Numbers
from nextevent.report.text.figures import figure
from nextevent.units import DAY, DAYS, MINUTE, WEEK, clock_text
from nextevent.wording import shortened

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE, ORANGE, GREEN, RED, SKY, PINK = PALETTE = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7")
INK, GREY, PALE = "#1d2733", "#667281", "#e3e7ec"
# In inches: narrow enough for the text to stay legible on a phone.
WIDTH, HEIGHT = 4.8, 2.5
LEGEND_COLUMNS = 3
_CLOCK_STEPS = (*(MINUTE * n for n in (1, 5, 15, 30, 60, 120, 240, 360, 720)), DAY, 2 * DAY, WEEK, 2 * WEEK, 10 * WEEK)

_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "nextevent",
    "text.parse_math": False,
    "path.simplify": False,
    "font.size": 10,
    "axes.edgecolor": GREY,
    "axes.labelcolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": PALE,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "text.color": INK,
    "xtick.color": GREY,
    "ytick.color": GREY,
}
_DRAWING = threading.Lock()  # Matplotlib's settings are global.


def numbers(values: Any) -> Numbers:
    """With NaN for JSON's null."""
    return np.array(values, dtype=np.float64)


def told_apart(labels: list[str], most: int) -> list[str]:
    """Shortened from the front, where they all start alike."""
    short = [shortened(label, most) for label in labels]
    return short if len(set(short)) == len(short) else [shortened(label[::-1], most)[::-1] for label in labels]


class Canvas:
    """Draws the charts of one page, and keeps their element ids apart."""

    def __init__(self, time_unit: str = "", clock_unit: float | None = None) -> None:
        """`clock_unit` is the seconds in a unit of time, where times are shown as on a clock."""
        self.numbers = count(1)
        self.time_unit = time_unit
        self.clock_unit = clock_unit

    def time_axis(self, axes: Axes, start: float, end: float) -> None:
        axes.set(xlim=(start, end), xlabel=self.time_unit or "time")
        if unit := self.clock_unit:
            step = next((step for step in _CLOCK_STEPS if (end - start) * unit <= 7 * step), None)
            ticks = np.arange(math.ceil(start * unit / step), end * unit // step + 1) * step if step else None
            if step and ticks is not None:
                axes.set_xticks(ticks / unit, [_tick(time, step, end * unit > DAY) for time in ticks])
                axes.set_xlabel("")

    def chart(self, draw: Callable[[Axes], None], alternative: str, height: float = HEIGHT) -> Markup:
        """`alternative` is what a screen reader says in place of the chart."""
        text = io.StringIO()
        with _DRAWING, mpl.rc_context(_STYLE), warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")  # Glyphs that Matplotlib's font lacks are drawn by the browser.
            sheet = Figure(figsize=(WIDTH, height))
            axes = sheet.add_subplot()
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
                axis.set_major_formatter(FuncFormatter(lambda value, _: figure(value, 9)))
            try:
                draw(axes)
                _fit_margins(sheet, axes, height)
                sheet.savefig(text, format="svg", transparent=True)
            except (OverflowError, ValueError):
                return Markup('<p class="note">These numbers are too extreme to draw. {}</p>').format(alternative)
        return self.inline(text.getvalue(), alternative)

    def inline(self, svg: str, alternative: str) -> Markup:
        prefix, box = f"c{next(self.numbers)}-", re.findall(r'viewBox="[^"]*"', svg)[0]
        body = svg[svg.index("</style>") + len("</style>") :]

        def tidy(tag: re.Match[str]) -> str:
            """Only tags are touched, so users' text stays as it is."""
            text = re.sub(r' id="[a-zA-Z.\d]+_\d+"|font-family: [^;"]*;? ?', "", tag[0])
            text = re.sub(r"(\.\d\d)\d+", r"\1", text) if text.startswith("<path") else text
            return " ".join(re.sub(r'( id="|href="#|url\(#)', rf"\1{prefix}", text).split())

        body = re.sub(r">\s+<", "><", re.sub(r"<[^>]*>", tidy, body))
        return Markup(f'<svg class="chart" role="img" aria-label="{escape(alternative)}" {box}><defs>{body}')


def _tick(seconds: float, step: float, several_days: bool) -> str:
    if step >= WEEK:
        return f"week {int(seconds // WEEK) + 1}"
    return DAYS[int(seconds // DAY) % 7][:3] if several_days and seconds % DAY == 0 else clock_text(seconds % DAY)


def _fit_margins(sheet: Figure, axes: Axes, height: float) -> None:
    """From the length of the labels. Matplotlib's own layout would draw each chart twice."""
    low, high = sorted(axes.get_ylim())
    ticks = [tick for tick in axes.yaxis.get_majorticklocs() if low <= tick <= high]
    labels = axes.yaxis.get_major_formatter().format_ticks(ticks)
    left = 0.16 + 0.083 * max(map(len, labels), default=0) + 0.22 * bool(axes.get_ylabel())
    bottom, top = 0.3 + 0.2 * bool(axes.get_xlabel()), 0.1 + 0.22 * _legend_rows(axes)
    sheet.subplots_adjust(max(left, 0.3) / WIDTH, bottom / height, 1 - 0.3 / WIDTH, 1 - top / height)


def _legend_rows(axes: Axes) -> int:
    return -(-len(legend.get_texts()) // LEGEND_COLUMNS) if (legend := axes.get_legend()) else 0


def legend_above(axes: Axes) -> None:
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=LEGEND_COLUMNS,
        borderpad=0,
        borderaxespad=0.4,
        fontsize=9,
        handlelength=1.4,
        columnspacing=1.2,
    )
