"""The event graph in Schruben's notation: events as circles, with changes below, conditions and delays on edges."""

import math
import re
import textwrap
import unicodedata
from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup

from nextevent.compiler.checking.graph import ENABLES
from nextevent.document.model import EdgeRecord, EventRecord, GraphRecord
from nextevent.report.drawings.layout import Arc, Point, Vertex, graphviz_fault, lay_out
from nextevent.report.templates import render

# Beyond these, Graphviz takes too long and the drawing says little.
MOST_EVENTS, MOST_EDGES = 600, 1500
MOST_EVENTS_WITH_DETAIL = 30
MOST_STATEMENTS = 5
LETTERS_IN_A_LINE = 30
LETTERS_IN_A_CIRCLE = 10
# In points.
LINE_HEIGHT, LETTER_WIDTH, SMALLEST_CIRCLE = 12, 5.2, 50
# The templates in `graph/` draw to these sizes.
GAUGE = Point(92, 25)


class Line(NamedTuple):
    text: str
    style: str


class Gauge(NamedTuple):
    """Shows the sum of some levels, given by their numbers, as the replay runs."""

    name: str
    levels: list[int]
    is_queue: bool


@dataclass(frozen=True)
class _Event:
    name: list[Line]
    above: list[Line]
    below: list[Line]
    gauges: list[Gauge]

    @property
    def radius(self) -> float:
        size = size_of(self.name)
        return round(max(SMALLEST_CIRCLE, math.hypot(1.15 * size.x, size.y) + 3) / 2)

    def vertex(self, group: int | None) -> Vertex:
        above, below, across = size_of(self.above), size_of(self.below), 2 * self.radius
        wide = max(across, above.x, below.x, GAUGE.x * bool(self.gauges))
        return Vertex(across, Point(wide, across + 2 * max(above.y + GAUGE.y * len(self.gauges), below.y)), group)


def can_draw(events: int, edges: int) -> bool:
    small = events <= MOST_EVENTS and edges <= MOST_EDGES
    return small and graphviz_fault() is None


def gauges_beside(graph: GraphRecord, events: Container[str], prefix: str) -> list[Gauge]:
    """One for each queue or variable, queues first. It is left out if the replay follows only some of its copies."""
    found: dict[str, Gauge] = {}
    for number, level in enumerate(graph["levels"]):
        if level["event"] in events:
            name = level["name"].removeprefix(f"{prefix}_")
            found.setdefault(level["name"], Gauge(name[:14], [], level["is_queue"])).levels.append(number)
    return [each for each in found.values() if len(each.levels) == graph["levels"][each.levels[0]]["copies"]]


def graph_svg(graph: GraphRecord, *, gauges: bool = True) -> Markup | None:
    """Events carry their numbers in `data-events`, and edges those of their ends in `data-links`."""
    if not can_draw(len(graph["events"]), len(graph["edges"])):
        return None
    groups = {name: k for k, name in enumerate(dict.fromkeys(e["group"] for e in graph["events"] if e["group"]))}
    made = {event["name"] for event in graph["events"] if event["from_block"]}
    detailed = len(graph["events"]) - len(made) <= MOST_EVENTS_WITH_DETAIL
    events = []
    for event in graph["events"]:
        queues = [each for each in gauges_beside(graph, [event["name"]], event["group"]) if each.is_queue and gauges]
        events.append(_event(event, queues[:2], detailed=detailed and not event["from_block"]))
    numbers = {event["name"]: number for number, event in enumerate(graph["events"])}
    edges = [
        (edge, _edge_label(edge) if edge["source"] not in made and not edge.get("from_block") else [])
        for edge in graph["edges"]
        if edge["kind"] != ENABLES or edge["source"] != edge["target"]
    ]
    arcs = [Arc(numbers[e["source"]], numbers[e["target"]], size_of(lines)) for e, lines in edges]
    vertices = [drawn.vertex(groups.get(e["group"])) for drawn, e in zip(events, graph["events"], strict=True)]
    layout = lay_out(vertices, arcs, [size_of([Line(name, "heading")], 1.4) for name in groups])
    return Markup(
        render(
            "graph/events.svg",
            size=layout.size,
            groups=list(zip(groups, layout.boxes, strict=True)),
            events=list(zip(graph["events"], events, layout.centres, strict=True)),
            edges=[(*edge, arc, route) for edge, arc, route in zip(edges, arcs, layout.routes, strict=True)],
        )
    )


def size_of(lines: list[Line], scale: float = 1.0) -> Point:
    letters = (sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in line.text) for line in lines)
    return Point(scale * LETTER_WIDTH * max(letters, default=0) + 4, LINE_HEIGHT * len(lines) + 6)


def _lines(text: str, style: str, most: int = 3) -> list[Line]:
    breakable = re.sub(r"(?<=[(=])(?=\w)", "\t", text)
    lines = textwrap.wrap(breakable, LETTERS_IN_A_LINE + 4, expand_tabs=False, replace_whitespace=False)
    lines = [*lines[: most - 1], lines[most - 1] + " …"] if len(lines) > most else lines
    return [Line(line.replace("\t", ""), style) for line in lines]


def _event(event: EventRecord, gauges: list[Gauge], *, detailed: bool) -> _Event:
    words = event["name"].removeprefix(f"{event['group']}_").replace("_", "_ ") + (
        f" [{event['per']}]" if event["per"] else ""
    )
    name = textwrap.wrap(words, LETTERS_IN_A_CIRCLE + 2, max_lines=3, placeholder="…")
    statements = [line.strip() for line in event["do"]] if detailed else []
    if len(statements) > MOST_STATEMENTS:
        statements[MOST_STATEMENTS - 1 :] = ["…"]
    below = [line for statement in statements for line in _lines(statement, "change", 2)]
    if below:
        below[0] = Line("{" + below[0].text, "change")
        below[-1] = Line(below[-1].text + "}", "change")
    above = _lines(f"when {event['when']}", "when") if event["when"] and detailed else []
    return _Event([Line(line.replace(" ", ""), "name") for line in name], above, below, gauges)


def _edge_label(edge: EdgeRecord) -> list[Line]:
    lines = _lines(edge.get("after") or "", "delay")
    lines += _lines(f"~ ({edge['if']})", "condition") if edge.get("if") else []
    return lines + (_lines(f"[{', '.join(edge['with'].values())}]", "change", 1) if edge.get("with") else [])
