"""Arrivals whose rate changes through the day or the week, in words, as a chart and as lines for a model."""

import math
from collections.abc import Iterator

from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.document.plain import Json
from nextevent.report.charts.canvas import PALETTE, Canvas, legend_above, numbers
from nextevent.report.text.figures import figure, percent
from nextevent.units import DAY, HOUR, clock_text, days_text
from nextevent.wording import counted, listed, number_text

# Of `regularity`, which is 1 for random arrivals.
EVEN, CLUSTERED = 0.7, 1.4


def sentences(found: Json) -> Iterator[str]:
    profiles = [each for each in found["profiles"] if each["count"]]
    reasons = ["there are times when nobody comes"] if found["closes"] else []
    if len({rate for each in profiles for rate in each["rates"] if rate}) > 1:
        reasons.append("the rate changes with the time")
    yield f"No one distribution stands for these gaps, as {listed(reasons)}. Use a calendar of rates."
    daily = (
        figure(each["per_day"], 3) + (f" on {days_text(each['days'])}" if len(found["profiles"]) > 1 else "")
        for each in profiles
    )
    yield f"From {counted(found['days_seen'], 'day')}, the arrivals in a day are {listed(daily)}."
    if found["days_missing"]:
        yield f"Left out, as holidays or holes in the log: {counted(found['days_missing'], 'day')} with nobody."
    if found["day_variance"]:
        yield f"Days differ by {percent(math.sqrt(found['day_variance']), 2)} beyond chance, which `scale` allows for."
    if found["regularity"] < EVEN:
        yield "They come more evenly than at random, as with appointments, so these rates would overstate the queues."
    if found["regularity"] > CLUSTERED:
        yield "They come in clusters, so these rates would understate the queues. Look at `group`."


def _day(profile: Json) -> str:
    steps = list(zip(profile["starts"], profile["rates"], strict=True))
    if len(steps) == 1:
        return number_text(steps[0][1], 3)
    return "{" + ", ".join(f"{clock_text(start)}: {number_text(rate, 3)}" for start, rate in steps) + "}"


def lines_to_paste(found: Json) -> str:
    lines = ["blocks:", "  door:", "    type: arrivals"]
    if len(found["profiles"]) == 1:
        lines.append(f"    per_hour: {_day(found['profiles'][0])}")
    else:
        lines += ["    per_hour:", *(f"      {days_text(each['days'])}: {_day(each)}" for each in found["profiles"])]
    if variance := found["day_variance"]:
        shape = number_text(1 / variance, 3)
        lines.append(f'    scale: {{draw: "gamma(shape={shape}, scale=1 / {shape})", every: 1 day}}')
    return "\n".join(lines)


def chart(canvas: Canvas, found: Json) -> Markup:
    def draw(axes: Axes) -> None:
        for number, each in enumerate(each for each in found["profiles"] if each["count"]):
            edges, colour = numbers([*each["starts"], DAY]) / HOUR, PALETTE[number % len(PALETTE)]
            axes.stairs(numbers(each["rates"]), edges, color=colour, linewidth=1.6, label=days_text(each["days"]))
        axes.set_xticks(range(0, 25, 4), [f"{hour:02}:00" for hour in range(0, 25, 4)])
        axes.set(xlim=(0, 24), ylabel="arrivals an hour")
        legend_above(axes)

    return canvas.chart(draw, "The rate of arrivals through the day.")
