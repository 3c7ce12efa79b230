"""Placing a graph with Graphviz. It is given sizes and no text, so it needs no fonts and reads no user's words."""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

POINTS_PER_INCH = 72
_LAYING_OUT = threading.Lock()


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True)
class Vertex:
    """A circle in the middle of a box that is kept clear; with no diameter, the box itself."""

    diameter: float | None
    room: Point
    group: int | None = None


@dataclass(frozen=True)
class Arc:
    source: int
    target: int
    label: Point


@dataclass(frozen=True)
class Route:
    """A Bézier curve, which stops short of the arrow's tip."""

    curve: list[Point]
    tip: Point
    label: Point

    @property
    def arrowhead(self) -> list[Point]:
        base, tip = self.curve[-1], self.tip
        across = Point(0.35 * (tip.y - base.y), 0.35 * (base.x - tip.x))
        return [tip, *(Point(round(base.x + way * across.x, 1), round(base.y + way * across.y, 1)) for way in (1, -1))]


@dataclass(frozen=True)
class Layout:
    size: Point
    centres: list[Point]
    routes: list[Route]
    boxes: list[tuple[Point, Point]]  # The top left and the bottom right corner of each group.


@cache
def graphviz_fault() -> str | None:
    """Why nothing can be laid out on this computer. pygraphviz may be there, and lack a library or a plugin."""
    try:
        lay_out([Vertex(1, Point(1, 1))], [])
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name == "pygraphviz":
            return "pygraphviz is not installed"
        return f"pygraphviz is installed, but does not work ({' '.join(str(error).split())})"
    return None


def lay_out(vertices: Sequence[Vertex], arcs: Sequence[Arc], headings: Sequence[Point] = ()) -> Layout:
    """`headings` has the room that the name of each group needs."""
    import pygraphviz

    graph = pygraphviz.AGraph(strict=False, directed=True, rankdir="LR", nodesep="0.25", ranksep="0.25")
    graph.graph_attr["newrank"] = "true"  # The older ranking loses edges between groups.
    graph.node_attr.update(shape="circle", fixedsize="shape", margin="0")
    for number, vertex in enumerate(vertices):
        if vertex.diameter:
            graph.add_node(number, width=vertex.diameter / POINTS_PER_INCH, label=_blank(vertex.room))
        else:
            across, down = (side / POINTS_PER_INCH for side in vertex.room)
            graph.add_node(number, shape="box", fixedsize="true", width=across, height=down, label="")
    for number, arc in enumerate(arcs):
        graph.add_edge(arc.source, arc.target, key=str(number), arrowsize="0.8", label=_blank(arc.label))
    groups = [
        graph.add_subgraph(
            [k for k, each in enumerate(vertices) if each.group == number], f"cluster{number}", label=_blank(room)
        )
        for number, room in enumerate(headings)
    ]
    with _LAYING_OUT:
        graph.layout(prog="dot")
    _, _, width, height = map(float, graph.graph_attr["bb"].split(","))

    def point(text: str) -> Point:
        x, y = map(float, text.split(",")[-2:])
        return Point(round(x, 1), round(height - y, 1))

    routes, centres = [], [point(graph.get_node(number).attr["pos"]) for number in range(len(vertices))]
    for number, arc in enumerate(arcs):
        placed = graph.get_edge(arc.source, arc.target, key=str(number)).attr
        if placed.get("pos") and placed.get("lp"):
            tip, *curve = map(point, placed["pos"].split())
            routes.append(Route(curve, tip, point(placed["lp"])))
        else:
            routes.append(straight(centres[arc.source], centres[arc.target], Point(50, 50)))
    corners = (group.graph_attr["bb"].split(",") for group in groups)
    boxes = [(point(f"{left},{top}"), point(f"{right},{bottom}")) for left, bottom, right, top in corners]
    return Layout(Point(width, height), centres, routes, boxes)


def routed(centres: Sequence[Point], box: Point, arcs: Sequence[tuple[int, int]]) -> list[Route]:
    """Curves round boxes that are placed already. A label goes half way along."""
    import pygraphviz

    graph = pygraphviz.AGraph(strict=False, directed=True, splines="true", notranslate="true", esep="+7")
    graph.node_attr.update(
        shape="box", fixedsize="true", label="", width=box.x / POINTS_PER_INCH, height=box.y / POINTS_PER_INCH
    )
    for number, centre in enumerate(centres):
        graph.add_node(number, pos=f"{centre.x},{centre.y}")
    for number, (source, target) in enumerate(arcs):
        graph.add_edge(source, target, key=str(number), arrowsize="0.8")
    with _LAYING_OUT:
        graph.layout(prog="nop2")
    routes = []
    for number, (source, target) in enumerate(arcs):
        if not (texts := (graph.get_edge(source, target, key=str(number)).attr.get("pos") or "").split()):
            routes.append(straight(centres[source], centres[target], box))
            continue
        tip, *curve = (Point(*(round(float(each), 1) for each in text.split(",")[-2:])) for text in texts)
        first = 3 * (len(curve) // 6)
        a, b, c, d = curve[first : first + 4]
        middle = Point(*(round((p + 3 * q + 3 * r + s) / 8, 1) for p, q, r, s in zip(a, b, c, d, strict=True)))
        routes.append(Route(curve, tip, middle if len(curve) // 3 % 2 else a))
    return routes


def straight(start: Point, end: Point, box: Point) -> Route:
    across, down = end.x - start.x or 1e-6, end.y - start.y or 1e-6
    inside = min(box.x / 2 / abs(across), box.y / 2 / abs(down), 0.45)
    head = min(8 / math.hypot(across, down), 0.05)
    first, last, tip, middle = (
        Point(round(start.x + share * across, 1), round(start.y + share * down, 1))
        for share in (inside, 1 - inside - head, 1 - inside, 0.5)
    )
    return Route([first, first, last, last], tip, middle)


def _blank(size: Point) -> str:
    cell = f'<td fixedsize="true" width="{round(size.x)}" height="{round(size.y)}"></td>'
    return f'<<table border="0" cellspacing="0" cellpadding="0"><tr>{cell}</tr></table>>'
