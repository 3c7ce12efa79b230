"""Placing a map's boxes along the flow. A long one winds back and forth, so that all of it is in sight."""

import math
from collections.abc import Sequence

import networkx as nx

from nextevent.blocks.outline import EVENT
from nextevent.document.model import FlowRecord
from nextevent.report.drawings.layout import Point, Route, graphviz_fault, routed, straight

BOX, CELL = Point(142, 70), Point(192, 100)
EVENT_CELL = Point(260, 130)  # With room for delays and conditions.
MOST_ROUTED, MOST_DOWN = 80, 4


def _ranks(flow: FlowRecord) -> list[list[str]]:
    """Each node comes after those that lead to it, but for loops. A pool stands under the first that uses it."""
    pools = {each["name"] for each in flow["nodes"] if each["type"] == "pool"}
    whole: nx.DiGraph[str] = nx.DiGraph()
    whole.add_nodes_from(each["name"] for each in flow["nodes"] if each["name"] not in pools)
    whole.add_edges_from(
        (each["source"], each["target"]) for each in flow["links"] if pools.isdisjoint((each["source"], each["target"]))
    )
    starts = sorted(whole, key=lambda name: whole.in_degree(name) > 0)
    search: nx.DiGraph[str] = nx.DiGraph()
    search.add_nodes_from(starts)
    search.add_edges_from(whole.edges)
    order = list(nx.dfs_postorder_nodes(search))[::-1]
    place = {name: k for k, name in enumerate(order)}
    before = {name: [each for each in whole.predecessors(name) if place[each] < place[name]] for name in order}
    after = {name: [each for each in whole.successors(name) if place[each] > place[name]] for name in order}
    rank, depth = dict[str, int](), dict[str, int]()
    for name in order:
        rank[name] = max((rank[each] + 1 for each in before[name]), default=0)
    for name in reversed(order):
        depth[name] = max((depth[each] + 1 for each in after[name]), default=0)
        if after[name] and not before[name]:
            rank[name] = min(rank[each] for each in after[name]) - 1
    columns: list[list[str]] = [[] for _ in range(max(rank.values(), default=0) + 1)]
    row: dict[str, int] = {}
    for number, column in enumerate(columns):
        own = (name for name in whole if rank[name] == number)
        column += sorted(
            own, key=lambda name: (min((row[each] for each in before[name]), default=len(row)), -depth[name])
        )
        row |= {name: k for k, name in enumerate(column)}
    for name in (each["name"] for each in flow["nodes"] if each["name"] in pools):
        users = sorted(
            rank[each["target"]] for each in flow["links"] if each["source"] == name and each["target"] in rank
        )
        near = range(users[0], users[-1] + 1) if users else range(len(columns))
        columns[min(near, key=lambda k: (len(columns[k]), abs(2 * k - near[0] - near[-1])))].append(name)
    # A tall column becomes several.
    sizes = (math.ceil(len(column) / math.ceil(len(column) / MOST_DOWN)) if column else 1 for column in columns)
    return [
        column[k : k + size] for column, size in zip(columns, sizes, strict=True) for k in range(0, len(column), size)
    ]


def centres_of(flow: FlowRecord, most_across: int) -> dict[str, Point]:
    columns, cell = _ranks(flow), EVENT_CELL if all(each["type"] == EVENT for each in flow["nodes"]) else CELL
    most_across = max(2, int(most_across * CELL.x / cell.x))
    bands = math.ceil(len(columns) / max(most_across, math.isqrt(len(columns) // 2))) or 1
    across, top, found = math.ceil(len(columns) / bands) or 1, 0.0, dict[str, Point]()
    for number, first in enumerate(range(0, len(columns), across)):
        band = columns[first : first + across]
        for k, column in enumerate(band):
            x = cell.x * (across - 1 - k if number % 2 else k) + BOX.x / 2
            found |= {name: Point(x, top + cell.y * place + BOX.y / 2) for place, name in enumerate(column)}
        top += cell.y * max(map(len, band)) + 8
    return found


def routes_of(flow: FlowRecord, centres: dict[str, Point]) -> Sequence[Route]:
    """Round the boxes where Graphviz can do that, and otherwise straight."""
    places = {name: k for k, name in enumerate(centres)}
    if len(centres) <= MOST_ROUTED and graphviz_fault() is None:
        arcs = [(places[each["source"]], places[each["target"]]) for each in flow["links"]]
        return routed(list(centres.values()), BOX, arcs)
    return [straight(centres[each["source"]], centres[each["target"]], BOX) for each in flow["links"]]
