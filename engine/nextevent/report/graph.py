"""The event graph in Schruben's notation: events as circles, with changes below, conditions and delays on edges."""

import math
import re
import textwrap
import unicodedata
from dataclasses import dataclass
from importlib.util import find_spec
from typing import NamedTuple

from markupsafe import Markup

from nextevent.compiler.graph import ENABLES
from nextevent.experiment.document import Json
from nextevent.report.layout import Arc, Point, Route, Vertex, lay_out
from nextevent.report.templates import render

# Beyond these, Graphviz takes too long and the drawing says little.
MOST_EVENTS, MOST_EDGES = 600, 1500
MOST_EVENTS_WITH_DETAIL = 30
MOST_STATEMENTS = 5
LETTERS_IN_A_LINE = 30
LETTERS_IN_A_CIRCLE = 10
# In points.
LINE_HEIGHT, LETTER_WIDTH, SMALLEST_CIRCLE = 12, 5.2, 50


class Line(NamedTuple):
    text: str
    style: str


@dataclass(frozen=True)
class _Event:
    name: list[Line]
    above: list[Line]
    below: list[Line]

    @property
    def radius(self) -> float:
        size = _size(self.name)
        return round(max(SMALLEST_CIRCLE, math.hypot(1.15 * size.x, size.y) + 3) / 2)

    def vertex(self, group: int | None) -> Vertex:
        above, below = _size(self.above), _size(self.below)
        across = 2 * self.radius
        return Vertex(across, Point(max(across, above.x, below.x), across + 2 * max(above.y, below.y)), group)


def graph_svg(graph: Json) -> Markup | None:
    """Event number k is the element `event-k`, and edge number k is `edge-k`."""
    if find_spec("pygraphviz") is None or len(graph["events"]) > MOST_EVENTS or len(graph["edges"]) > MOST_EDGES:
        return None
    groups = {name: k for k, name in enumerate(dict.fromkeys(e["group"] for e in graph["events"] if e["group"]))}
    grouped = {event["name"] for event in graph["events"] if event["group"]}
    detailed = len(graph["events"]) <= MOST_EVENTS_WITH_DETAIL
    events = [_event(event, detailed and not event["group"]) for event in graph["events"]]
    numbers = {event["name"]: number for number, event in enumerate(graph["events"])}
    edges = [
        (number, edge, _edge_label(edge, brief=bool(grouped & {edge["source"], edge["target"]})))
        for number, edge in enumerate(graph["edges"])
        if edge["kind"] != ENABLES or edge["source"] != edge["target"]
    ]
    arcs = [Arc(numbers[e["source"]], numbers[e["target"]], _size(lines)) for _, e, lines in edges]
    vertices = [drawn.vertex(groups.get(e["group"])) for drawn, e in zip(events, graph["events"], strict=True)]
    layout = lay_out(vertices, arcs, [_size([Line(name, "heading")]) for name in groups])
    return Markup(
        render(
            "graph.svg",
            size=layout.size,
            groups=list(zip(groups, layout.boxes, strict=True)),
            events=list(zip(graph["events"], events, layout.centres, strict=True)),
            edges=[(*edge, route, _arrowhead(route)) for edge, route in zip(edges, layout.routes, strict=True)],
            line_height=LINE_HEIGHT,
        )
    )


def _size(lines: list[Line]) -> Point:
    letters = (sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in line.text) for line in lines)
    return Point(LETTER_WIDTH * max(letters, default=0) + 4, LINE_HEIGHT * len(lines) + 6)


def _lines(text: str, style: str, most: int = 3) -> list[Line]:
    breakable = re.sub(r"(?<=[(=])(?=\w)", "\t", text)
    lines = textwrap.wrap(breakable, LETTERS_IN_A_LINE + 4, expand_tabs=False, replace_whitespace=False)
    lines = [*lines[: most - 1], lines[most - 1] + " …"] if len(lines) > most else lines
    return [Line(line.replace("\t", ""), style) for line in lines]


def _event(event: Json, detailed: bool) -> _Event:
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
    return _Event([Line(line.replace(" ", ""), "name") for line in name], above, below)


def _edge_label(edge: Json, *, brief: bool) -> list[Line]:
    if brief:
        return _lines(edge["after"], "delay", 1) if edge.get("after") and "(" in edge["after"] else []
    lines = _lines(edge["after"], "delay") if edge.get("after") else []
    lines += _lines(f"~ ({edge['if']})", "condition") if edge.get("if") else []
    return lines + (_lines(f"[{', '.join(edge['with'].values())}]", "change", 1) if edge.get("with") else [])


def _arrowhead(route: Route) -> list[Point]:
    base, tip = route.curve[-1], route.tip
    across = Point(0.35 * (tip.y - base.y), 0.35 * (base.x - tip.x))
    return [tip, *(Point(round(base.x + side * across.x, 1), round(base.y + side * across.y, 1)) for side in (1, -1))]
