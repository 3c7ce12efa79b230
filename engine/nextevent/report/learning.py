"""What `learn` found, in words, tables and charts."""

from collections.abc import Iterator

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes

from nextevent.document.learning import OFF, UNCLEAR, BothRecord, CheckRecord, ComparedRecord, LearningRecord
from nextevent.report.charts.canvas import BLUE, INK, Canvas, legend_above, numbers
from nextevent.report.text.figures import figure, percent
from nextevent.report.text.tables import Table
from nextevent.wording import counted, listed

_MEANINGS = {
    "count": "count in each interval",
    "abandoned": "number who gave up",
    "agents": "number on duty",
    "type": "class",
}


def columns(found: LearningRecord) -> Table:
    rows = [[heading, _MEANINGS.get(role, role), f"--{role}"] for role, heading in found["columns"].items()]
    return Table(
        ["column", "taken as", "to overrule"], rows + [[heading, "not used", ""] for heading in found["unused"]]
    )


def _shown(value: float, row: ComparedRecord, unit: str) -> str:
    return (
        percent(value, 3)
        if row["kind"] == "share"
        else f"{figure(value, 3)} {unit if row['kind'] == 'time' else ''}".strip()
    )


def figures(check: CheckRecord, unit: str) -> Table:
    rows = [
        [
            each["name"],
            *(_shown(each[key], each, unit) for key in ("observed", "simulated")),
            each["verdict"].replace("off", "DOES NOT MATCH"),
        ]
        for each in check["figures"]
    ]
    return Table(["", "in the log", "in the model", "verdict"], rows, ("in the log", "in the model"))


def is_off(found: LearningRecord) -> bool:
    check = found["check"]
    return not check or bool(check["hours_off"]) or any(each["verdict"] == OFF for each in check["figures"])


def verdict(found: LearningRecord) -> Iterator[str]:
    check, unit = found["check"], found["time_unit"]
    if check is None:
        yield "The model has NOT been checked, as the log has too few days or cases to keep some out."
        return
    off = [each for each in check["figures"] if each["verdict"] == OFF]
    kept = f"the last {counted(check['days'], 'day')} of the log, which were kept out of its fitting"
    unclear = [each["name"] for each in check["figures"] if each["verdict"] == UNCLEAR]
    if is_off(found):
        yield f"The model does NOT match {kept}."
    else:
        yield f"The model {'is not shown to match' if unclear else 'matches'} {kept}."
    for each in off:
        real, made = _shown(each["observed"], each, unit), _shown(each["simulated"], each, unit)
        yield f"The {each['name']} is {real} in the log, and {made} in the model."
    if check["hours_off"]:
        hours = listed(f"{hour:02}:00" for hour in check["hours_off"])
        yield f"The share of arrivals is off in the hours from {hours}."
    if unclear:
        yield f"The gap is over 10% in the {listed(unclear[:3])}, and so few days cannot tell whether that is chance."


def method(found: LearningRecord) -> str:
    run = "One replication is a day." if found["is_daily"] else "One replication is as long as the log."
    refitted = " The model that was written is fitted in the same way to all of the log." if found["check"] else ""
    return f"{run}{refitted}"


def hourly_chart(canvas: Canvas, both: BothRecord, unit: str, alternative: str) -> Markup:
    observed, simulated = numbers(both["observed"]), numbers(both["simulated"])
    hours = np.flatnonzero(np.nan_to_num(observed) + np.nan_to_num(simulated))
    if not len(hours):
        return Markup()

    def draw(axes: Axes) -> None:
        axes.stairs(simulated, np.arange(25), color=BLUE, linewidth=1.8, baseline=None, label="the model")
        axes.plot(np.arange(24) + 0.5, observed, "o", color=INK, markersize=4, label="the log")
        ticks = range(hours[0], hours[-1] + 2, 1 + (hours[-1] - hours[0]) // 6)
        axes.set_xticks(ticks, [f"{hour:02}:00" for hour in ticks])
        axes.set(xlim=(hours[0], hours[-1] + 1), ylim=(0, None), ylabel=unit)
        legend_above(axes)

    return canvas.chart(draw, alternative)


def times_chart(canvas: Canvas, both: BothRecord, unit: str) -> Markup:
    def draw(axes: Axes) -> None:
        axes.plot(numbers(both["simulated"]), np.arange(1, 100), color=BLUE, label="the model")
        axes.plot(numbers(both["observed"]), np.arange(1, 100), ":", color=INK, label="the log")
        axes.set(xlabel=unit, ylabel="% done by then", xlim=(0, None), ylim=(0, 100))
        legend_above(axes)

    return canvas.chart(draw, "The share of cases that have ended within each time.")
