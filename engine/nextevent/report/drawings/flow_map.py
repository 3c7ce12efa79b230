"""The map of a model's blocks, with the results on it, and the same as a table."""

from collections import Counter
from typing import NamedTuple

from markupsafe import Markup

from nextevent.document.model import FlowRecord
from nextevent.document.study import Document, ScenarioRecord
from nextevent.report.drawings.placing import BOX, centres_of, routes_of
from nextevent.report.templates import render
from nextevent.report.text.figures import Estimated, exists, figure
from nextevent.report.text.readable import Scale, by_identifier, scale_for, sentence_case
from nextevent.report.text.sentences import amount
from nextevent.report.text.tables import Table
from nextevent.units import DAY, seconds_in
from nextevent.wording import shortened

WIDE, NARROW = 6, 2
MOST_NODES, MOST_FIGURES = 400, 3
# In order of importance: the measures of a block, with their words.
_FIGURES = {
    "utilisation": "{} busy",
    "mean_wait": "wait {}",
    "service_level": "{} in time",
    "share_reneged": "{} give up",
    "share_lost": "{} find no room",
    "share_balked": "{} will not join",
    "share_blocked": "{} blocked",
    "availability": "{} available",
    "mean_time": "after {}",
    "fill_rate": "{} met at once",
    "mean_on_hand": "{} in stock",
    "mean_present": "{} inside",
}
_COLUMNS = {"utilisation": "busy", "mean_wait": "mean wait", "p90_wait": "9 in 10 wait under"}
_SHORT = {"%": "%", "seconds": " s", "minutes": " min", "hours": " h", "days": " days", "ms": " ms"}


class Figure(NamedTuple):
    """`form` has `{}` for the number."""

    label: str
    form: str
    value: float

    @property
    def text(self) -> str:
        return self.form.format(brief(self.value))


def brief(number: float) -> str:
    return figure(number, 2) if abs(number) < 9.95 else figure(round(number), 15)


def _figures(name: str, measures: dict[str, Estimated]) -> list[Figure]:
    found = ((measures.get(f"{name}_{key}"), form) for key, form in _FIGURES.items())
    return [
        Figure(each["label"], form.replace("{}", "{}" + _SHORT.get(each["unit"], "")), each["mean"])
        for each, form in found
        if each and exists(each["mean"])
    ][:MOST_FIGURES]


def volume_scale(document: Document, scenario: ScenarioRecord) -> Scale:
    """From a count in a replication. One of a day or less is given whole, and a longer one as a rate."""
    unit, until = document["model"]["time_unit"], scenario["until"]
    length = until - scenario["start"] - scenario["warmup"] if exists(until) else 0
    seconds = length * (seconds_in(unit) or 0)
    if not seconds or (seconds <= DAY and not scenario["warmup"]):
        return Scale(1, "in a run")
    most = max((each["count"] for each in scenario.get("volumes", ())), default=0) / length
    found = scale_for(most / 2, f"per {unit}")
    return Scale(found.factor / length, found.unit)


def map_svg(
    flow: FlowRecord,
    across: int = WIDE,
    document: Document | None = None,
    scenario: ScenarioRecord | None = None,
    *,
    editable: bool = False,
) -> Markup:
    """`document` is one that is `readable`. Without it, a box says its type."""
    if not 0 < len(flow["nodes"]) <= MOST_NODES:
        return Markup()
    centres, measures = centres_of(flow, across), by_identifier(scenario) if scenario else {}
    factor = volume_scale(document, scenario).factor if document and scenario else 1
    volumes = {
        (each["source"], each["target"]): each["count"] * factor
        for each in (scenario.get("volumes", ()) if scenario else ())
    }
    routes, ends = routes_of(flow, centres), {(each["source"], each["target"]) for each in flow["links"]}
    points = [*(point for route in routes for point in route.curve), *centres.values()]
    corners = [(x + side * BOX.x / 2, y + side * BOX.y / 2) for x, y in centres.values() for side in (-1, 1)]
    (left, right), (top, bottom) = ((min(each) - 14, max(each) + 14) for each in zip(*points, *corners, strict=True))
    nodes = [
        {
            **node,
            "title": shortened(sentence_case(node["name"]), 18),
            "centre": centres[node["name"]],
            "figures": _figures(node["name"], measures),
            "load": measures.get(f"{node['name']}_utilisation"),
        }
        for node in flow["nodes"]
    ]
    links = [
        {
            **link,
            "route": route,
            "volume": volumes.get((link["source"], link["target"])),
            "lines": [
                shortened(each, 22 if link["setting"] in ("schedule", "cancel") else 9)
                for each in link["label"].split("\n")
            ],
            "is_return": (link["target"], link["source"]) in ends and link["source"] > link["target"],
        }
        for link, route in zip(flow["links"], routes, strict=True)
    ]
    return Markup(
        render(
            "graph/map.svg",
            nodes=nodes,
            links=links,
            box=BOX,
            frame=[round(each) for each in (left, top, right - left, bottom - top)],
            most=max(volumes.values(), default=0),
            factor=factor,
            brief=brief,
            editable=editable,
        )
    )


def block_table(document: Document, scenario: ScenarioRecord) -> Table:
    measures, scale, coming = by_identifier(scenario), volume_scale(document, scenario), Counter[str]()
    for each in scenario.get("volumes", ()):
        coming[each["target"]] += each["count"] * scale.factor  # type: ignore[assignment]
    flow, rows = document["model"].get("flow"), []
    for name in (each["name"] for each in (flow["nodes"] if flow else document["model"]["blocks"])):
        found = {key: _cell(measures.get(f"{name}_{key}")) for key in (*_COLUMNS, *_FIGURES)}
        rest = (form.format(found[key]) for key, form in _FIGURES.items() if found[key] and key not in _COLUMNS)
        cells = [*(found[key] for key in _COLUMNS), "; ".join(rest)]
        if any(cells):
            rows.append([sentence_case(name), brief(coming[name]) if name in coming else "", *cells])
    headings = ["block", f"come {scale.unit}", *_COLUMNS.values(), "and"]
    return Table(headings, rows, tuple(headings[1:-1])).trimmed()


def _cell(measure: Estimated | None) -> str:
    if not (measure and exists(measure["mean"])):
        return ""
    text = amount({**measure, "unit": ""}) + _SHORT.get(measure["unit"], "")
    return text + (" *" if measure.get("few_seen") or measure["rough"] else "")
