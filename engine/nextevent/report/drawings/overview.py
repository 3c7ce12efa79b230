"""The graph with a box for each block or group of events. A large graph with no groups is given some."""

from collections import defaultdict
from dataclasses import dataclass

import networkx as nx
from markupsafe import Markup

from nextevent.blocks.outline import home_of
from nextevent.compiler.checking.graph import CANCELS, ENABLES
from nextevent.document.model import BlockRecord, GraphRecord
from nextevent.document.plain import Json
from nextevent.language.model import START
from nextevent.report.drawings.graph import GAUGE, Gauge, Line, can_draw, gauges_beside, size_of
from nextevent.report.drawings.layout import Arc, Point, Vertex, lay_out
from nextevent.report.templates import render
from nextevent.wording import counted, shortened

MOST_UNGROUPED = 40
MOST_GAUGES = 3


@dataclass(frozen=True)
class _Box:
    name: str
    kind: str
    events: list[int]
    line: int
    gauges: list[Gauge]

    @property
    def size(self) -> Point:
        wide = max(
            size_of([Line(self.name, "")], 1.45).x, size_of([Line(self.kind, "")]).x, GAUGE.x * bool(self.gauges)
        )
        return Point(round(max(64, wide + 16)), 42 + sum(GAUGE.y if each.is_queue else 14 for each in self.gauges))


def overview_svg(graph: GraphRecord, blocks: list[BlockRecord]) -> Markup | None:
    """None where it would say no more than the event graph."""
    homes = _homes(graph, [block["name"] for block in blocks])
    if not homes or not can_draw(len(set(homes.values())), 0):
        return None
    kinds, members = {block["name"]: block["type"] for block in blocks}, defaultdict(list)
    for number, event in enumerate(graph["events"]):
        if event["name"] in homes:
            members[homes[event["name"]]].append(number)
    boxes = [_box(graph, name, kinds.get(name, ""), numbers) for name, numbers in members.items()]
    links = _links(graph, homes, list(members), kinds)
    arcs = [Arc(source, target, Point(16, 6)) for source, target in links]
    layout = lay_out([Vertex(None, box.size) for box in boxes], arcs)
    drawn = {
        "boxes": list(zip(boxes, layout.centres, strict=True)),
        "edges": list(zip(links.values(), layout.routes, strict=True)),
    }
    return Markup(render("graph/overview.svg", size=layout.size, **drawn))


def _box(graph: GraphRecord, name: str, kind: str, numbers: list[int]) -> _Box:
    events = [graph["events"][number] for number in numbers]
    gauges = gauges_beside(graph, {event["name"] for event in events}, name)[:MOST_GAUGES]
    kind = kind or ("" if events[0]["from_block"] else counted(len(events), "event") if len(events) > 1 else "event")
    return _Box(shortened(name), kind, numbers, min(event["line"] for event in events), gauges)


def _homes(graph: GraphRecord, blocks: list[str]) -> dict[str, str]:
    """The box of each event. A block's calendars, routes and inner blocks go in with it."""
    events = [each for each in graph["events"] if each["name"] != START or (each["do"] and not blocks)]
    if not any(each["group"] for each in events):
        return _communities(graph) if len(events) > MOST_UNGROUPED else {}
    homes = {}
    for event in events:
        group = event["group"]
        group = home_of(group, blocks) if event["from_block"] else group
        if group != "total" or not event["from_block"]:
            homes[event["name"]] = group or event["name"]
    return homes


def _communities(graph: GraphRecord) -> dict[str, str]:
    order = {event["name"]: number for number, event in enumerate(graph["events"]) if event["name"] != START}
    linked: nx.Graph[int] = nx.Graph()
    linked.add_nodes_from(order.values())
    ends = ((edge["source"], edge["target"]) for edge in graph["edges"])
    linked.add_edges_from((order[a], order[b]) for a, b in ends if a != b and START not in (a, b))
    names = [event["name"] for event in graph["events"]]
    parts = nx.community.louvain_communities(linked, seed=1)
    return {names[k]: f"{names[min(part)]} …" if len(part) > 1 else names[k] for part in parts for k in part}


def _links(
    graph: GraphRecord, homes: dict[str, str], boxes: list[str], kinds: dict[str, str]
) -> dict[tuple[int, int], Json]:
    """Between boxes. That one wakes another is drawn only where nothing else joins the two."""
    numbers = {event["name"]: number for number, event in enumerate(graph["events"])}
    places, links = {name: k for k, name in enumerate(boxes)}, dict[tuple[int, int], Json]()
    for edge in sorted(graph["edges"], key=lambda edge: edge["kind"] == ENABLES):
        source, target = homes.get(edge["source"]), homes.get(edge["target"])
        if source is None or target is None or source == target:
            continue
        ends, kind = (places[source], places[target]), edge["kind"]
        among_blocks = kinds.get(source, "calendar") != "calendar" and target in kinds
        if kind == ENABLES and (among_blocks or (ends not in links and ends[::-1] in links)):
            continue
        kind = ENABLES if kinds.get(source) == "pool" else kind
        link = links.setdefault(ends, {"kind": kind, "ends": []})
        link["kind"] = kind if link["kind"] == CANCELS and kind != ENABLES else link["kind"]
        link["ends"].append(f"{numbers[edge['source']]}-{numbers[edge['target']]}")
    return links
